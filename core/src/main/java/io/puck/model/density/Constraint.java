package io.puck.model.density;

import io.puck.math.Special;
import java.io.Serializable;

/**
 * A smooth bijection from unconstrained coordinates, starting at {@code free[from]}, to a
 * parameter's values, starting at {@code values[to]}.
 */
public sealed interface Constraint extends Serializable {
  /** The number of values. */
  default int size() {
    return 1;
  }

  /** The number of unconstrained coordinates. */
  default int dimension() {
    return size();
  }

  /** Writes the values and returns the log Jacobian determinant, up to a constant. */
  double constrain(double[] free, int from, double[] values, int to);

  /** Writes the gradient, by the coordinates, of the log density plus the log Jacobian. */
  void pullBack(
      double[] free, int from, double[] values, double[] valueGradient, int to, double[] gradient);

  /**
   * A scalar within bounds. Where they leave room, it lies about {@code scale} from {@code centre}.
   */
  static Constraint scalar(double lower, double upper, double centre, double scale) {
    if (Double.isFinite(lower)) {
      return Double.isFinite(upper)
          ? new Interval(lower, upper)
          : new HalfLine(lower, Math.max(centre - lower, scale));
    }
    return Double.isFinite(upper)
        ? new HalfLine(upper, -Math.max(upper - centre, scale))
        : new Affine(centre, scale);
  }

  /** Values that are their own coordinates. */
  record Free(@Override int size) implements Constraint {
    @Override
    public double constrain(double[] free, int from, double[] values, int to) {
      System.arraycopy(free, from, values, to, size);
      return 0;
    }

    @Override
    public void pullBack(
        double[] free,
        int from,
        double[] values,
        double[] valueGradient,
        int to,
        double[] gradient) {
      System.arraycopy(valueGradient, to, gradient, from, size);
    }
  }

  /** A value that has no coordinate, since the model updates it between trajectories. */
  record Held(double start) implements Constraint {
    @Override
    public int dimension() {
      return 0;
    }

    @Override
    public double constrain(double[] free, int from, double[] values, int to) {
      return 0;
    }

    @Override
    public void pullBack(
        double[] free,
        int from,
        double[] values,
        double[] valueGradient,
        int to,
        double[] gradient) {}
  }

  /** The value centre + scale q. */
  record Affine(double centre, double scale) implements Constraint {
    @Override
    public double constrain(double[] free, int from, double[] values, int to) {
      values[to] = centre + scale * free[from];
      return 0;
    }

    @Override
    public void pullBack(
        double[] free,
        int from,
        double[] values,
        double[] valueGradient,
        int to,
        double[] gradient) {
      gradient[from] = scale * valueGradient[to];
    }
  }

  /** The value bound + scale e^q; a negative scale makes the bound an upper one. */
  record HalfLine(double bound, double scale) implements Constraint {
    @Override
    public double constrain(double[] free, int from, double[] values, int to) {
      values[to] = bound + scale * Math.exp(free[from]);
      return free[from];
    }

    @Override
    public void pullBack(
        double[] free,
        int from,
        double[] values,
        double[] valueGradient,
        int to,
        double[] gradient) {
      gradient[from] = scale * Math.exp(free[from]) * valueGradient[to] + 1;
    }
  }

  /** The logistic function, stretched between two bounds. */
  record Interval(double lower, double upper) implements Constraint {
    @Override
    public double constrain(double[] free, int from, double[] values, int to) {
      double q = free[from];
      double gap = (upper - lower) * Special.sigmoid(-Math.abs(q));
      values[to] = q < 0 ? lower + gap : upper - gap;
      return -Special.softplus(q) - Special.softplus(-q);
    }

    @Override
    public void pullBack(
        double[] free,
        int from,
        double[] values,
        double[] valueGradient,
        int to,
        double[] gradient) {
      double below = Special.sigmoid(free[from]);
      double above = Special.sigmoid(-free[from]);
      gradient[from] = (upper - lower) * below * above * valueGradient[to] + above - below;
    }
  }

  /** The first value, then the logs of the gaps. */
  record Ordered(@Override int size) implements Constraint {
    @Override
    public double constrain(double[] free, int from, double[] values, int to) {
      double logJacobian = 0;
      values[to] = free[from];
      for (int k = 1; k < size; k++) {
        values[to + k] = values[to + k - 1] + Math.exp(free[from + k]);
        logJacobian += free[from + k];
      }
      return logJacobian;
    }

    @Override
    public void pullBack(
        double[] free,
        int from,
        double[] values,
        double[] valueGradient,
        int to,
        double[] gradient) {
      double later = 0;
      for (int k = size - 1; k > 0; k--) {
        later += valueGradient[to + k];
        gradient[from + k] = later * Math.exp(free[from + k]) + 1;
      }
      gradient[from] = later + valueGradient[to];
    }
  }

  /** Stick breaking, shifted so that the origin is the uniform simplex. */
  record Simplex(@Override int size) implements Constraint {
    @Override
    public int dimension() {
      return size - 1;
    }

    @Override
    public double constrain(double[] free, int from, double[] values, int to) {
      double logStick = 0;
      double logJacobian = 0;
      for (int k = 0; k < size - 1; k++) {
        double logit = free[from + k] - Math.log(size - 1 - k);
        double logValue = logStick - Special.softplus(-logit);
        values[to + k] = Math.exp(logValue);
        logStick -= Special.softplus(logit);
        logJacobian += logValue;
      }
      values[to + size - 1] = Math.exp(logStick);
      return logJacobian + logStick;
    }

    /** The Jacobian is the product of the values, so each log value has slope value g + 1. */
    @Override
    public void pullBack(
        double[] free,
        int from,
        double[] values,
        double[] valueGradient,
        int to,
        double[] gradient) {
      double later = values[to + size - 1] * valueGradient[to + size - 1] + 1;
      for (int k = size - 2; k >= 0; k--) {
        double logit = free[from + k] - Math.log(size - 1 - k);
        double own = values[to + k] * valueGradient[to + k] + 1;
        gradient[from + k] = own * Special.sigmoid(-logit) - later * Special.sigmoid(logit);
        later += own;
      }
    }
  }
}
