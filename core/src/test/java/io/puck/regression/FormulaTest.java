package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.regression.formula.Formula;
import io.puck.table.CsvText;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Names and values expected here are those of R's model.matrix, renamed by brms. */
class FormulaTest {
  private static final CsvText DATA =
      new CsvText(
          "y,x,f,g,z\n1,1,a,u,2\n0,2,b,u,3\n3,4,c,u,5\n2,7,a,v,7\n5,11,b,v,1\n4,16,c,v,9\n");

  private static List<String> coefficients(CsvText data, String formula) {
    return Regressions.of(data, formula, "poisson").posterior().newTarget().outputNames().stream()
        .map(name -> name.substring(2))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 | Intercept
          f+x+f:x | Intercept fb fc x fb:x fc:x
          0+f | fa fb fc
          0+f+g | fa fb fc gv
          x:f | Intercept x:fa x:fb x:fc
          f:g | Intercept fa:gu fb:gu fc:gu fa:gv fb:gv fc:gv
          f/g | Intercept fb fc fa:gv fb:gv fc:gv
          f*g-g | Intercept fb fc fa:gv fb:gv fc:gv
          0+x:f+g | gu gv x:fa x:fb x:fc
          (f+g+x)^2 | Intercept fb fc gv x fb:gv fc:gv fb:x fc:x gv:x
          poly(x,2)*g | Intercept polyx21 polyx22 gv polyx21:gv polyx22:gv
          g+f:x+z | Intercept gv z fa:x fb:x fc:x
          f*x-1 | fa fb fc x fb:x fc:x
          x+z/f | Intercept x z z:fb z:fc
          . - f | Intercept x gv z
          -1 + x + offset(log(z)) | x
          scale(x) + I(x^2) + log(x + 0.50) | Intercept scalex IxE2 logxP0.5
          I(x/2 + 1e-3*x - 100000) | Intercept IxD2P0.001MUxM1eP05
          factor(z) | Intercept factorz2 factorz3 factorz5 factorz7 factorz9
          """)
  void termsExpandAsInR(String right, String names) {
    assertThat(coefficients(DATA, "y ~ " + right)).containsExactly(names.split(" "));
  }

  @Test
  void backQuotesAllowAnyName() {
    assertThat(
            coefficients(
                new CsvText("my y,âge (a),l\n1,2,TRUE\n2,5,FALSE\n3,3,TRUE\n"),
                "`my y` ~ `âge (a)` + l"))
        .containsExactly("Intercept", "âgea", "lTRUE");
  }

  private static double firstCell(CsvText data, String right, int column) {
    return Regressions.of(data, "y ~ 0 + " + right, "gaussian")
        .design()
        .blocks[0]
        .x[column * Kernel.ROWS];
  }

  @Test
  void functionsHaveTheValuesOfR() {
    assertThat(firstCell(DATA, "poly(x, 2)", 0)).isCloseTo(-0.451622302330945, within(1e-14));
    assertThat(firstCell(DATA, "poly(x + 1e9, degree = 2)", 1))
        .isCloseTo(0.442497678868710, within(1e-7));
    assertThat(firstCell(DATA, "scale(x)", 0)).isCloseTo(-1.00985816816696, within(1e-14));
    assertThat(firstCell(DATA, "I(scale(scale(x))^2)", 0))
        .isCloseTo(1.00985816816696 * 1.00985816816696, within(1e-13));
    assertThat(firstCell(DATA, "I(-z^2 + 2^-1 * sqrt(exp(2 * log(z))) - 8/2/2)", 0))
        .isCloseTo(-5, within(1e-14));
  }

  @Test
  void scaleUsesRowsThatLackTheResponseAsBrmsDoes() {
    CsvText data = CsvText.of("y,x", 12, i -> i == 0 ? "NA,100" : "1," + i);
    assertThat(firstCell(data, "scale(x)", 0)).isCloseTo(-0.4697568, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          y ~ x + # 8 # the formula ends
          y ~ x z # 7 # expected an operator
          y x # 3 # expected '~'
          y ~ x + (z # 11 # expected ')'
          y ~ x + zz # 9 # no column 'zz'. Did you mean 'z'?
          y ~ sin(x) # 5 # unknown function 'sin'
          y ~ x^2 # 6 # write I(x^2)
          y ~ 2*x # 5 # inside I()
          y ~ `x # 5 # never closed

          y ~ y # 5 # cannot also be a predictor
          y ~ x:offset(z) # 6 # cannot be part of an interaction
          y ~ log(poly(x, 2)) # 9 # must be a term
          y ~ poly(x, 0) # 13 # a degree from 1 to 20
          y | sd(x) ~ z # 5 # trials(), weights(), se(), cens() or trunc()
          """)
  void errorsPointAtTheirCause(String formula, int character, String message) {
    assertThatThrownBy(() -> Formula.parse(formula, DATA.columns()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message)
        .hasMessageEndingWith("\n  " + formula + "\n  " + " ".repeat(character - 1) + "^");
  }

  @Test
  @Timeout(10)
  void hugeFormulasAreRefusedQuickly() {
    String product = IntStream.range(0, 40).mapToObj(i -> "x" + i).collect(Collectors.joining("*"));
    for (String right :
        List.of(
            "(".repeat(20_000) + "x",
            "I(" + "-".repeat(20_000) + "x)",
            "I(x" + "+x".repeat(20_000) + ")",
            product,
            "x+".repeat(60_000))) {
      assertThatThrownBy(() -> Formula.checkSyntax("y ~ " + right))
          .isInstanceOf(BadInputException.class);
    }
  }

  @Test
  void mutatedFormulasGiveAModelOrAClearError() {
    RandomStream random = RandomStream.of(5, 1);
    String[] pieces =
        "x z f g y . 0 1 2 + - * : / ^ ( ) , | ~ ` log( I( scale( poly( factor( offset( weights( trials("
            .split(" ", -1);
    int built = 0;
    for (int round = 0; round < 5000; round++) {
      StringBuilder formula =
          new StringBuilder(
              round % 2 == 0 ? "y ~ x * f + log(z)" : "y | weights(z) ~ poly(x, 2) + g/f");
      for (int edits = 1 + random.below(3); edits > 0; edits--) {
        int at = random.below(formula.length());
        formula.replace(at, at + random.below(2), pieces[random.below(pieces.length)]);
      }
      try {
        coefficients(DATA, formula.toString());
        built++;
      } catch (BadInputException e) {
        assertThat(e.getMessage()).isNotBlank();
      }
    }
    assertThat(built).isGreaterThan(50);
  }
}
