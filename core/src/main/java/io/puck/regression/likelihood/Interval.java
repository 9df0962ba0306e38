package io.puck.regression.likelihood;

import io.puck.math.Elementary;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import java.util.Arrays;

/**
 * The responses above {@link #low} and up to {@link #high}, as they are stored. An end that is NaN
 * is open. An instance serves one thread.
 */
public final class Interval {
  private static final double LOG_HALF = Math.log(0.5);
  private static final int MOST_REJECTED = 30;

  /** Doubling or halving so often spans the doubles. */
  private static final int MOST_STEPS = 1100;

  public final RowPoint point;
  public double low;
  public double high;

  private final Tails tails;
  private final Support support;
  private final double[] nearSlopes;

  public Interval(Tails tails, Support support) {
    this.tails = tails;
    this.support = support;
    this.point = new RowPoint(tails.auxiliaries().size());
    this.nearSlopes = new double[point.slopes.length];
  }

  /** It fills the point's slopes. */
  public double logMass() {
    return logMass(low, high);
  }

  /** A difference is taken in the tail where it does not cancel. */
  private double logMass(double from, double to) {
    if (Double.isNaN(from) && Double.isNaN(to)) {
      Arrays.fill(point.slopes, 0);
      return 0;
    }
    double near = Double.isNaN(from) ? 0 : tails.logTail(from, true, point);
    if (Double.isNaN(to)) {
      return near;
    }
    boolean upper = near < LOG_HALF;
    near = upper ? near : tails.logTail(to, false, point);
    if (Double.isNaN(from)) {
      return near;
    }
    Vectors.copy(point.slopes, nearSlopes);
    double far = tails.logTail(upper ? to : from, upper, point);
    double ratio = Elementary.overDifference(near, far);
    for (int k = 0; k < nearSlopes.length; k++) {
      point.slopes[k] =
          nearSlopes[k] + (ratio == 0 ? 0 : ratio * (nearSlopes[k] - point.slopes[k]));
    }
    return Elementary.logDiffExp(near, far);
  }

  /**
   * The derivative of the log of its mass by eta. For an exponential family, the mean moves in
   * proportion.
   */
  public double logMassSlope() {
    logMass();
    return point.slopes[0];
  }

  /**
   * A new observation within it: by rejection, or where that is slow by inverting the distribution
   * function.
   */
  public double draw(Predictive row, int draw, RandomStream random) {
    for (int tries = 0; tries < MOST_REJECTED; tries++) {
      double y = tails.draw(row, draw, random);
      if (!(support.store(y) <= low || support.store(y) > high)) {
        return y;
      }
    }
    point.at(row, draw);
    return support.restore(quantile(Math.log1p(-random.uniform()) + logMass()));
  }

  /** The least response up to which the interval has so much mass. */
  private double quantile(double logMass) {
    double below = low;
    double above = high;
    for (int step = 0; step < MOST_STEPS; step++) {
      double reach = Math.scalb(1.0, step);
      double y =
          Double.isNaN(below)
              ? above - reach
              : Double.isNaN(above) ? below + reach : below / 2 + above / 2;
      y = support.isDiscrete() ? Math.floor(y) : y;
      if (y <= below || y >= above || Double.isInfinite(y)) {
        break;
      }
      if ((support.isDiscrete() && y < 0)
          || (!(support == Support.SUCCESSES && y >= point.trials) && logMass(low, y) < logMass)) {
        below = y;
      } else {
        above = y;
      }
    }
    return above;
  }
}
