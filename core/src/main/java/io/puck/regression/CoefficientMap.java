package io.puck.regression;

import io.puck.math.Cholesky;
import io.puck.math.Dense;
import io.puck.math.Vectors;
import io.puck.model.density.Ball;
import io.puck.model.density.MappedRemainders;
import io.puck.model.density.Remainders;
import io.puck.model.density.Subsampling;
import io.puck.model.density.Substitute;
import io.puck.regression.design.SpecialTerm;
import io.puck.regression.unknowns.Shrinkage;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The rows' log likelihood as a function of other values than the coefficients that they take:
 * those of monotonic terms, and of coefficients that are shrunk. It adds the prior of the second
 * kind.
 *
 * <p>A shrunk coefficient of standard deviation s, of which the rows have the information I, is z s
 * / sqrt(1 + I s^2). So it is non-centred where the rows say little, and centred where they say
 * much. That is exact for any I. Its value is z in a unit that makes it about 1.
 */
final class CoefficientMap implements LogLikelihood {
  /**
   * What it needs besides the rows.
   *
   * @param monotonic each term's first value, and its size
   * @param information for each value
   * @param taken how many of the values the rows take, not counting group effects
   */
  record Recipe(
      List<SpecialTerm> monotonic, List<Shrinkage> shrinkages, double[] information, int taken)
      implements Serializable {
    boolean isEmpty() {
      return monotonic.isEmpty() && shrinkages.isEmpty();
    }

    LogLikelihood over(LogLikelihood rows) {
      return isEmpty() ? rows : new CoefficientMap(this, rows);
    }
  }

  private static final double DIFFERENCE = 1e-3;

  /** A monotonic term has one more coefficient than it has values. */
  private static final double RIDGE = 1e-8;

  private final Recipe recipe;
  private final SpecialTerm[] monotonic;
  private final Shrinkage[] shrinkages;
  private final double[] information;
  private final LogLikelihood rows;
  private double[] inner = {};
  private double[] slopes = {};

  private CoefficientMap(Recipe recipe, LogLikelihood rows) {
    this.recipe = recipe;
    this.monotonic = recipe.monotonic.toArray(SpecialTerm[]::new);
    this.shrinkages = recipe.shrinkages.toArray(Shrinkage[]::new);
    this.information = recipe.information;
    this.rows = rows;
  }

  /** What the rows take. The array is reused. */
  double[] unfold(double[] values) {
    if (inner.length != values.length) {
      inner = new double[values.length];
      slopes = new double[values.length];
    }
    Vectors.copy(values, inner);
    report(inner);
    for (SpecialTerm term : monotonic) {
      double share = 0;
      for (int at = term.from() + 1; at < term.from() + term.size(); at++) {
        share += inner[at];
        inner[at] = term.effect(values[term.from()], share);
      }
    }
    return inner;
  }

  @Override
  public void report(double[] values) {
    for (SpecialTerm term : monotonic) {
      double total = total(term, values);
      for (int at = term.from() + 1; at < term.from() + term.size(); at++) {
        values[at] /= total;
      }
    }
    for (Shrinkage shrinkage : shrinkages) {
      for (int k = 0; k < shrinkage.size(); k++) {
        double variance = shrinkage.variance(values, k);
        values[shrinkage.from() + k] *=
            unit(shrinkage, k)
                * Math.sqrt(variance / (1 + information[shrinkage.from() + k] * variance));
      }
    }
  }

  private static double total(SpecialTerm term, double[] values) {
    double total = 0;
    for (int at = term.from() + 1; at < term.from() + term.size(); at++) {
      total += values[at];
    }
    return total;
  }

  private double unit(Shrinkage shrinkage, int k) {
    return Math.sqrt(
        1 + information[shrinkage.from() + k] * shrinkage.typical(k) * shrinkage.typical(k));
  }

  @Override
  public double at(double[] values, double[] gradient) {
    unfold(values);
    Arrays.fill(slopes, 0);
    return rows.at(inner, slopes) + reverse(values, 1, gradient);
  }

  @Override
  public double ofRows(double[] values, int from, int to, double[] gradient) {
    unfold(values);
    Arrays.fill(slopes, 0);
    return rows.ofRows(inner, from, to, slopes)
        + reverse(values, (to - from) / (double) rows(), gradient);
  }

  /**
   * Takes the slopes back to the values, and returns a share of the log prior, whose gradient it
   * adds too.
   */
  private double reverse(double[] values, double share, double[] gradient) {
    for (SpecialTerm term : monotonic) {
      reverse(term, values);
    }
    double logPrior = 0;
    for (Shrinkage shrinkage : shrinkages) {
      for (int k = 0, at = shrinkage.from(); k < shrinkage.size(); k++, at++) {
        double variance = shrinkage.variance(values, k);
        double kept = 1 / (1 + information[at] * variance);
        double unit = unit(shrinkage, k);
        double z = values[at] * unit;
        logPrior += 0.5 * (Math.log(kept) - z * z * kept);
        shrinkage.addSlopes(
            values,
            k,
            slopes[at] * inner[at] * kept + share * (z * z * kept - 1) * (1 - kept),
            slopes);
        slopes[at] = unit * (slopes[at] * Math.sqrt(variance * kept) - share * z * kept);
      }
      logPrior += shrinkage.logPrior(values, share, slopes);
    }
    Vectors.addScaled(gradient, 1, slopes);
    return share * logPrior;
  }

  private void reverse(SpecialTerm term, double[] values) {
    double total = total(term, values);
    double later = 0;
    double weighted = 0;
    for (int at = term.from() + term.size() - 1; at > term.from(); at--) {
      later += slopes[at];
      slopes[at] = later;
      weighted += later * values[at] / total;
    }
    slopes[term.from()] = term.effect(1, weighted);
    for (int at = term.from() + 1; at < term.from() + term.size(); at++) {
      slopes[at] = term.effect(values[term.from()], (slopes[at] - weighted) / total);
    }
  }

  @Override
  public int rows() {
    return rows.rows();
  }

  @Override
  public boolean isRemote() {
    return rows.isRemote();
  }

  @Override
  public Optional<Substitute<LogLikelihood>> expand(double[] point) {
    return rows.expand(unfold(point).clone()).map(each -> each.map(recipe::over));
  }

  @Override
  public Optional<Substitute<LogLikelihood>> subsample() {
    return rows.subsample().map(each -> each.map(recipe::over));
  }

  /**
   * The bounds hold in a ball of the coefficients, which to first order is the image of this one.
   */
  @Override
  public Optional<Subsampling> subsampling(Ball ball, double exactAbove) {
    double[] centre = Arrays.copyOf(unfold(ball.centre()), recipe.taken);
    double[][] axes =
        Arrays.stream(Dense.transpose(ball.factor()))
            .map(
                axis -> {
                  double[] moved = ball.centre().clone();
                  Vectors.addScaled(moved, DIFFERENCE, axis);
                  double[] after = unfold(moved);
                  return IntStream.range(0, centre.length)
                      .mapToDouble(i -> (after[i] - centre[i]) / DIFFERENCE)
                      .toArray();
                })
            .toArray(double[][]::new);
    double[][] covariance = Dense.multiply(Dense.transpose(axes), axes);
    return Cholesky.of(covariance, RIDGE)
        .map(Cholesky::inverseFactor)
        .flatMap(root -> Cholesky.of(Dense.multiply(root, Dense.transpose(root))))
        .flatMap(
            precision ->
                rows.subsampling(
                    new Ball(centre, precision.inverseFactor(), ball.radius()), exactAbove));
  }

  @Override
  public Optional<Remainders> remainders() {
    return rows.remainders()
        .map(byCoefficient -> new MappedRemainders(byCoefficient, this::unfold, recipe.taken));
  }
}
