package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.NormalTail;
import java.util.Arrays;

/**
 * Binomial with probability Phi(eta).
 *
 * <p>With a = |eta| and E = erfcx(a / sqrt 2), the smaller tail is E exp(-a^2 / 2) / 2, whose log
 * and slope stay exact however far out. E comes from a Chebyshev series, which suits whole blocks.
 */
final class ProbitLikelihood implements Likelihood {
  private static final double K = NormalTail.K;
  private static final double[] SERIES = NormalTail.series();
  private static final double SQRT_HALF = Math.sqrt(0.5);
  private static final double SQRT_2_OVER_PI = Math.sqrt(2 / Math.PI);

  private final Kernel kernel;
  private final double[] erfcx = new double[Kernel.ROWS];
  private final double[] bell = new double[Kernel.ROWS];
  private final double[] tailLog = new double[Kernel.ROWS];
  private final double[] bulkLog = new double[Kernel.ROWS];

  ProbitLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[] eta, Terms terms) {
    fillErfcx(eta, bell, tailLog, bulkLog);
    for (int i = 0; i < Kernel.ROWS; i++) {
      bell[i] = -0.5 * eta[i] * eta[i];
    }
    kernel.exp(bell, bell);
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
