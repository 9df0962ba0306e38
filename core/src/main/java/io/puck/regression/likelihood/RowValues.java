package io.puck.regression.likelihood;

import io.puck.math.Elementary;
import io.puck.math.Kernel;
import io.puck.math.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * An auxiliary parameter in each row of a block. It is one value for all, unless it is predicted.
 */
public final class RowValues {
  public final double[] value = new double[Kernel.ROWS];
  public final double[] log = new double[Kernel.ROWS];

  /** The log of 1 less the value, for a probability. */
  public final double[] logRest = new double[Kernel.ROWS];

  private boolean varies;
  private boolean changed;

  /**
   * Whether the values have been set since this was last asked, so that what rests on them is
   * stale.
   */
  public boolean takeChange() {
    boolean was = changed;
    changed = false;
    return was;
  }

  public boolean varies() {
    return varies;
  }

  /**
   * The first rows, for which a function of the value must be worked out before it is {@link
   * #spread}.
   */
  public int distinct() {
    return varies ? Kernel.ROWS : 1;
  }

  public void spread(double[] derived) {
    if (!varies) {
      Arrays.fill(derived, derived[0]);
    }
  }

  public void reciprocals(double[] result) {
    if (!varies) {
      Arrays.fill(result, 1 / value[0]);
      return;
    }
    for (int i = 0; i < Kernel.ROWS; i++) {
      result[i] = 1 / value[i];
    }
  }

  void fill(double constant) {
    varies = false;
    changed = true;
    Arrays.fill(value, constant);
    Arrays.fill(log, Math.log(constant));
    if (constant <= 1) {
      Arrays.fill(logRest, Elementary.log1p(-constant));
    }
  }

  /**
   * Takes each row's value from its linear predictor, and multiplies any slopes by the derivative.
   *
   * @param link one that is some parameter's default
   */
  void invert(Link link, Kernel kernel, double[] eta, double @Nullable [] slopes) {
    varies = true;
    changed = true;
    if (link == Link.IDENTITY) {
      Vectors.copy(eta, value);
      return;
    }
    boolean odds = Double.isFinite(link.upper());
    if (odds) {
      kernel.logistic(eta, logRest, value);
      for (int i = 0; i < Kernel.ROWS; i++) {
        log[i] = eta[i] - logRest[i];
        logRest[i] = -logRest[i];
      }
      if (slopes != null) {
        for (int i = 0; i < Kernel.ROWS; i++) {
          slopes[i] *= 1 - value[i];
        }
      }
    } else {
      kernel.exp(eta, value);
      Vectors.copy(eta, log);
    }
    if (slopes != null) {
      for (int i = 0; i < Kernel.ROWS; i++) {
        slopes[i] *= value[i];
      }
    }
    for (int i = 0; link.lower() > 0 && i < Kernel.ROWS; i++) {
      value[i] += link.lower();
      log[i] = Math.log(value[i]);
    }
  }

  /** Adds each row's standard error in quadrature, and multiplies the slopes by the derivative. */
  void widen(double[] errors, double[] slopes) {
    varies = true;
    changed = true;
    for (int i = 0; i < Kernel.ROWS; i++) {
      double total = Math.sqrt(value[i] * value[i] + errors[i] * errors[i]);
      slopes[i] *= value[i] / total;
      value[i] = total;
      log[i] = Math.log(total);
    }
  }
}
