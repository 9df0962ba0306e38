package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowValues;
import io.puck.regression.likelihood.Support;
import io.puck.regression.prior.Prior;
import java.util.List;

/**
 * Tweedie with log mean eta and variance phi mean^power, for a power between 1 and 2: a Poisson
 * number of gamma variates. The density has a series over that number (Dunn and Smyth, 2005), of
 * the terms z^j / (j! gamma(j alpha)). It takes the log of the response.
 */
final class TweedieLikelihood implements Likelihood {
  static final Distribution TWEEDIE =
      Distribution.of(
          "tweedie",
          Support.ZERO_OR_POSITIVE,
          Distribution.POSITIVE_LINKS,
          kernel -> new TweedieLikelihood(),
          Auxiliary.precision("phi"),
          new Auxiliary(
              "power",
              List.of(Link.LOGITM1, Link.IDENTITY),
              Prior.of(Prior.Distribution.UNIFORM, 1, 2),
              1.5));

  /** A term whose log is this far below the largest is lost in rounding. */
  private static final double NEGLIGIBLE = 37;

  /**
   * The terms lie on a bell, whose sum is exact to rounding from this many in each standard
   * deviation.
   */
  private static final double EACH_SPREAD = 1.5;

  /** Beyond so many variates, the terms' logs have lost their digits. */
  private static final double MOST_VARIATES = 1e9;

  private static final int TABLED = 512;

  private final RowValues dispersion = new RowValues();
  private final RowValues powers = new RowValues();
  private final List<RowValues> auxiliaries = List.of(dispersion, powers);

  // For small j: log(j! gamma(j alpha)) and digamma(j alpha), with the alpha that each is for.
  private final double[] logDivisors = new double[TABLED + 1];
  private final double[] digammas = new double[TABLED + 1];
  private final double[] tabledAlphas = new double[TABLED + 1];

  // Of the latest series: the means of j and of j digamma(j alpha).
  private double meanCount;
  private double meanDigamma;

  @Override
  public List<RowValues> auxiliaries() {
    return auxiliaries;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      double eta = predictors[0][i];
      double logPhi = dispersion.log[i];
      double above = powers.value[i] - 1;
      double below = 2 - powers.value[i];
      double rate = Math.exp(below * eta - logPhi) / below;
      double total = Math.exp(y[i] - above * eta - logPhi) / above;
      double logDensity = -rate - total;
      double byLogPhi = rate + total;
      double byPower = rate * (eta - 1 / below) + total * (eta + 1 / above);
      if (y[i] > Double.NEGATIVE_INFINITY) {
        double alpha = below / above;
        double logSize = y[i] - Math.log(above) - logPhi;
        double logBelow = Math.log(below);
        logDensity +=
            logSeries(
                alpha * logSize - logPhi - logBelow,
                alpha,
                Math.exp(below * y[i] - logPhi - logBelow));
        byLogPhi -= meanCount / above;
        byPower +=
            meanCount * (1 / below - alpha / above)
                + (meanDigamma - meanCount * logSize) / (above * above);
      }
      terms.logDensity()[i] = logDensity;
      terms.slope()[i] = above * total - below * rate;
      terms.auxiliarySlopes()[0][i] = byLogPhi / dispersion.value[i];
      terms.auxiliarySlopes()[1][i] = byPower;
    }
  }

  /** Goes up and down from about the largest term. */
  private double logSeries(double logZ, double alpha, double peak) {
    if (!(peak < MOST_VARIATES && alpha > 0 && Double.isFinite(alpha + logZ))) {
      return Double.NaN;
    }
    double start = Math.max(1, Math.rint(peak));
    double stride = Math.max(1, Math.floor(Math.sqrt(peak / (1 + alpha)) / EACH_SPREAD));
    double largest = start * logZ - logDivisors[entry(start, alpha)];
    double sum = 0;
    meanCount = 0;
    meanDigamma = 0;
    for (int direction = 1; direction >= -1; direction -= 2) {
      for (double j = direction > 0 ? start : start - stride; j >= 1; j += direction * stride) {
        int entry = entry(j, alpha);
        double log = j * logZ - logDivisors[entry] - largest;
        if (!(log > -NEGLIGIBLE)) {
          break;
        }
        double term = Math.exp(log);
        sum += term;
        meanCount += term * j;
        meanDigamma += term * j * digammas[entry];
      }
    }
    meanCount /= sum;
    meanDigamma /= sum;
    return largest + Math.log(stride * sum);
  }

  /** Where the tables have j. Entry 0 serves each of the larger ones in turn. */
  private int entry(double j, double alpha) {
    int entry = j <= TABLED ? (int) j : 0;
    if (entry == 0 || tabledAlphas[entry] != alpha) {
      tabledAlphas[entry] = alpha;
      logDivisors[entry] = Special.logGamma(j + 1) + Special.logGamma(j * alpha);
      digammas[entry] = Special.digamma(j * alpha);
    }
    return entry;
  }

  @Override
  public double constant(double y, double trials) {
    return y == Double.NEGATIVE_INFINITY ? 0 : -y;
  }

  @Override
  public void mean(Predictive row) {
    row.each.exp(row.eta[0], row.means);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    double eta = row.eta[0][draw];
    double phi = row.auxiliaries[0][draw];
    double above = row.auxiliaries[1][draw] - 1;
    double count = random.count(Math.exp((1 - above) * eta) / (phi * (1 - above)));
    return count == 0
        ? 0
        : random.gamma(count * (1 - above) / above) * phi * above * Math.exp(above * eta);
  }
}
