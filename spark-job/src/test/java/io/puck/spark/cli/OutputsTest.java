package io.puck.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.diagnostics.Quantiles;
import io.puck.regression.score.Scorer;
import io.puck.spark.Fit;
import io.puck.spark.LocalSpark;
import io.puck.spark.Puck;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands write, and what they never write over. */
class OutputsTest extends SixtyRows {
  private Fitted plain() throws IOException {
    return fitted(save("train/a.csv", csv(0, 60)).getParent(), "y ~ x + g");
  }

  private Dataset<Row> read(String name) {
    SparkSession session = LocalSpark.unsplit();
    session.conf().set("spark.sql.caseSensitive", "true");
    session.conf().set("spark.sql.session.timeZone", "UTC");
    return session.read().parquet(folder.resolve(name).toString());
  }

  @Test
  void unusedTextPassesThroughAsItWas() throws IOException {
    Fitted fit = plain();
    List<String> rows =
        List.of("1,a,NA,1.10,007,+44 20 1234, padded ,5", "2,b,null,2.5,1e3,-3%,@name,");
    Path file =
        save("new.csv", "x,g,country,version,id,phone,note,count\n" + String.join("\n", rows));
    assertThat(predicted(fit, file))
        .zipSatisfy(rows, (line, row) -> assertThat(line).startsWith(row + ","));
    assertThat(predict(fit, file, "typed").code()).isZero();
    assertThat(
            read("typed")
                .drop(Scorer.columns(Quantiles.USUAL).toArray(String[]::new))
                .collectAsList())
        .containsExactly(
            RowFactory.create(1L, "a", "NA", "1.10", "007", "+44 20 1234", " padded ", 5L),
            RowFactory.create(2L, "b", "null", "2.5", "1e3", "-3%", "@name", null));
    assertThat(
            predicted(
                fit,
                save("new.json", "{\"g\":\"a\",\"n\":1.10,\"tags\":[1.0, {\"k\":null}],\"x\":1}")))
        .singleElement()
        .asString()
        .startsWith("a,1.10,\"[1.0,{\"\"k\"\":null}]\",1,");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc"})
  void typedCellsPassThrough(String format) throws IOException {
    Fitted fit = plain();
    Dataset<Row> rows =
        LocalSpark.unsplit()
            .sql(
                """
                select 1.5f x, 'a' g, 7y tiny, 1.10 price, x'00ff' bytes, date'2024-01-31' day,
                  timestamp_ntz'2024-01-31 10:00:00.5' clock, array(1, null) list, map('k', array(2.5d)) map,
                  named_struct('a', true, 'b', array(named_struct('c', 'd'))) struct, cast(null as array<int>) none
                """);
    rows.write().format(format).save(folder.resolve("new").toString());
    rows.createOrReplaceGlobalTempView("typed_cells");
    String expected =
        "1.5,a,7,1.10,AP8=,2024-01-31,2024-01-31 10:00:00.5,\"[1,null]\",\"{\"\"k\"\":[2.5]}\","
            + "\"{\"\"a\"\":true,\"\"b\"\":[{\"\"c\"\":\"\"d\"\"}]}\",,";
    assertThat(predicted(fit, "new")).singleElement().asString().startsWith(expected);
    assertThat(
            puck(
                    "predict",
                    fit.run(),
                    "--table",
                    "global_temp.typed_cells",
                    "--out",
                    folder.resolve("table.csv"))
                .code())
        .isZero();
    assertThat(Files.readAllLines(folder.resolve("table.csv")).get(1)).startsWith(expected);
    assertThat(predict(fit, "new", "typed").err()).doesNotContain("Error");
    Dataset<Row> written =
        read("typed").drop(Scorer.columns(Quantiles.USUAL).toArray(String[]::new));
    assertThat(written.schema().simpleString()).isEqualTo(rows.schema().simpleString());
    assertThat(written.selectExpr("string(struct(*))").first())
        .isEqualTo(rows.selectExpr("string(struct(*))").first());
  }

  @Test
  void whatSparkHasNoTypeForIsKept() throws IOException {
    Path file =
        parquet(
            "new.parquet",
            FIELDS
                + "optional int64 t (TIMESTAMP(NANOS,true)); optional int64 X (INTEGER(64,false));"
                + " optional int64 u (TIMESTAMP(NANOS,true));",
            0,
            1,
            i -> List.of(1.0, 2.0, "a", 1L, -1L, 1000L));
    assertThat(predict(plain(), file, "typed").err()).doesNotContain("Error");
    assertThat(read("typed").selectExpr("t", "string(X)", "unix_micros(u)").first())
        .isEqualTo(RowFactory.create("1970-01-01 00:00:00.000000001Z", "18446744073709551615", 1L));
  }

  private Map<Path, String> contents() throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        contents.put(file, HexFormat.of().formatHex(Files.readAllBytes(file)));
      }
    }
    return contents;
  }

  @Test
  void noCommandWritesOverItsInputOrARun() throws IOException {
    Fitted fit = plain();
    Path run = fit.run();
    Path rows = save("new.csv", "x,g\n1,a\n");
    assertThat(predict(fit, rows, "scored.csv").code()).isZero();
    assertThat(predict(fit, rows, "scored").code()).isZero();
    Path link = Files.createSymbolicLink(folder.resolve("link"), run);
    Map<Path, String> before = contents();
    for (Path out :
        List.of(
            folder.resolve("train/a.csv"),
            folder.resolve("train/more.csv"),
            folder.resolve("train"),
            run,
            run.resolve("draws"),
            link.resolve("draws/more"),
            run.resolve("state/../summary.csv"),
            run.resolve("groups.csv"),
            rows)) {
      assertRefused(puck("loo", run, "--out", out, "--overwrite"), "Give --out another");
      assertRefused(
          puck("predict", run, "--data", rows, "--out", out, "--overwrite"), "Give --out another");
    }
    assertRefused(
        puck("loo", run, "--out", folder.resolve("scored.csv"), "--overwrite"), "would be lost");
    assertRefused(predict(fit, "scored", "scored", "--overwrite"), "which is the input");
    assertRefused(predict(fit, "*.csv", "scored.csv", "--overwrite"), "which is the input");
    assertRefused(puck("export", run, "--out", run.resolve("draws")), "is part of the run");
    assertRefused(
        puck(
            "fit",
            "--data",
            rows,
            "--formula",
            "x ~ 1",
            "--out",
            run.resolve("state"),
            "--overwrite"),
        "is part of the run");
    assertRefused(
        puck(
            "fit",
            "--data",
            link.resolve("draws"),
            "--formula",
            "sigma ~ 1",
            "--out",
            run,
            "--overwrite"),
        "this fit's input");
    assertThatThrownBy(
            () ->
                Puck.formula("sigma ~ 1")
                    .out(run.toString())
                    .overwrite()
                    .fit(Fit.open(LocalSpark.session(), run.toString()).draws()))
        .hasMessageContaining("this fit's input");
    assertThat(contents()).isEqualTo(before);
    for (String out : List.of("scored.csv", "scored", run.getFileName() + "/predictions.csv")) {
      assertThat(predict(fit, rows, out, "--overwrite").code()).isZero();
    }
  }
}
