package io.puck.regression.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.math.RandomStream;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.Targets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.LogisticDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FamilyTest {
  private static double[] block(double value) {
    return DoubleStream.generate(() -> value).limit(Kernel.ROWS).toArray();
  }

  private static int predictors(Family family) {
    return family == Family.CATEGORICAL ? 2 : 1;
  }

  /** With every constant. The parameters are the linear predictors and then the auxiliaries. */
  private static double logDensity(
      Family family, double y, double trials, double[] parameters, double[] gradient) {
    int count = predictors(family);
    Likelihood likelihood = family.newLikelihood(Kernels.fastest(), parameters.length - count);
    Likelihood.Terms terms = new Likelihood.Terms(count, parameters.length - count);
    double stored = family.support().store(family == Family.CATEGORICAL ? y - 1 : y);
    likelihood.setAuxiliaries(parameters, count);
    likelihood.evaluate(
        block(stored),
        block(trials),
        Arrays.stream(parameters, 0, count).mapToObj(FamilyTest::block).toArray(double[][]::new),
        terms);
    Arrays.setAll(
        gradient, i -> i < count ? terms.slopes()[i][9] : terms.auxiliarySlopes()[i - count][9]);
    return terms.logDensity()[9] + likelihood.constant(stored, trials);
  }

  private static double value(Family family, double y, double trials, double... parameters) {
    return logDensity(family, y, trials, parameters, new double[parameters.length]);
  }

  private static double reference(Family family, double response, int n, double[] p) {
    int y = (int) response;
    return switch (family) {
      case GAUSSIAN -> NormalDistribution.of(p[0], p[1]).logDensity(y);
      case STUDENT -> TDistribution.of(p[2]).logDensity((y - p[0]) / p[1]) - Math.log(p[1]);
      case BERNOULLI, BINOMIAL ->
          BinomialDistribution.of(n, 1 / (1 + Math.exp(-p[0]))).logProbability(y);
      case BERNOULLI_PROBIT, BINOMIAL_PROBIT ->
          BinomialDistribution.of(n, NormalDistribution.of(0, 1).cumulativeProbability(p[0]))
              .logProbability(y);
      case POISSON -> PoissonDistribution.of(Math.exp(p[0])).logProbability(y);
      case NEGBINOMIAL ->
          LogGamma.value(y + p[1])
              - LogGamma.value(y + 1.0)
              - LogGamma.value(p[1])
              + y * p[0]
              + p[1] * Math.log(p[1])
              - (y + p[1]) * Math.log(Math.exp(p[0]) + p[1]);
      case GAMMA -> GammaDistribution.of(p[1], Math.exp(p[0]) / p[1]).logDensity(y);
      case LOGNORMAL -> LogNormalDistribution.of(p[0], p[1]).logDensity(y);
      case BETA ->
          BetaDistribution.of(p[1] / (1 + Math.exp(-p[0])), p[1] / (1 + Math.exp(p[0])))
              .logDensity(response);
      case ZERO_INFLATED_POISSON, ZERO_INFLATED_NEGBINOMIAL -> {
        double zi = p[p.length - 1];
        double count =
            Math.log(1 - zi)
                + reference(p.length == 2 ? Family.POISSON : Family.NEGBINOMIAL, y, n, p);
        yield y > 0 ? count : Math.log(zi + Math.exp(count));
      }
      case CUMULATIVE, CUMULATIVE_PROBIT -> {
        ContinuousDistribution latent =
            family == Family.CUMULATIVE
                ? LogisticDistribution.of(p[0], 1)
                : NormalDistribution.of(p[0], 1);
        yield Math.log(
            latent.probability(
                y == 1 ? Double.NEGATIVE_INFINITY : p[y - 1],
                y == p.length ? Double.POSITIVE_INFINITY : p[y]));
      }

      case CATEGORICAL -> (y == 1 ? 0 : p[y - 2]) - Math.log(1 + Math.exp(p[0]) + Math.exp(p[1]));
    };
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void densityMatchesCommonsStatisticsAndGradientMatchesDifferences(Family family) {
    RandomStream random = RandomStream.of(6, 1);
    int n = family.isBinary() ? 1 : 1000;
    for (double y :
        family == Family.BETA
            ? new double[] {1e-9, 0.3, 0.999}
            : family.isOrdinal()
                ? new double[] {1, 2, 4}
                : family == Family.CATEGORICAL
                    ? new double[] {1, 2, 3}
                    : new double[] {0, 1, 7, 64, 65, 1000}) {
      if (family.support().unmet(y, n) != null) {
        continue;
      }
      for (int i = 0; i < 20; i++) {
        double[] p = parameters(family, random);
        assertThat(value(family, y, n, p))
            .as("y %s at %s", y, Arrays.toString(p))
            .isCloseTo(reference(family, y, n, p), within(1e-8));

        GradientCheck.require(
            Targets.of(p.length, (q, gradient) -> logDensity(family, y, n, q, gradient)), p);
      }
    }
  }

  private static double[] parameters(Family family, RandomStream random) {
    double[] p =
        new double[family.isOrdinal() ? 4 : predictors(family) + family.auxiliaries().size()];
    Arrays.setAll(
        p,
        j ->
            j < predictors(family)
                ? random.uniform(-3, 3)
                : family.isOrdinal()
                    ? j - 2 + random.uniform(0, 0.9)
                    : family.auxiliaries().get(j - 1) == Family.Auxiliary.ZI
                        ? random.uniform(0.05, 0.95)
                        : Math.exp(random.uniform(-1, 5)));
    return p;
  }

  /** With the same parameters under each draw. */
  private static Predictive predictive(Family family, int trials, double[] p, int draws) {
    int count = predictors(family);
    double[][] all =
        Arrays.stream(p)
            .mapToObj(value -> DoubleStream.generate(() -> value).limit(draws).toArray())
            .toArray(double[][]::new);
    Predictive predictive =
        new Predictive(
            Kernels.fastest(),
            count,
            family.isOrdinal() ? p.length : family == Family.CATEGORICAL ? 3 : 0,
            Arrays.copyOfRange(all, count, p.length),
            draws);
    predictive.trials = trials;
    System.arraycopy(all, 0, predictive.eta, 0, count);
    return predictive;
  }

  private static double[] typical(Family family) {
    return family.isOrdinal()
        ? new double[] {0.4, -1, 0.2, 1.5}
        : Arrays.copyOf(
            new double[] {
              0.4,
              family == Family.ZERO_INFLATED_POISSON ? 0.3 : 1.3,
              family == Family.STUDENT ? 7 : 0.3
            },
            predictors(family) + family.auxiliaries().size());
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "BERNOULLI",
        "BERNOULLI_PROBIT",
        "POISSON",
        "CUMULATIVE",
        "CUMULATIVE_PROBIT",
        "CATEGORICAL"
      })
  void closedQuantilesAreThoseOfTheMixtureOverTheDraws(Family family) {
    double[] p = typical(family);
    Likelihood likelihood = family.newLikelihood(Kernels.fastest(), p.length - predictors(family));
    Predictive predictive = predictive(family, 1, p, 300);
    Arrays.setAll(predictive.eta[0], s -> 3 * Math.sin(s));
    likelihood.mean(predictive);
    double reached = 0;
    for (int y = predictive.probabilities.length > 0 ? 1 : 0; reached < 0.99; y++) {
      assertThat(
              likelihood.quantile(predictive, predictive.average(predictive.means), reached + 1e-9))
          .isEqualTo(y);
      for (double eta : predictive.eta[0]) {
        p[0] = eta;
        reached += Math.exp(reference(family, y, 1, p)) / 300;
      }
      assertThat(
              likelihood.quantile(predictive, predictive.average(predictive.means), reached - 1e-9))
          .isEqualTo(y);
    }
  }

  /**
   * The draws have the stated mean, and the score of their density has mean 0: each within five
   * standard errors.
   */
  @ParameterizedTest
  @EnumSource(Family.class)
  void drawsFollowTheDensity(Family family) {
    double[] p = typical(family);
    int trials = family.hasTrials() ? 50 : 1;
    Likelihood likelihood = family.newLikelihood(Kernels.fastest(), p.length - predictors(family));
    Predictive predictive = predictive(family, trials, p, 1);
    likelihood.mean(predictive);
    Map<Double, double[]> scores = new HashMap<>();

    RandomStream random = RandomStream.of(Long.getLong("seed", 1), 1);
    double[] sums = new double[p.length + 1];
    double[] squares = new double[sums.length];
    for (int i = 0; i < 20_000; i++) {
      double y = likelihood.draw(predictive, 0, random);
      double[] score =
          scores.computeIfAbsent(
              y,
              key -> {
                double[] gradient = new double[p.length];
                logDensity(family, y, trials, p, gradient);
                return gradient;
              });
      for (int k = 0; k < sums.length; k++) {
        double term = k == p.length ? y - predictive.means[0] : score[k];

        sums[k] += term;
        squares[k] += term * term;
      }
    }
    IntStream.range(0, sums.length)
        .forEach(
            k ->
                assertThat(Math.abs(sums[k]))
                    .as("statistic %d", k)
                    .isLessThanOrEqualTo(5 * Math.sqrt(squares[k])));
  }

  @Test
  void probitIsAccurateInBothTails() {
    for (double eta = -37; eta < 37; eta += 0.0731) {
      double tail = NormalDistribution.of(0, 1).cumulativeProbability(-Math.abs(eta));
      double expected = eta < 0 ? Math.log(tail) : Math.log1p(-tail);
      assertThat(value(Family.BERNOULLI_PROBIT, 1, 1, eta))
          .isCloseTo(expected, within(2e-14 * (1 + eta * eta) * -expected));
    }
  }

  @Test
  void extremeLogitsAreExact() {
    assertThat(value(Family.BINOMIAL, 0, 1, 820.362)).isEqualTo(-820.362);
    assertThat(value(Family.BINOMIAL, 1, 1, 1221.56)).isZero();
    assertThat(value(Family.BERNOULLI_PROBIT, 1, 1, -40)).isCloseTo(-804.6084, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(ints = {39, 200})
  void negativeBinomialApproachesThePoissonWithoutAJump(int y) {
    assertThat(value(Family.NEGBINOMIAL, 39, 1, 4, 6e16)).isCloseTo(-5.22991, within(1e-5));
    double mean = Math.exp(4);
    for (double shape = 1e7; shape < 1e30; shape *= 3) {
      double firstOrder = ((y - mean) * (y - mean) - y) / (2 * shape);
      assertThat(value(Family.NEGBINOMIAL, y, 1, 4, shape) - value(Family.POISSON, y, 1, 4))
          .isCloseTo(firstOrder, within(1e-11 + 1e7 / shape / shape));
    }
  }

  @Test
  void linksAreSpelledAsInBrms() {
    assertThat(Family.parse("bernoulli(link = \"probit\")"))
        .isEqualTo(Family.parse("bernoulli(probit)"))
        .isEqualTo(Family.BERNOULLI_PROBIT);
    assertThat(Family.parse("Gamma(log)")).isEqualTo(Family.GAMMA);
    assertThatThrownBy(() -> Family.parse("poison"))
        .hasMessageContaining("Did you mean 'poisson'?");
    assertThatThrownBy(() -> Family.parse("poisson(sqrt)"))
        .hasMessageContaining("has no link 'sqrt'");
  }
}
