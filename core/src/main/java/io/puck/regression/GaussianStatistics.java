package io.puck.regression;

import io.puck.math.Cholesky;
import io.puck.math.Vectors;
import io.puck.model.density.Substitute;
import io.puck.regression.design.Block;
import io.puck.regression.design.CrossProducts;
import io.puck.regression.design.Design;
import io.puck.table.Shards;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;

/**
 * All that a Gaussian likelihood needs of its rows, however many there are.
 *
 * <p>The residual sum of squares is kept as an exact quadratic about the least-squares fit, where
 * it is measured from the residuals themselves. Expanding about zero, as y'y - 2 b'X'y + b'X'X b,
 * would cancel away its digits whenever the fit is close.
 */
public final class GaussianStatistics implements Serializable {
  private static final long serialVersionUID = 1;

  /** Lets collinear columns through. The quadratic is exact about any centre. */
  private static final double RIDGE = 1e-10;

  private final double[] centre;
  private final double value;
  private final double[] slopes;
  private final double[][] curvature;
  private final double totalWeight;

  GaussianStatistics(Shards<Design> design, LogLikelihood rows, Specification specification) {
    double[][] sums = CrossProducts.over(design, Block::weights);
    int size = specification.linearSize();
    this.totalWeight = sums[sums.length - 1][sums.length - 1];
    this.curvature = specification.centred(sums, size);
    // With sigma at 1, the log likelihood is minus half the sum of squares.
    double[] values = new double[specification.fixedSize()];
    values[size] = 1;
    double[] gradient = new double[specification.fixedSize()];
    Optional<Cholesky> factor = size == 0 ? Optional.empty() : Cholesky.of(curvature, RIDGE);
    for (int refinement = 0; refinement < 2 && factor.isPresent(); refinement++) {
      rows.at(values, gradient);
      Vectors.addScaled(
          values,
          1,
          Arrays.copyOf(factor.get().solve(Arrays.copyOf(gradient, size)), values.length));
      Arrays.fill(gradient, 0);
    }
    this.value = rows.at(values, gradient);
    this.centre = Arrays.copyOf(values, size);
    this.slopes = Arrays.copyOf(gradient, size);
  }

  LogLikelihood newLikelihood() {
    Quadratic halfSquares = new Quadratic(centre, value, slopes, curvature);
    int last = centre.length;
    return new LogLikelihood() {
      @Override
      public double at(double[] values, double[] gradient) {
        double sigma = values[last];
        double precision = 1 / (sigma * sigma);
        double fit = Math.min(0, halfSquares.scaled(values, precision, gradient)) * precision;
        gradient[last] -= (2 * fit + totalWeight) / sigma;
        return fit - totalWeight * Math.log(sigma);
      }

      @Override
      public Optional<Substitute<LogLikelihood>> expand(double[] point) {
        return Optional.of(new Substitute<>(this, 1));
      }
    };
  }
}
