package io.puck.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.model.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However the rows are stored and split, the draws are the same to the last bit. */
class InputTest {
  private static final Puck PUCK =
      Puck.formula("body_mass_g ~ poly(flipper_length_mm, 2) + species + sex")
          .seed(1)
          .chains(1)
          .warmup(30)
          .draws(10)
          .quiet();

  private static List<Row> expected;
  private static String text;
  @TempDir Path folder;

  @BeforeAll
  static void fitTheCleanTable() throws IOException {
    expected = PUCK.fit(LocalSpark.penguins().coalesce(1)).draws().collectAsList();
    text = Files.readString(Path.of(LocalSpark.PENGUINS));
  }

  private static List<Row> draws(Object path) {
    return PUCK.fit(LocalSpark.session(), path.toString()).draws().collectAsList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "orc", "json", "csv"})
  void everyFormat(String format) {
    Path path = folder.resolve("my data");
    LocalSpark.penguins().write().option("header", true).format(format).save(path.toString());
    assertThat(draws(path)).isEqualTo(expected);
    assertThat(draws(path + "/part-*")).isEqualTo(expected);
  }

  @Test
  void aDataFrameOfStrings() {
    assertThat(
            PUCK.fit(LocalSpark.session().read().option("header", true).csv(LocalSpark.PENGUINS))
                .draws()
                .collectAsList())
        .isEqualTo(expected);
  }

  @Test
  void textAsItMayBeSaved() throws IOException {
    assertThat(
            draws(
                Files.writeString(
                    folder.resolve("bom [1].csv"),
                    "\uFEFF" + text.replace("\n", "\r\n").replace(',', ';'))))
        .isEqualTo(expected);
    assertThat(
            draws(
                Files.writeString(
                    folder.resolve("wide.txt"), text.replace(',', '\t'), StandardCharsets.UTF_16)))
        .isEqualTo(expected);
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("a.csv.gz")))) {
      out.write(text.getBytes(UTF_8));
    }
    assertThat(draws(folder.resolve("a.csv.gz"))).isEqualTo(expected);
  }

  @Test
  void quotedLineBreaksThatLookLikeRowsAndCrossSplits() throws IOException {
    String note = ",\"" + "1,2,Adelie,male,x\n".repeat(9) + "\"\n";
    assertThat(draws(Files.writeString(folder.resolve("notes.csv"), text.replace("\n", note))))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "csv"})
  void folderNamesAreColumns(String format) {
    LocalSpark.penguins()
        .coalesce(1)
        .write()
        .option("header", true)
        .partitionBy("species")
        .format(format)
        .save(folder.resolve("by").toString());
    assertThat(PUCK.fit(LocalSpark.session(), folder.resolve("by").toString()).table())
        .contains("b_speciesChinstrap", "b_speciesGentoo");
  }

  @Test
  void faultsNameTheirFileAndLineInAnySplit() throws IOException {
    Path stray =
        Files.writeString(
            folder.resolve("stray.csv"), text.replace("\n", "\r\n") + "\r\n4k,200,Adelie,male\r\n");
    assertThatThrownBy(() -> draws(stray))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(stray + ", row 345 (line 347)", "'4k'");
    Path json = Files.writeString(folder.resolve("a.json"), "{\"a\": 1}\n{\"a\": \n");
    assertThatThrownBy(() -> draws(json))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("a.json, line 2");
    Path torn =
        Files.write(folder.resolve("torn.parquet"), "PAR1\0\0\0\0\0\0\0\0\0\0\0\0".getBytes(UTF_8));
    assertThatThrownBy(() -> draws(torn))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("torn.parquet");
    assertThatThrownBy(() -> draws(folder.resolve("none.csv")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("There is no file at");
    Files.writeString(folder.resolve("t.csv"), "other\n1\n");
    assertThatThrownBy(() -> draws(folder + "/*.csv"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("t.csv has no column");
  }
}
