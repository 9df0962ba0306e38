package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.model.BadInputException;
import io.puck.regression.formula.Formula;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Formulas within the limits on length and terms that could still take long to expand. */
@Timeout(30)
class FormulaExpansionTest {
  private static final List<String> COLUMNS = List.of("y,a,b,c,d,e,f,g,h,i,j,k,l".split(",", -1));

  private static String joined(String format, int count, String operator) {
    return String.join(operator, IntStream.range(0, count).mapToObj(format::formatted).toList());
  }

  static Stream<Named<String>> repetitive() {
    return Stream.of(
        Named.of("powers", ".^10" + "+.^10".repeat(19_000)),
        Named.of("interactions", ".^10" + ":a".repeat(40_000)),
        Named.of("groups", "(.^10|g" + "+g".repeat(40_000) + ")"));
  }

  @ParameterizedTest
  @MethodSource("repetitive")
  void repeatedWorkIsRefusedAtItsPlace(String right) {
    assertThatThrownBy(() -> Formula.parse("y ~ " + right, COLUMNS))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("at character", "terms on the way");
  }

  @Test
  void deeplyNestedGroupsAreRefused() {
    assertThatThrownBy(() -> Formula.checkSyntax("y ~ (1|" + joined("a%d", 15_000, "/") + ")"))
        .hasMessageContainingAll("at character", "terms on the way");
  }

  @Test
  void aLongSumCostsOnlyItsLength() {
    Formula formula = Formula.parse("y ~ .^10" + "+a-b".repeat(24_000), COLUMNS);
    // The subsets of 12 columns, less those of 0, 11 and 12, and less b.
    assertThat(formula.mean().terms()).hasSize(4096 - 1 - 12 - 1 - 1);
    assertThat(formula.predictorColumns()).hasSize(12);
  }

  @Test
  void theMostTermsMayBeWrittenOut() {
    Formula.checkSyntax("y ~ " + joined("a%d", 5000, "+"));
    assertThatThrownBy(() -> Formula.checkSyntax("y ~ " + joined("a%d", 5001, "+")))
        .hasMessageContaining("more than 5000 terms");
  }
}
