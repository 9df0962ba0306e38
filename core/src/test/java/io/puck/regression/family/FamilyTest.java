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
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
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
    Likelihood likelihood = family.newLikelihood(Kernels.scalar());
    Likelihood.Terms terms = new Likelihood.Terms(family);
    likelihood.setAuxiliaries(parameters, 1);
    likelihood.evaluate(
        block(family.takesLogResponse() ? Math.log(y) : y),
        block(trials),
        block(parameters[0]),
        terms);
    Arrays.setAll(gradient, i -> i == 0 ? terms.slope()[9] : terms.auxiliarySlopes()[i - 1][9]);
    return terms.logDensity()[9];
  }

  private static double value(Family family, double y, double trials, double... parameters) {
    return logDensity(family, y, trials, parameters, new double[parameters.length]);
  }

  private static double reference(Family family, int y, int n, double[] p) {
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
              - LogGamma.value(p[1])
              + y * p[0]
              + p[1] * Math.log(p[1])
              - (y + p[1]) * Math.log(Math.exp(p[0]) + p[1]);
      case GAMMA -> GammaDistribution.of(p[1], Math.exp(p[0]) / p[1]).logDensity(y);
      case LOGNORMAL -> LogNormalDistribution.of(p[0], p[1]).logDensity(y);
    };
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void densityMatchesCommonsStatisticsAndGradientMatchesDifferences(Family family) {
    RandomStream random = RandomStream.of(6, 1);
    int n = family.isBinary() ? 1 : 1000;
    for (int y : new int[] {0, 1, 7, 64, 65, 1000}) {
      if (family.unmetSupport(y, n) != null) {
        continue;
      }
      double[] gaps = new double[20];
      for (int i = 0; i < gaps.length; i++) {
        double[] p = new double[1 + family.auxiliaries().size()];
        Arrays.setAll(p, j -> j == 0 ? random.uniform(-3, 3) : Math.exp(random.uniform(-1, 5)));
        double expected = reference(family, y, n, p);
        gaps[i] = value(family, y, n, p) - expected;
        assertThat(gaps[i])
            .as("y %d at %s", y, Arrays.toString(p))
            .isCloseTo(gaps[0], within(1e-8));
        GradientCheck.require(
            Targets.of(p.length, (q, gradient) -> logDensity(family, y, n, q, gradient)), p);
      }
    }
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
