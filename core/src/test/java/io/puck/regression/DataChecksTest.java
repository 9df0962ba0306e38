package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.model.BadInputException;
import io.puck.table.CsvText;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Data that leave a parameter with nothing to go on. */
class DataChecksTest {
  /** The first two rows have weight 0, and alone have level a, and a far value of u and v. */
  private static final CsvText DATA =
      CsvText.of(
          "x,f,g,w,u,v,c,one,zero,noisy,o",
          600,
          i ->
              Stream.of(
                      (i * 37 % 101) / 10.0,
                      "pqr".charAt(i % 3),
                      i < 2 ? "a" : i % 2 == 0 ? "b" : "c",
                      i < 2 ? 0 : 2,
                      i < 2 ? 9999 : i % 7,
                      i < 2 ? 9 : 4,
                      0.3,
                      1,
                      0,
                      Math.sin(i),
                      i < 2 ? 99 : i % 4 == 0 ? 5 : i % 4)
                  .map(String::valueOf)
                  .collect(Collectors.joining(",")));

  private static List<String> warnings(String formula, String family, String... priors) {
    return Regressions.of(DATA, formula, family, priors).warnings();
  }

  @ParameterizedTest
  @CsvSource({
    "c ~ x,gaussian",
    "c ~ x,student",
    "c ~ x,lognormal",
    "c ~ x,gamma",
    "c ~ x,beta",
    "zero ~ 0 + x,gaussian",
    "c ~ 0 + f + x,gaussian",
    "c ~ 0 + one,gaussian",
    "c ~ x + (1 | f),gaussian",
    "I(c + 1000 * x) ~ offset(1000 * x),gaussian",
    "v | weights(w) ~ x,gaussian"
  })
  void aConstantResponseIsRefusedWhereTheNoiseWouldVanish(String formula, String family) {
    assertThatThrownBy(() -> warnings(formula, family))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("is constant");
  }

  @ParameterizedTest
  @CsvSource({
    "c ~ 0 + x,gaussian",
    "c ~ f + offset(x),gaussian",
    "I(x + 1e-10 * noisy) ~ x,gaussian",
    "v ~ x,gaussian",
    "one ~ x,poisson",
    "one | trials(3) ~ x,binomial",
    "noisy | weights(w) ~ x * f,gaussian"
  })
  void whatHasAPosteriorIsLeftAlone(String formula, String family) {
    assertThat(warnings(formula, family)).isEmpty();
  }

  @Test
  void aConstantResponseFitsUnderAPriorThatKeepsSigmaFromZero() {
    assertThat(warnings("c ~ x", "gaussian", "sigma ~ uniform(1, 2)"))
        .containsExactly("The response c is constant, so only its prior sets sigma.");
    assertThatThrownBy(() -> warnings("c ~ x", "gaussian", "sigma ~ exponential(1)"))
        .hasMessageContaining("is constant");
    assertThat(Regressions.of(new CsvText("y\n3\n"), "y ~ 1", "gaussian").warnings()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          zero ~ x # bernoulli # The response zero is always 0
          one ~ x # bernoulli(probit) # The response one is always 1
          zero ~ x # negbinomial # The response zero is always 0
          I(0.1 * x + 7) ~ x * f # gaussian # The predictors give the response
          exp(x) ~ x # gamma # The predictors give the response
          o ~ x # cumulative # No row has categories 4, 6 to 98 of o, but its largest value, 99,
          o | weights(w) ~ x # cumulative(probit) # any weight has categories 4, 6 to 99 of o
          g | weights(w) ~ x # categorical # No row of any weight has category 'a' of g
          noisy | weights(w) ~ g # gaussian # Collinear columns: b_gb, b_gc.
          noisy | weights(w) ~ v # gaussian # Constant columns: b_v.
          """)
  void whatRestsOnThePriorsIsNamed(String formula, String family, String warning) {
    assertThat(warnings(formula, family)).singleElement().asString().contains(warning);
  }

  @Test
  void aCodeThatMakesTooManyCategoriesIsNamed() {
    assertThatThrownBy(() -> warnings("I(u + 1) ~ x", "cumulative"))
        .hasMessageContaining("has the value 10000.");
  }

  @Test
  void rowsOfWeightZeroLeaveTheDefaultPriorsAsTheyAre() {
    List<String> lines = new ArrayList<>(DATA.text().lines().toList());
    lines.subList(1, 3).clear();
    String formula = "noisy | weights(w) ~ x + u + f + (u | f)";
    assertThat(Regressions.of(DATA, formula, "gaussian").priors())
        .isEqualTo(
            Regressions.of(new CsvText(String.join("\n", lines)), formula, "gaussian").priors());
  }
}
