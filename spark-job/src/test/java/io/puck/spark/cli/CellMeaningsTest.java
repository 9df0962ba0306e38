package io.puck.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.spark.Fit;
import io.puck.spark.LocalSpark;
import io.puck.spark.Puck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Levels, missing values and dates mean the same in any source, and at the fit as afterwards. */
class CellMeaningsTest extends SixtyRows {
  private static final LocalDate START = LocalDate.of(2024, 1, 1);

  private static String figures(String line) {
    return line.replaceFirst(".*?((,[^,]*){6})$", "$1");
  }

  @Test
  void aLevelIsItsText() throws IOException {
    Path versions = save("a.csv", csv("1.1", "1.10", "2"));
    assertThat(fitted(versions, "y ~ x + factor(g)").result())
        .satisfies(result -> assertThat(result.out()).contains("b_factorg1.10", "b_factorg2"))
        .satisfies(
            result ->
                assertThat(result.err()).contains("'1.1' and '1.10', which are equal as numbers"));
    Path ids = save("a.json", lines(0, 60, i -> json(i, List.of("007", "7", "8").get(i % 3))));
    assertThat(fitted(ids, "y ~ x + (1 | g)").result())
        .satisfies(
            result -> assertThat(result.out()).contains("r_g[007,Intercept]", "r_g[7,Intercept]"))
        .satisfies(
            result ->
                assertThat(result.err()).contains("'007' and '7', which are equal as numbers"));
    Fitted groups = fitted(ids, "y ~ x", "--by", "g");
    assertThat(groups.result().err()).contains("equal as numbers");
    assertThat(Files.readAllLines(groups.run().resolve("groups.csv")))
        .anyMatch(line -> line.startsWith("007,20,"))
        .anyMatch(line -> line.startsWith("7,20,"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"y ~ x + factor(g)", "y ~ x + (1 | g)"})
  void predictMatchesByTextAndThenByNumber(String formula) throws IOException {
    Fitted fit = fitted(save("a.csv", csv("007", "7", "8")), formula);
    List<String> rows =
        predicted(fit, save("new.csv", "x,g\n1,007\n1,7\n1,8\n1,8.0\n")).stream()
            .map(CellMeaningsTest::figures)
            .toList();
    assertThat(rows.subList(0, 3)).doesNotHaveDuplicates();
    assertThat(rows.get(3)).isEqualTo(rows.get(2));
    assertRefused(predict(fit, save("unclear.csv", "x,g\n1,7.0\n"), "out.csv"), "row 1 (line 2)");
  }

  @Test
  void codesAreDoubtedAsNumbersAndKeepTheirZeros() throws IOException {
    Path padded = save("a.csv", csv("02134", "10001", "60601"));
    Path typed = parquet("a.parquet", FIELDS, 0, 60, i -> List.of(y(i), x(i), "1000" + i % 3));
    for (Path file : List.of(padded, typed)) {
      assertThat(fitted(file, "y ~ x + g").result().err()).contains("write factor(g)");
    }
    Result result = fitted(padded, "y ~ 0 + factor(g)").result();
    assertThat(result.out()).contains("b_factorg02134");
    assertThat(result.err()).doesNotContain("write factor(g)");
  }

  @Test
  void theTextNaIsNamedAndCanBeAValue() throws IOException {
    Path file =
        parquet(
            "a.parquet",
            FIELDS,
            0,
            60,
            i -> List.of(y(i), x(i), List.of("DE", "NA", "ZA").get(i % 3)));
    assertThat(fitted(file, "y ~ x + g").result().err())
        .contains("Dropped 20 of 60", "the text 'NA' was taken as missing", "--missing ''");
    Fitted fit = fitted(file, "y ~ x + g", "--missing", "");
    assertThat(fit.data().path("rows").asInt()).isEqualTo(60);
    assertThat(predicted(fit, file)).noneMatch(line -> line.endsWith(","));
    assertThat(puck("loo", fit.run()).code()).isZero();
    assertThat(
            Puck.formula("y ~ g")
                .missing()
                .draws(10)
                .quiet()
                .fit(LocalSpark.session().read().parquet(file.toString()))
                .table())
        .contains("b_gNA");
  }

  @ParameterizedTest
  @ValueSource(strings = {"#N/A", ".", "\\N"})
  void otherProgramsMarksAreDoubtedAndCanBeListed(String mark) throws IOException {
    Path file = save("a.csv", csv(0, 60) + "1,2," + mark + "\n3,-99.0,a\n");
    assertThat(fitted(file, "y ~ x + g").result().err())
        .contains("has the level '" + mark + "'", "--missing");
    assertThat(fitted(file, "y ~ x + g", "--missing", mark + ",-99").result().err())
        .contains("Dropped 2 of 62 rows");
  }

  @Test
  void datesAreDaysWhetherTypedOrRead() throws IOException {
    IntFunction<LocalDate> day = i -> START.plusDays(i % 7 * 9L);
    Path text =
        save(
            "a.csv",
            "y,t,d,n\n"
                + lines(
                    0,
                    60,
                    i ->
                        y(i)
                            + ","
                            + day.apply(i)
                            + ","
                            + day.apply(i).format(DateTimeFormatter.ofPattern("d/M/yyyy"))
                            + ","
                            + day.apply(i).toEpochDay()));
    Path typed =
        parquet(
            "a.parquet",
            "optional double y; optional int32 t (DATE);",
            0,
            60,
            i -> List.of(y(i), (int) day.apply(i).toEpochDay()));
    assertThat(fitted(text, "y ~ t").result().err())
        .contains("write as.Date(t), which is days since 1970");
    assertRefused(
        attempt(text, "y ~ as.Date(d)").result(),
        "row 1 (line 2): as.Date(d) is undefined (d = 1/1/2024)");
    List<String> expected =
        predicted(fitted(text, "y ~ n"), text).stream().map(CellMeaningsTest::figures).toList();
    for (Fitted fit : List.of(fitted(text, "y ~ as.Date(t)"), fitted(typed, "y ~ t"))) {
      for (Path rows : List.of(text, typed)) {
        assertThat(predicted(fit, rows).stream().map(CellMeaningsTest::figures))
            .isEqualTo(expected);
      }
    }
    assertThat(
            predicted(fitted(text, "y ~ as.Date(d, '%d/%m/%Y')"), text).stream()
                .map(CellMeaningsTest::figures))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"y ~ (1 | t)", "y ~ t"})
  void aTimestampIsTheSameInEveryZone(String formula) throws IOException {
    Path file =
        parquet(
            "a.parquet",
            "optional double y; optional int64 t (TIMESTAMP(MICROS,true));",
            0,
            60,
            i -> List.of(y(i), 1_700_000_000_500_000L + i % 3 * 3_600_000_000L));
    Function<String, Dataset<Row>> in =
        zone -> {
          SparkSession session = LocalSpark.unsplit();
          session.conf().set("spark.sql.session.timeZone", zone);
          return session.read().parquet(file.toString());
        };
    Puck puck = Puck.formula(formula).seed(1).chains(1).draws(30).quiet();
    Fit fit = puck.fit(in.apply("Asia/Tokyo"));
    assertThat(fit.table()).isEqualTo(puck.fit(LocalSpark.session(), file.toString()).table());
    assertThat(fit.predict(in.apply("America/New_York")).collectAsList())
        .isEqualTo(fit.predict(in.apply("Asia/Tokyo")).collectAsList());
  }

  @Test
  void aRowOfTotalsIsNamed() throws IOException {
    double total = IntStream.range(0, 60).mapToDouble(SixtyRows::y).sum();
    Path file = save("a.csv", csv(0, 60) + Math.round(total * 10) / 10.0 + ",1,Total\n");
    assertThat(fitted(file, "y ~ x").result().err())
        .contains("row 61 (line 62): this looks like a row of totals");
    assertThat(fitted(save("b.csv", csv(0, 60)), "y ~ x").result().err()).doesNotContain("totals");
  }
}
