package io.puck.regression.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.math.RandomStream;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.Targets;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Predictive;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class FamilyTest {
  private static double[] block(double value) {
    return DoubleStream.generate(() -> value).limit(Kernel.ROWS).toArray();
  }

  private static int predictors(Family family) {
    return family.isCategorical() ? 2 : 1;
  }

  /** With every constant. The parameters are the linear predictors and then the auxiliaries. */
  private static double logDensity(
      Family family, double y, double trials, double[] parameters, double[] gradient) {
    int count = predictors(family);
    Likelihood likelihood = family.newLikelihood(Kernels.fastest(), parameters.length - count);
    Likelihood.Terms terms = new Likelihood.Terms(count, parameters.length - count);
    double stored = family.support().store(family.isCategorical() ? y - 1 : y);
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

  static double value(Family family, double y, double trials, double... parameters) {
    return logDensity(family, y, trials, parameters, new double[parameters.length]);
  }

  static Stream<Family> drawn() {
    return Stream.concat(
        Family.all().stream(),
        Stream.of(
                "binomial(probit)",
                "binomial(cloglog)",
                "gamma(inverse)",
                "cumulative(probit)",
                "cumulative(cloglog)")
            .map(Family::parse));
  }

  static Stream<Family> families() {
    return Family.all().stream()
        .flatMap(
            family ->
                family.allowedLinks().stream()
                    .map(link -> new Family(family.name(), link, Map.of())));
  }

  @ParameterizedTest
  @MethodSource("families")
  void densityMatchesCommonsStatisticsAndGradientMatchesDifferences(Family family) {
    RandomStream random = RandomStream.of(6, 1);
    int n = family.isBinary() ? 1 : 1000;
    for (double y : References.responses(family, n)) {
      for (int i = 0; i < (family.link() == family.defaultLink() ? 20 : 3); i++) {
        double[] p = References.parameters(family, random);
        double expected = References.logDensity(family, y, n, p);
        // The references underflow where the families do not.
        if (expected > -1e5) {
          assertThat(value(family, y, n, p))
              .as("y %s at %s", y, Arrays.toString(p))
              .isCloseTo(expected, within(1e-8));
          GradientCheck.require(
              Targets.of(p.length, (q, gradient) -> logDensity(family, y, n, q, gradient)), p);
        }
      }
    }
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
            family.isOrdinal() ? p.length : family.isCategorical() ? 3 : 0,
            Arrays.copyOfRange(all, count, p.length),
            draws);
    predictive.trials = trials;
    System.arraycopy(all, 0, predictive.eta, 0, count);
    return predictive;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "bernoulli",
        "bernoulli(probit)",
        "poisson",
        "cumulative",
        "cumulative(probit)",
        "cumulative(cloglog)",
        "cumulative(cauchit)",
        "categorical"
      })
  void closedQuantilesAreThoseOfTheMixtureOverTheDraws(String name) {
    Family family = Family.parse(name);
    double[] p = References.typical(family);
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
        reached += Math.exp(References.logDensity(family, y, 1, p)) / 300;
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
  @MethodSource("drawn")
  void drawsFollowTheDensity(Family family) {
    double[] p = References.typical(family);
    int trials = family.hasTrials() ? 50 : 1;
    Likelihood likelihood = family.newLikelihood(Kernels.fastest(), p.length - predictors(family));
    Predictive predictive = predictive(family, trials, p, 1);
    likelihood.mean(predictive);
    Map<Double, double[]> scores = new HashMap<>();

    RandomStream random = RandomStream.of(Long.getLong("seed", 1), 1);
    double[] sums = new double[p.length + 1];
    double[] squares = new double[sums.length];
    for (int i = 0; i < 10_000; i++) {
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
      assertThat(value(Family.parse("bernoulli(probit)"), 1, 1, eta))
          .isCloseTo(expected, within(2e-14 * (1 + eta * eta) * -expected));
    }
  }

  @Test
  void extremeLogitsAreExact() {
    assertThat(value(Family.parse("binomial"), 0, 1, 820.362)).isEqualTo(-820.362);
    assertThat(value(Family.parse("binomial"), 1, 1, 1221.56)).isZero();
    assertThat(value(Family.parse("bernoulli(probit)"), 1, 1, -40))
        .isCloseTo(-804.6084, within(1e-4));
  }

  @ParameterizedTest
  @ValueSource(ints = {39, 200})
  void negativeBinomialApproachesThePoissonWithoutAJump(int y) {
    assertThat(value(Family.parse("negbinomial"), 39, 1, 4, 6e16))
        .isCloseTo(-5.22991, within(1e-5));
    double mean = Math.exp(4);
    for (double shape = 1e7; shape < 1e30; shape *= 3) {
      double firstOrder = ((y - mean) * (y - mean) - y) / (2 * shape);
      assertThat(
              value(Family.parse("negbinomial"), y, 1, 4, shape)
                  - value(Family.parse("poisson"), y, 1, 4))
          .isCloseTo(firstOrder, within(1e-11 + 1e7 / shape / shape));
    }
  }

  @Test
  void linksAreSpelledAsInBrms() {
    assertThat(Family.parse("bernoulli(link = \"probit\")").label()).isEqualTo("bernoulli(probit)");
    assertThat(Family.parse("Gamma(log)")).isEqualTo(Family.of("gamma"));
    assertThat(
            Family.parse("student(link_nu = 'logm1', link_sigma = 'softplus', link = log)").label())
        .isEqualTo("student(log, link_sigma = softplus)");
    assertThatThrownBy(() -> Family.parse("shifted_lognormal"))
        .hasMessageContaining("make_stancode")
        .hasMessageNotContaining("Did you mean");
    assertThatThrownBy(() -> Family.parse("poison"))
        .hasMessageContaining("Did you mean 'poisson'?");
    assertThatThrownBy(() -> Family.parse("poisson(sqrt)"))
        .hasMessageContaining("has no link 'sqrt'");
  }
}
