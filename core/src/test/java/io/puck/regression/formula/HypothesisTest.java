package io.puck.regression.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.diagnostics.Quantiles;
import io.puck.model.BadInputException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HypothesisTest {
  private static final Map<String, double[]> DRAWS =
      Map.of(
          "b_x", new double[] {1, 2, 3, 4},
          "b_x:z", new double[] {2, 1, 1, 1},
          "b_fa-b", new double[] {5, 5, 5, 5},
          "b_fa", new double[] {7, 7, 7, 7},
          "r_g[St.Paul's,Intercept]", new double[] {0, 0, 0, 8},
          "theta[1,2]", new double[] {-1, 1, 1, 1});

  private static double[] answer(String text) {
    Hypothesis hypothesis = new Hypothesis(text, DRAWS.keySet());
    return hypothesis.answer(
        hypothesis.variables().stream().map(DRAWS::get).toArray(double[][]::new),
        Quantiles.of(0.5));
  }

  @Test
  void aComparisonHasItsDifferenceAndItsProbability() {
    assertThat(answer("x > x:z"))
        .containsExactly(new double[] {1.25, Math.sqrt(8.75 / 3), 1.5, 0.75, 3}, within(1e-12));
    assertThat(answer("b_x < 9")[4]).isInfinite();
  }

  @Test
  void anExpressionOrAnEquationHasNoProbability() {
    assertThat(answer("b_x = 2 * theta[1, 2]")).startsWith(1.5).endsWith(Double.NaN, Double.NaN);
    assertThat(answer("plogis(log(b_x))")[0])
        .isCloseTo((1 / 2.0 + 2 / 3.0 + 3 / 4.0 + 4 / 5.0) / 4, within(1e-12));
  }

  @Test
  void aJointClaimHasOnlyItsProbability() {
    assertThat(answer("x > 1 & theta[1,2] > 0 & !(x == 4)"))
        .containsExactly(Double.NaN, Double.NaN, Double.NaN, 0.5, 1);
  }

  @Test
  void namesMayHoldAnySymbols() {
    assertThat(answer("r_g[St.Paul's,Intercept]/2")[0]).isEqualTo(1);
    assertThat(answer("b_fa-b")[0]).isEqualTo(5);
    assertThat(answer("b_fa-b_x")[0]).isEqualTo(4.5);
    assertThat(answer("`b_x:z`")[0]).isEqualTo(1.25);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '#',
      value = {
        "b_y > 0; no variable 'b_y'. Did you mean 'b_x'?",
        "theta[3,2]; no variable 'theta[3,2]'",
        "b_x >; expected a variable, but the hypothesis ends",
        "b_x > 0 > 1; expected an operator",
        "scale(b_x); unknown function 'scale'",
        "b_x == 'a'; text in quotes",
        "1 > 0; names no variable",
        "log(theta[1,2]) > 0; undefined or infinite under 1 of the 4 draws"
      })
  void whatIsWrongIsNamed(String text, String message) {
    assertThatThrownBy(() -> answer(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
