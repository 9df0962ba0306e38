package io.puck.regression.likelihood;

import io.puck.math.Elementary;
import io.puck.math.IncompleteBeta;
import io.puck.math.Special;
import io.puck.math.Vectors;

/** One row's parameters, with room for the derivatives of something by them. */
public final class RowPoint {
  public double trials = 1;
  public double eta;
  public final double[] auxiliaries;

  /** By eta, and then by each auxiliary. */
  public final double[] slopes;

  /** What {@link #logBetaTail} found. */
  public double byLogOdds;

  public double byFirstShape;
  public double bySecondShape;

  public RowPoint(int auxiliaries) {
    this.auxiliaries = new double[auxiliaries];
    this.slopes = new double[1 + auxiliaries];
  }

  /** Takes the parameters under one draw. */
  public RowPoint at(Predictive row, int draw) {
    trials = row.trials;
    eta = row.eta[0][draw];
    for (int k = 0; k < auxiliaries.length; k++) {
      auxiliaries[k] = row.auxiliaries[k][draw];
    }
    return this;
  }

  /** The log of a tail of a beta distribution, from the point with these log odds. */
  public double logBetaTail(double a, double b, double logOdds, boolean upper) {
    double first = upper ? b : a;
    double second = upper ? a : b;
    double odds = upper ? -logOdds : logOdds;
    double x = Special.sigmoid(odds);
    double rest = Special.sigmoid(-odds);
    double value = IncompleteBeta.log(first, second, x, rest, odds);
    byLogOdds = (upper ? -1 : 1) * IncompleteBeta.byLogOdds(first, second, x, rest, odds, value);
    byFirstShape = IncompleteBeta.byShape(first, second, x, rest, odds, value, !upper);
    bySecondShape = IncompleteBeta.byShape(first, second, x, rest, odds, value, upper);
    return value;
  }

  /** Turns the log of one tail, with its slopes, into that of the other. */
  public double complement(double logTail) {
    Vectors.scale(slopes, -1 / Elementary.expm1(-logTail));
    return Elementary.log1mExp(logTail);
  }
}
