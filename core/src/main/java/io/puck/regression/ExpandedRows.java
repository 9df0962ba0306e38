package io.puck.regression;

import io.puck.math.Kernels;
import io.puck.model.density.Remainders;
import io.puck.regression.design.Design;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A log likelihood as a quadratic, plus some rows as they are. */
final class ExpandedRows implements LogLikelihood {
  private final Quadratic quadratic;
  private final @Nullable LogLikelihood exact;
  private final double[] scratch;
  private @Nullable Remainders remainders;

  ExpandedRows(Specification specification, Quadratic quadratic, Design exact) {
    this.quadratic = quadratic;
    this.exact = exact.rows() == 0 ? null : specification.rows(exact, Kernels.fastest());
    this.scratch = new double[quadratic.centre().length];
  }

  /** Takes the remainders of the rows that the quadratic stands for. */
  ExpandedRows leaving(Function<LogLikelihood, Remainders> rest) {
    remainders = rest.apply(this);
    return this;
  }

  @Override
  public double at(double[] values, double[] gradient) {
    return quadratic.at(values, gradient) + (exact == null ? 0 : exact.at(values, gradient));
  }

  @Override
  public boolean hasBatches() {
    return true;
  }

  @Override
  public void logDensities(double[][] points, double[] results) {
    Arrays.fill(results, 0);
    if (exact != null) {
      exact.logDensities(points, results);
    }
    for (int k = 0; k < points.length; k++) {
      results[k] += quadratic.at(points[k], scratch);
    }
  }

  @Override
  public Optional<Remainders> remainders() {
    return Optional.ofNullable(remainders);
  }
}
