package io.puck.stan.runtime;

import io.puck.math.Cholesky;
import io.puck.math.Dense;
import io.puck.math.Vectors;
import io.puck.model.density.Ball;
import io.puck.model.density.MappedRemainders;
import io.puck.model.density.Posterior;
import io.puck.model.density.Remainders;
import io.puck.model.density.Subsampling;
import io.puck.model.density.Substitute;
import io.puck.model.density.Target;
import java.util.Arrays;
import java.util.Optional;

/**
 * A program whose likelihood is a regression's. The program gives the rest of the log density and
 * the values that the likelihood takes, and the rows are left to the code that serves formulas,
 * with all that it offers for tall data.
 */
final class LinearTarget extends StanTarget {
  /** In the ball's own standard deviations. */
  private static final double DIFFERENCE = 1e-3;

  /** The width of the ball along a value that is fixed, relative to that value. */
  private static final double SLIVER = 1e-9;

  private final LinearProgram program;
  private final Globals data;
  private final Target likelihood;
  private final double[] slopes;
  private final double[] scratch;

  /** Which rows are added: all for a count of 1, and none for 0. */
  private int subset;

  private int subsets = 1;
  private double[][] batch = {};
  private double[] priors = {};

  LinearTarget(LinearProgram program, Globals data, Target likelihood) {
    super(program.code(), data, program.initials(), program.save(), 0, 1);
    this.program = program;
    this.data = data;
    this.likelihood = likelihood;
    this.slopes = new double[likelihood.dimension()];
    this.scratch = new double[dimension()];
    machine.linear.allocate(slopes.length, program.hasIntercept());
  }

  private Target with(Target other) {
    return new LinearTarget(program, data, other);
  }

  @Override
  void finishModel() {
    double[] values = machine.linear.values;
    machine.target += program.constant();
    if (subsets == 0) {
      return;
    }
    if (subsets == 1) {
      machine.target += likelihood.logDensity(values, slopes);
    } else {
      likelihood.subsetGradient(values, subset, subsets, slopes);
    }
    if (Double.isNaN(machine.target)) {
      throw StanError.rejection("the linear predictor must be finite, and is not.");
    }
    for (int j = 0; j < slopes.length; j++) {
      machine.seed(machine.linear.slots[j], subsets * slopes[j]);
    }
  }

  @Override
  public void subsetGradient(double[] position, int which, int count, double[] gradient) {
    subset = which;
    subsets = count;
    super.subsetGradient(position, which, count, gradient);
    subsets = 1;
  }

  /** The log density less the likelihood. It leaves the values in the machine. */
  private double prior(double[] position) {
    subsets = 0;
    double prior = logDensity(position, scratch);
    subsets = 1;
    return prior;
  }

  /** NaN where the program rejects the point. The array is reused. */
  private double[] values(double[] position) {
    if (!(prior(position) > Double.NEGATIVE_INFINITY)) {
      Arrays.fill(machine.linear.values, Double.NaN);
    }
    return machine.linear.values;
  }

  @Override
  public int rows() {
    return likelihood.rows();
  }

  @Override
  public double work() {
    return likelihood.work() + 50.0 * dimension();
  }

  @Override
  public boolean hasBatches() {
    return likelihood.hasBatches();
  }

  @Override
  public void logDensities(double[][] points, double[] results) {
    if (batch.length != points.length) {
      batch = new double[points.length][slopes.length];
      priors = new double[points.length];
    }
    for (int k = 0; k < points.length; k++) {
      priors[k] = prior(points[k]);
      Vectors.copy(machine.linear.values, batch[k]);
    }
    likelihood.logDensities(batch, results);
    for (int k = 0; k < points.length; k++) {
      results[k] =
          priors[k] > Double.NEGATIVE_INFINITY ? results[k] + priors[k] : Double.NEGATIVE_INFINITY;
    }
  }

  @Override
  public Optional<Substitute<Target>> expand(double[] point) {
    double[] values = values(point).clone();
    return Vectors.isFinite(values)
        ? likelihood.expand(values).map(each -> each.map(this::with))
        : Optional.empty();
  }

  @Override
  public Optional<Substitute<Target>> subsample() {
    return likelihood.subsample().map(each -> each.map(this::with));
  }

  @Override
  public Optional<Remainders> remainders() {
    return likelihood
        .remainders()
        .map(byValue -> new MappedRemainders(byValue, this::values, slopes.length));
  }

  @Override
  public Optional<Subsampling> subsampling(Ball ball, double exactAbove) {
    return image(ball)
        .flatMap(image -> likelihood.subsampling(image, exactAbove))
        .map(
            inner ->
                new Subsampling() {
                  @Override
                  public Target approximation() {
                    return with(inner.approximation());
                  }

                  @Override
                  public Target estimate() {
                    return with(inner.estimate());
                  }

                  @Override
                  public Optional<Posterior<?>> fetch(long[] firstPages, long pagesEach) {
                    return inner.fetch(firstPages, pagesEach).map(rows -> program.over(data, rows));
                  }
                });
  }

  /**
   * The ball that the values fill, to first order. The bounds hold within any ball, so only the
   * speed depends on this one. Empty if it is flat.
   */
  private Optional<Ball> image(Ball ball) {
    double[] centre = values(ball.centre()).clone();
    double[][] axes = Dense.transpose(ball.factor());
    for (int k = 0; k < axes.length; k++) {
      double[] moved = ball.centre().clone();
      Vectors.addScaled(moved, DIFFERENCE, axes[k]);
      axes[k] = values(moved).clone();
      Vectors.addScaled(axes[k], -1, centre);
      Vectors.scale(axes[k], 1 / DIFFERENCE);
    }
    double[][] covariance = Dense.multiply(Dense.transpose(axes), axes);
    int varying = 0;
    for (int j = 0; j < centre.length; j++) {
      varying += covariance[j][j] == 0 ? 0 : 1;
      covariance[j][j] =
          covariance[j][j] == 0
              ? Math.pow(SLIVER * (1 + Math.abs(centre[j])), 2)
              : covariance[j][j];
    }
    return (varying > axes.length ? Optional.<Cholesky>empty() : Cholesky.of(covariance))
        .map(Cholesky::inverseFactor)
        .flatMap(root -> Cholesky.of(Dense.multiply(root, Dense.transpose(root))))
        .map(precision -> new Ball(centre, precision.inverseFactor(), ball.radius()));
  }
}
