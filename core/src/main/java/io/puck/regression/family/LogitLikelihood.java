package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Predictive;
import java.util.Arrays;

/** Binomial with log odds eta. */
final class LogitLikelihood extends BinomialLikelihood implements Likelihood.Summable {
  /** The largest size of the third derivative, p (1 - p) (1 - 2 p). */
  private static final double STEEPEST = Math.sqrt(3) / 18;

  /** Log odds at which a failure adds nothing to a sum. */
  private static final double CERTAIN_FAILURE = -700;

  private final Kernel kernel;
  private final double[] lanes = new double[2 * Kernel.LANES];

  LogitLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    double[] eta = predictors[0];
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    kernel.logistic(eta, logDensity, slope);
    for (int i = 0; i < Kernel.ROWS; i++) {
      logDensity[i] = y[i] * eta[i] - trials[i] * logDensity[i];
      slope[i] = y[i] - trials[i] * slope[i];
    }
  }

  @Override
  public void evaluateDensity(double[] y, double[] trials, double[][] predictors, Terms terms) {
    double[] eta = predictors[0];
    double[] logDensity = terms.logDensity();
    kernel.softplus(eta, logDensity);
    for (int i = 0; i < Kernel.ROWS; i++) {
      logDensity[i] = y[i] * eta[i] - trials[i] * logDensity[i];
    }
  }

  @Override
  public double sum(double[] y, int rows, double[][] predictors, Terms terms, boolean withSlopes) {
    Arrays.fill(predictors[0], rows, Kernel.ROWS, CERTAIN_FAILURE);
    return kernel.bernoulliLogit(y, predictors[0], terms.slope(), withSlopes, lanes);
  }

  @Override
  public void secondDerivatives(double[] y, double[] trials, double[] eta, Hessian hessian) {
    double[] second = hessian.predictor();
    for (int i = 0; i < Kernel.ROWS; i++) {
      second[i] = -Math.abs(eta[i]);
    }
    kernel.exp(second, second);
    for (int i = 0; i < Kernel.ROWS; i++) {
      second[i] = -trials[i] * second[i] / ((1 + second[i]) * (1 + second[i]));
    }
  }

  /** The third derivative is also less than p (1 - p), and so than e^-|eta|. */
  @Override
  public void remainderBounds(
      double[] y,
      double[] trials,
      double[] eta,
      double[] reach,
      double auxiliaryReach,
      double[] bounds) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      bounds[i] = reach[i] - Math.abs(eta[i]);
    }
    kernel.exp(bounds, bounds);
    for (int i = 0; i < Kernel.ROWS; i++) {
      bounds[i] = trials[i] * Math.min(STEEPEST, bounds[i]) * reach[i] * reach[i] * reach[i] / 6;
    }
  }

  @Override
  Link link() {
    return Link.LOGIT;
  }

  @Override
  void chances(Predictive row) {
    row.each.sigmoid(row.eta[0], row.means);
  }
}
