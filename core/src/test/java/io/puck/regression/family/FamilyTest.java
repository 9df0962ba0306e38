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
import java.util.List;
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

  /** The parameters are eta and then the auxiliaries. */
  private static double logDensity(
      Family family, double y, double trials, double[] parameters, double[] gradient) {
    Likelihood likelihood = family.newLikelihood(Kernels.scalar(), parameters.length - 1);
    Likelihood.Terms terms = new Likelihood.Terms(parameters.length - 1);
    likelihood.setAuxiliaries(parameters, 1);
    likelihood.evaluate(block(family.store(y)), block(trials), block(parameters[0]), terms);
    Arrays.setAll(gradient, i -> i == 0 ? terms.slope()[9] : terms.auxiliarySlopes()[i - 1][9]);
    return terms.logDensity()[9];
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

      case CATEGORICAL -> throw new IllegalArgumentException();
    };
  }

  @ParameterizedTest
  @EnumSource(value = Family.class, mode = EnumSource.Mode.EXCLUDE, names = "CATEGORICAL")
  void densityMatchesCommonsStatisticsAndGradientMatchesDifferences(Family family) {
    RandomStream random = RandomStream.of(6, 1);
    int n = family.isBinary() ? 1 : 1000;
    for (double y :
        family == Family.BETA
            ? new double[] {1e-9, 0.3, 0.999}
            : family.isOrdinal() ? new double[] {1, 2, 4} : new double[] {0, 1, 7, 64, 65, 1000}) {
      if (family.unmetSupport(y, n) != null) {
        continue;
      }
      double[] gaps = new double[20];
      for (int i = 0; i < gaps.length; i++) {
        double[] p = parameters(family, random);
        double expected = reference(family, y, n, p);
        Predictive predictive = predictive(family, n, p);
        assertThat(predictive.constant(y) + predictive.logKernel(y))
            .isCloseTo(expected, within(1e-8));
        gaps[i] = value(family, y, n, p) - expected;
        assertThat(gaps[i])
            .as("y %s at %s", y, Arrays.toString(p))
            .isCloseTo(gaps[0], within(1e-8));
        GradientCheck.require(
            Targets.of(p.length, (q, gradient) -> logDensity(family, y, n, q, gradient)), p);
      }
    }
  }

  private static double[] parameters(Family family, RandomStream random) {
    double[] p = new double[family.isOrdinal() ? 4 : 1 + family.auxiliaries().size()];
    Arrays.setAll(
        p,
        j ->
            j == 0
                ? random.uniform(-3, 3)
                : family.isOrdinal()
                    ? j - 2 + random.uniform(0, 0.9)
                    : family.auxiliaries().get(j - 1) == Family.Auxiliary.ZI
                        ? random.uniform(0.05, 0.95)
                        : Math.exp(random.uniform(-1, 5)));
    return p;
  }

  private static Predictive predictive(Family family, int trials, double[] p) {
    Predictive predictive =
        new Predictive(
            family, family.isOrdinal() ? p.length : family == Family.CATEGORICAL ? 3 : 0);
    predictive.trials = family.hasTrials() ? trials : 1;
    Arrays.setAll(predictive.eta, k -> p[0] - k);
    System.arraycopy(p, 1, predictive.auxiliaries, 0, predictive.auxiliaries.length);
    return predictive;
  }

  /**
   * The draws have the stated mean, and the score of their density has mean 0: each within five
   * standard errors.
   */
  @ParameterizedTest
  @EnumSource(Family.class)
  void drawsFollowTheDensity(Family family) {
    double[] p =
        family.isOrdinal()
            ? new double[] {0.4, -1, 0.2, 1.5}
            : new double[] {
              0.4,
              family == Family.ZERO_INFLATED_POISSON ? 0.3 : 1.3,
              family == Family.STUDENT ? 7 : 0.3
            };
    Predictive predictive = predictive(family, 50, p);
    List<Predictive> nearby =
        IntStream.range(0, p.length)
            .mapToObj(
                k ->
                    predictive(
                        family,
                        50,
                        IntStream.range(0, p.length)
                            .mapToDouble(j -> p[j] + (j == k ? 1e-6 : 0))
                            .toArray()))
            .toList();
    RandomStream random = RandomStream.of(Long.getLong("seed", 1), 1);
    double[] sums = new double[p.length + 1];
    double[] squares = new double[sums.length];
    for (int i = 0; i < 20_000; i++) {
      double mean = predictive.mean();
      double y = predictive.draw(mean, random);
      for (int k = 0; k < sums.length; k++) {
        double term =
            k == p.length ? y - mean : nearby.get(k).logKernel(y) - predictive.logKernel(y);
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
    assertThat(value(Family.NEGBINOMIAL, 39, 1, 4, 6e16) - LogGamma.value(40))
        .isCloseTo(-5.22991, within(1e-5));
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
