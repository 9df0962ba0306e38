package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Gammas;
import io.puck.math.Incomplete;
import io.puck.math.NormalTail;
import io.puck.math.RandomStream;
import io.puck.math.Special;

/**
 * The distribution of one row's response under one draw, on the response's own scale and with every
 * constant. A category is its position, from 1. An instance serves one thread.
 */
public final class Predictive {
  /** The generator counts in ints, and needs room above this. */
  private static final double LARGEST_COUNT = 1e9;

  /** The linear predictors, which the caller sets, with the auxiliaries and the trials. */
  public final double[] eta;

  public final double[] auxiliaries;
  public double trials = 1;

  /** Of each category, as of the last {@link #mean}. */
  public final double[] probabilities;

  private final Family family;

  public Predictive(Family family, int categories) {
    this.family = family;
    this.eta = new double[family == Family.CATEGORICAL ? categories - 1 : 1];
    this.auxiliaries =
        new double[family.isOrdinal() ? categories - 1 : family.auxiliaries().size()];
    this.probabilities = new double[categories];
  }

  public double mean() {
    return switch (family) {
      case GAUSSIAN, STUDENT -> eta[0];
      case BERNOULLI, BINOMIAL, BETA -> trials * Special.sigmoid(eta[0]);
      case BERNOULLI_PROBIT, BINOMIAL_PROBIT -> trials * NormalTail.cdf(eta[0]);
      case POISSON, NEGBINOMIAL, GAMMA -> Math.exp(eta[0]);
      case ZERO_INFLATED_POISSON, ZERO_INFLATED_NEGBINOMIAL -> (1 - zi()) * Math.exp(eta[0]);
      case LOGNORMAL -> Math.exp(eta[0] + 0.5 * auxiliaries[0] * auxiliaries[0]);
      case CATEGORICAL, CUMULATIVE, CUMULATIVE_PROBIT -> {
        double total = 0;
        double scale = family == Family.CATEGORICAL ? logTotal() : 0;
        for (int k = 0; k < probabilities.length; k++) {
          probabilities[k] =
              Math.exp(family == Family.CATEGORICAL ? logOdds(k) - scale : logOrdinal(k));
          total += (k + 1) * probabilities[k];
        }
        yield total;
      }
    };
  }

  /** A new observation, given what {@link #mean} has just returned. */
  public double draw(double mean, RandomStream random) {
    double first = auxiliaries.length == 0 ? 0 : auxiliaries[0];
    return switch (family) {
      case GAUSSIAN -> mean + first * random.normal();
      case STUDENT ->
          mean
              + first
                  * random.normal()
                  * Math.sqrt(auxiliaries[1] / 2 / random.gamma(auxiliaries[1] / 2));
      case BERNOULLI, BINOMIAL, BERNOULLI_PROBIT, BINOMIAL_PROBIT ->
          successes(trials, mean / trials, random);
      case POISSON -> count(mean, random);
      case NEGBINOMIAL -> count(mean * random.gamma(first) / first, random);
      case ZERO_INFLATED_POISSON -> random.uniform() < zi() ? 0 : count(Math.exp(eta[0]), random);
      case ZERO_INFLATED_NEGBINOMIAL ->
          random.uniform() < zi()
              ? 0
              : count(Math.exp(eta[0]) * random.gamma(first) / first, random);
      case GAMMA -> mean * random.gamma(first) / first;
      case LOGNORMAL -> Math.exp(eta[0] + first * random.normal());
      case BETA ->
          Special.sigmoid(
              random.logGamma(mean * first) - random.logGamma(Special.sigmoid(-eta[0]) * first));
      case CATEGORICAL, CUMULATIVE, CUMULATIVE_PROBIT -> {
        double left = random.uniform();
        int k = 0;
        while (k < probabilities.length - 1 && (left -= probabilities[k]) >= 0) {
          k++;
        }
        yield k + 1;
      }
    };
  }

  /** Halves the trials at their median, which is beta distributed (Devroye 1986, X.4.3). */
  private static double successes(double trials, double probability, RandomStream random) {
    if (trials <= LARGEST_COUNT) {
      return random.binomial((int) trials, probability);
    }
    double half = Math.ceil(trials / 2);
    double below = random.gamma(half);
    double median = below / (below + random.gamma(trials + 1 - half));
    return median < probability
        ? half + successes(trials - half, (probability - median) / (1 - median), random)
        : successes(half - 1, probability / median, random);
  }

  /** Past the range of an int, a Poisson is as good as normal. */
  private static double count(double mean, RandomStream random) {
    return mean < LARGEST_COUNT
        ? random.poisson(mean)
        : Math.rint(mean * (1 + random.normal() / Math.sqrt(mean)));
  }

  /** The terms of the log density that depend on the data alone. */
  public double constant(double y) {
    return switch (family) {
      case GAUSSIAN, STUDENT -> -Special.LOG_SQRT_2PI;
      case LOGNORMAL -> -Special.LOG_SQRT_2PI - Math.log(y);
      case BERNOULLI, BINOMIAL, BERNOULLI_PROBIT, BINOMIAL_PROBIT -> Gammas.logChoose(trials, y);
      case POISSON, NEGBINOMIAL, ZERO_INFLATED_POISSON, ZERO_INFLATED_NEGBINOMIAL ->
          -Gammas.logGamma(y + 1);
      case GAMMA, BETA, CATEGORICAL, CUMULATIVE, CUMULATIVE_PROBIT -> 0;
    };
  }

  /** The log density, less {@link #constant}. */
  public double logKernel(double y) {
    double linear = eta[0];
    double first = auxiliaries.length == 0 ? 0 : auxiliaries[0];
    return switch (family) {
      case GAUSSIAN -> -0.5 * square((y - linear) / first) - Math.log(first);
      case LOGNORMAL -> -0.5 * square((Math.log(y) - linear) / first) - Math.log(first);
      case STUDENT ->
          Gammas.risingExcess(auxiliaries[1] / 2, 0.5)
              - Math.log(first)
              - (auxiliaries[1] + 1)
                  / 2
                  * Elementary.log1p(square((y - linear) / first) / auxiliaries[1]);
      case BERNOULLI, BINOMIAL ->
          y * Math.min(linear, 0)
              - (trials - y) * Math.max(linear, 0)
              - trials * Elementary.log1p(Math.exp(-Math.abs(linear)));
      case BERNOULLI_PROBIT, BINOMIAL_PROBIT ->
          (y == 0 ? 0 : y * NormalTail.logCdf(linear))
              + (y == trials ? 0 : (trials - y) * NormalTail.logCdf(-linear));
      case POISSON -> poisson(y);
      case NEGBINOMIAL -> negativeBinomial(y);
      case ZERO_INFLATED_POISSON -> inflated(y, poisson(y));
      case ZERO_INFLATED_NEGBINOMIAL -> inflated(y, negativeBinomial(y));
      case GAMMA ->
          Incomplete.logGammaDensity(first, first * y * Math.exp(-linear))
              + Math.log(first)
              - linear;
      case BETA -> {
        double a = Special.sigmoid(linear) * first;
        double b = Special.sigmoid(-linear) * first;
        yield (a - 1) * Math.log(y) + (b - 1) * Elementary.log1p(-y) - Gammas.logBeta(a, b);
      }
      case CATEGORICAL -> logOdds((int) y - 1) - logTotal();
      case CUMULATIVE, CUMULATIVE_PROBIT -> logOrdinal((int) y - 1);
    };
  }

  private double poisson(double y) {
    return y * eta[0] - Math.exp(eta[0]);
  }

  private double negativeBinomial(double y) {
    double shape = auxiliaries[0];
    return Gammas.risingExcess(shape, y)
        + y * eta[0]
        - (y + shape) * Elementary.logSumExp(0, eta[0] - Math.log(shape));
  }

  private double inflated(double y, double count) {
    double ordinary = Elementary.log1p(-zi()) + count;
    return y > 0 ? ordinary : Elementary.logSumExp(Math.log(zi()), ordinary);
  }

  private double zi() {
    return auxiliaries[auxiliaries.length - 1];
  }

  private double logOdds(int category) {
    return category == 0 ? 0 : eta[category - 1];
  }

  private double logTotal() {
    double total = 0;
    for (double each : eta) {
      total = Elementary.logSumExp(total, each);
    }
    return total;
  }

  private double logOrdinal(int category) {
    double low = category == 0 ? Double.NEGATIVE_INFINITY : auxiliaries[category - 1] - eta[0];
    double high =
        category == auxiliaries.length ? Double.POSITIVE_INFINITY : auxiliaries[category] - eta[0];
    return family == Family.CUMULATIVE_PROBIT
        ? NormalTail.logBetween(low, high)
        : Elementary.log1mExp(low - high)
            - Elementary.logSumExp(0, low)
            - Elementary.logSumExp(0, -high);
  }

  private static double square(double x) {
    return x * x;
  }
}
