package io.puck.regression.prior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.model.BadInputException;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.CauchyDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LaplaceDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.LogisticDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class PriorTest {
  private static Arguments pair(String text, DoubleUnaryOperator reference) {
    return Arguments.of(text, reference);
  }

  static Stream<Arguments> priors() {
    return Stream.of(
        pair("normal(1, 2)", NormalDistribution.of(1, 2)::logDensity),
        pair("student_t(3, 1, 2)", x -> TDistribution.of(3).logDensity((x - 1) / 2)),
        pair("cauchy(1, 2)", CauchyDistribution.of(1, 2)::logDensity),
        pair("double_exponential(1, 2)", LaplaceDistribution.of(1, 2)::logDensity),
        pair("logistic(1, 2)", LogisticDistribution.of(1, 2)::logDensity),
        pair("exponential(4)", ExponentialDistribution.of(0.25)::logDensity),
        pair("gamma(3, 4)", GammaDistribution.of(3, 0.25)::logDensity),
        pair(
            "inv_gamma(3, 4)",
            x -> GammaDistribution.of(3, 0.25).logDensity(1 / x) - 2 * Math.log(x)),
        pair("lognormal(1, 2)", LogNormalDistribution.of(1, 2)::logDensity),
        pair("uniform(0, 9)", x -> 0));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("priors")
  void densityAndSlopeMatchCommonsStatistics(String text, DoubleUnaryOperator reference) {
    Prior prior = new PriorStatements(List.of("b~" + text)).find("b_x", "b").orElseThrow();
    assertThat(prior.label()).isEqualTo(text);
    for (double x : new double[] {0.3, 1.7, 8}) {
      assertThat(prior.logDensity(x) - prior.logDensity(2))
          .isCloseTo(reference.applyAsDouble(x) - reference.applyAsDouble(2), within(1e-12));
      assertThat(prior.slope(x))
          .isCloseTo(
              (reference.applyAsDouble(x + 1e-6) - reference.applyAsDouble(x - 1e-6)) / 2e-6,
              within(1e-7));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          normal(0, 1) | write it like
          b ~ norml(0, 1) | Did you mean 'normal'?
          b ~ normal(0) | normal(location, scale)
          b ~ normal(0, 0) | its scale must be a finite number above 0
          b ~ normal(zero, 1) | its location must be a finite number
          b ~ uniform(2, 1) | must be below
          """)
  void badStatementsAreExplained(String statement, String message) {
    assertThatThrownBy(() -> new PriorStatements(List.of(statement)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
