package io.puck.regression.effects;

import io.puck.regression.unknowns.TermLayout;

/** A term with one coefficient, for which every matrix is a number. */
final class ScalarEffects extends Effects {
  /** A product of precisions is turned into a log before it can overflow. */
  private static final double LARGE = 1e150;

  private final double[] spreads;
  private final double[] standard;

  ScalarEffects(TermLayout layout, Evidence evidence) {
    super(layout, evidence);
    this.spreads = new double[layout.levels()];
    this.standard = new double[layout.levels()];
  }

  @Override
  public double expand(double[] z, int from, double[] effects, int to) {
    double sd = factor[0];
    double[] information = evidence.information();
    for (int j = 0; j < spreads.length; j++) {
      spreads[j] = 1 / Math.sqrt(1 + strength * sd * sd * information[j]);
    }
    double logDensity = 0;
    double product = 1;
    for (int j = 0; j < spreads.length; j++) {
      double v = spreads[j] * (strength * sd * pull[j] * spreads[j] + z[from + j]);
      standard[j] = v;
      effects[to + j] = sd * v;
      logDensity -= 0.5 * v * v;
      product *= spreads[j];
      if (product < 1 / LARGE) {
        logDensity += Math.log(product);
        product = 1;
      }
    }
    return logDensity + Math.log(product);
  }

  @Override
  public void reverse(double[] effectSlopes, int from, double[] zSlopes, int to) {
    double sd = factor[0];
    double[] information = evidence.information();
    double direct = 0;
    double byPrecision = 0;
    double byPull = 0;
    for (int j = 0; j < spreads.length; j++) {
      double spread = spreads[j];
      double v = standard[j];
      double byZ = spread * (sd * effectSlopes[from + j] - v);
      double byMean = spread * byZ;
      zSlopes[to + j] += byZ;
      direct += effectSlopes[from + j] * v;
      byPrecision -=
          0.5
              * spread
              * (v * byZ + (byMean * strength * sd * pull[j] + 1) * spread)
              * information[j];
      byPull += byMean * pull[j];
      pull[j] = strength * sd * byMean;
    }
    factorSlopes[0] = direct + strength * (2 * sd * byPrecision + byPull);
    strengthSlope = sd * (sd * byPrecision + byPull);
  }
}
