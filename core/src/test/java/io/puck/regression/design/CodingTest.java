package io.puck.regression.design;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.table.CsvText;
import io.puck.table.Table;
import java.util.List;
import org.junit.jupiter.api.Test;

class CodingTest {
  private static final String FIRST = "1,<18,a,10,true\n";
  private static final String SECOND = "2,18-39,B,9,false\n";
  private static final String THIRD = "3,65+,c,10,true\n";
  private static final String ALL = FIRST + SECOND + THIRD;

  private static Coding coding(String text, Family family, String rows) {
    CsvText data = new CsvText("y,age,f,n,flag\n" + rows);
    Formula formula = Formula.parse(text, data.columns());
    try (Table table = Table.read(data, Calibration.needs(formula, family))) {
      return Coding.of(formula, family, table);
    }
  }

  private static List<String> departures(String formula, Family family, String rows) {
    return coding(formula, family, rows).departuresFrom(coding(formula, family, ALL));
  }

  @Test
  void everyReferenceLevelIsNamed() {
    assertThat(coding("y ~ age * factor(n) + (flag | f)", Family.GAUSSIAN, ALL).notes())
        .containsExactly(
            "The reference level of 'age' is '18-39'.",
            "The reference level of 'n' is '9'.",
            "The reference level of 'flag' is 'FALSE'.");
    assertThat(coding("y ~ 0 + age + f", Family.GAUSSIAN, ALL).notes())
        .containsExactly("The reference level of 'f' is 'a'.");
    assertThat(coding("f ~ 1", Family.of("categorical"), ALL).notes())
        .containsExactly("Each category is compared with 'a'.");
    assertThat(coding("f ~ 1", Family.of("bernoulli"), FIRST + SECOND).notes())
        .containsExactly("'f' is 1 for 'B' and 0 for 'a'.");
  }

  @Test
  void levelsSortAsTheManualSays() {
    List<String> sorted = List.of("(0)", "10+", "9+", "<18", "_x", "a", "A", "á", "B", "c", "~z");
    CsvText data = CsvText.of("y,f", sorted.size(), i -> i + "," + sorted.get(i * 7 % 11));
    Formula formula = Formula.parse("y ~ f", data.columns());
    try (Table table = Table.read(data, Calibration.needs(formula, Family.GAUSSIAN))) {
      assertThat(Coding.of(formula, Family.GAUSSIAN, table).factors()).containsEntry("f", sorted);
    }
  }

  @Test
  void aGroupIsToldWhichLevelsItLacks() {
    assertThat(departures("y ~ f + (1 | age)", Family.GAUSSIAN, FIRST + THIRD))
        .containsExactly("This group has no rows where 'f' is 'B'.");
    assertThat(departures("y ~ 0 + f", Family.GAUSSIAN, SECOND + THIRD))
        .containsExactly("This group has no rows where 'f' is 'a'.");
    assertThat(departures("y ~ 1", Family.of("cumulative"), FIRST + SECOND))
        .containsExactly("This group has no rows where 'y' is '3'.");
    assertThat(departures("y ~ f", Family.GAUSSIAN, ALL)).isEmpty();
  }

  @Test
  void aGroupIsToldOfAnotherReference() {
    for (List<String> warnings :
        List.of(
            departures("y ~ f", Family.GAUSSIAN, SECOND + THIRD),
            departures("y ~ f", Family.GAUSSIAN, SECOND),
            departures("y ~ (f | n)", Family.GAUSSIAN, SECOND + THIRD),
            departures("f ~ 1", Family.of("bernoulli"), SECOND + THIRD),
            departures("f ~ 1", Family.of("categorical"), SECOND + THIRD))) {
      assertThat(warnings).singleElement().asString().contains("reference level is 'B', not 'a'");
    }
  }
}
