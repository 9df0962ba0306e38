package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.NormalTail;
import io.puck.math.Special;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Predictive;
import java.util.Arrays;

/**
 * Binomial with probability Phi(eta).
 *
 * <p>With a = |eta| and E = erfcx(a / sqrt 2), the smaller tail is E exp(-a^2 / 2) / 2, whose log
 * and slope stay exact however far out. E comes from a Chebyshev series, which suits whole blocks.
 */
final class ProbitLikelihood extends BinomialLikelihood {
  private static final double K = NormalTail.K;
  private static final double[] SERIES = NormalTail.series();
  private static final double SQRT_HALF = Math.sqrt(0.5);
  private static final double SQRT_2_OVER_PI = Math.sqrt(2 / Math.PI);

  /** The third derivative of log Phi is positive, and peaks at 0.2958. */
  private static final double STEEPEST = 0.3;

  private final Kernel kernel;
  private final double[] arguments = new double[Kernel.ROWS];
  private final double[] erfcx = new double[Kernel.ROWS];
  private final double[] bell = new double[Kernel.ROWS];
  private final double[] tailLog = new double[Kernel.ROWS];
  private final double[] bulkLog = new double[Kernel.ROWS];

  ProbitLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    double[] eta = predictors[0];
    fillTail(eta);
    for (int i = 0; i < Kernel.ROWS; i++) {
      double twiceTail = erfcx[i] * bell[i];
      tailLog[i] = 2 / erfcx[i] - 1;
      bulkLog[i] = twiceTail / (2 - twiceTail);
      bell[i] /= 2 - twiceTail;
    }
    kernel.log1p(tailLog, tailLog);
    kernel.log1p(bulkLog, bulkLog);
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    for (int i = 0; i < Kernel.ROWS; i++) {
      double sign = Math.copySign(1, eta[i]);
      double inTail = 0.5 * (trials[i] + sign * (trials[i] - 2 * y[i]));
      double inBulk = trials[i] - inTail;
      logDensity[i] = -inTail * tailLog[i] - 0.5 * inTail * eta[i] * eta[i] - inBulk * bulkLog[i];
      slope[i] = sign * SQRT_2_OVER_PI * (inBulk * bell[i] - inTail / erfcx[i]);
    }
  }

  /** With h = phi / Phi, the second derivative of log Phi(x) is -h (x + h). */
  @Override
  public void secondDerivatives(double[] y, double[] trials, double[] eta, Hessian hessian) {
    fillTail(eta);
    for (int i = 0; i < Kernel.ROWS; i++) {
      double size = Math.abs(eta[i]);
      double inTail = Math.copySign(1, eta[i]) < 0 ? y[i] : trials[i] - y[i];
      double tail = SQRT_2_OVER_PI / erfcx[i];
      double bulk = SQRT_2_OVER_PI * bell[i] / (2 - erfcx[i] * bell[i]);
      hessian.predictor()[i] =
          -inTail * tail * (tail - size) - (trials[i] - inTail) * bulk * (bulk + size);
    }
  }

  /**
   * The third derivative is h (x + h) (x + 2 h) - h. From x = 1 on, h is under both 1.2 phi(x) and
   * 0.3, and the bound that this gives falls as x grows.
   */
  @Override
  public void remainderBounds(
      double[] y,
      double[] trials,
      double[] eta,
      double[] reach,
      double auxiliaryReach,
      double[] bounds) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      double nearest = Math.abs(eta[i]) - reach[i];
      bell[i] = -0.5 * nearest * nearest - Special.LOG_SQRT_2PI;
    }
    kernel.exp(bell, bell);
    for (int i = 0; i < Kernel.ROWS; i++) {
      double x = Math.abs(eta[i]) - reach[i];
      double inTail = eta[i] < 0 ? y[i] : trials[i] - y[i];
      double bulk = x < 1 ? STEEPEST : Math.min(STEEPEST, 1.2 * bell[i] * (x + 0.3) * (x + 0.6));
      bounds[i] =
          (inTail * STEEPEST + (trials[i] - inTail) * bulk) * reach[i] * reach[i] * reach[i] / 6;
    }
  }

  @Override
  Link link() {
    return Link.PROBIT;
  }

  @Override
  void chances(Predictive row) {
    cdf(row.eta[0], row.means);
  }

  /** Phi, for an array of any length. */
  void cdf(double[] x, double[] result) {
    for (int from = 0; from < x.length; from += Kernel.ROWS) {
      int length = Math.min(Kernel.ROWS, x.length - from);
      System.arraycopy(x, from, arguments, 0, length);
      fillTail(arguments);
      for (int i = 0; i < length; i++) {
        double tail = erfcx[i] * bell[i] / 2;
        result[from + i] = arguments[i] < 0 ? tail : 1 - tail;
      }
    }
  }

  /** Fills E and the exponential, whose product is twice the smaller tail. */
  private void fillTail(double[] eta) {
    fillErfcx(eta, bell, tailLog, bulkLog);
    for (int i = 0; i < Kernel.ROWS; i++) {
      bell[i] = -0.5 * eta[i] * eta[i];
    }
    kernel.exp(bell, bell);
  }

  /** Clenshaw's recurrence, two terms at a time. The arrays after eta are scratch. */
  private void fillErfcx(double[] eta, double[] twiceT, double[] even, double[] odd) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      twiceT[i] = 2 - 4 * K / (Math.abs(eta[i]) * SQRT_HALF + K);
    }
    Arrays.fill(even, 0);
    Arrays.fill(odd, 0);
    for (int k = SERIES.length - 1; k > 0; k -= 2) {
      double oddTerm = SERIES[k];
      double evenTerm = SERIES[k - 1];
      for (int i = 0; i < Kernel.ROWS; i++) {
        odd[i] = twiceT[i] * even[i] - odd[i] + oddTerm;
        even[i] = twiceT[i] * odd[i] - even[i] + evenTerm;
      }
    }
    for (int i = 0; i < Kernel.ROWS; i++) {
      erfcx[i] = (even[i] - 0.5 * twiceT[i] * odd[i]) / (1 + 2 * SQRT_HALF * Math.abs(eta[i]));
    }
  }
}
