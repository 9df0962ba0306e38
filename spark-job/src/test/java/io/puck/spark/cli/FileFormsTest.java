package io.puck.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.puck.spark.ParquetFiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One file, as other programs write it, gives all of its rows. */
class FileFormsTest extends SixtyRows {
  private static String array(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(i -> json(i, g(i)))
        .collect(Collectors.joining(",\n", "[", "]"));
  }

  private static String members(String open, IntFunction<String> member, String close) {
    return IntStream.range(0, 60).mapToObj(member).collect(Collectors.joining(",", open, close));
  }

  private static String byColumn(String open, IntFunction<String> key, String close) {
    return "{\"y\":"
        + members(open, i -> key.apply(i) + y(i), close)
        + ",\"x\":"
        + members(open, i -> key.apply(i) + x(i), close)
        + ",\"g\":"
        + members(open, i -> key.apply(i) + '"' + g(i) + '"', close)
        + "}";
  }

  static Stream<Arguments> forms() {
    return Stream.of(
        Arguments.of("two JSON arrays", array(0, 30) + "\n" + array(30, 60)),
        Arguments.of(
            "JSON objects on one line", lines(0, 60, i -> json(i, g(i))).replace("\n", "")),
        Arguments.of(
            "indented JSON objects",
            lines(0, 60, i -> json(i, g(i)).replace(",", ",\n          "))),
        Arguments.of("pandas' JSON", byColumn("{", i -> "\"" + i + "\":", "}")),
        Arguments.of("an array for each column", byColumn("[", i -> "", "]")),
        Arguments.of(
            "pandas' JSON by index", members("{", i -> "\"" + i + "\":" + json(i, g(i)), "}")),
        Arguments.of(
            "pandas' split JSON",
            members(
                "{\"columns\":[\"y\",\"x\",\"g\"],\"data\":[",
                i -> "[" + y(i) + "," + x(i) + ",\"" + g(i) + "\"]",
                "]}")),
        Arguments.of(
            "R's write.table",
            "\"y\" \"x\" \"g\"\n"
                + lines(
                    0,
                    60,
                    i -> "\"" + (2 * i + 1) + "\" " + y(i) + " " + x(i) + " \"" + g(i) + "\"")),
        Arguments.of(
            "the same with tabs and no quotes",
            "y\tx\tg\n" + lines(0, 60, i -> i + 1 + "\t" + y(i) + "\t" + x(i) + "\t" + g(i))),
        Arguments.of(
            "Spark's escapes",
            "y,x,note,g\n"
                + lines(0, 60, i -> y(i) + "," + x(i) + ",\"a \\\"b\\\", c\\\\\"," + g(i))),
        Arguments.of(
            "characters that readers use as marks",
            "y,x,g,note\n" + lines(0, 60, i -> y(i) + "," + x(i) + "," + g(i) + ",\uFFFD\uFFFF")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void givesEveryRow(String name, String text) throws IOException {
    assertAllRows(save("data", text));
  }

  @Test
  void nothingAfterAJsonValueIsIgnored() throws IOException {
    assertRefused(
        attempt(save("a.json", array(0, 30) + "\n,\n" + array(30, 60)), "y ~ x").result(),
        "a.json, line 31");
    assertRefused(
        attempt(save("b.json", array(0, 60) + "\n7"), "y ~ x").result(), "b.json, line 61");
  }

  private static byte[] compress(String text, String format)
      throws IOException, CompressorException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(format, bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gz", "zstd", "bzip2", "xz"})
  void compressedPartsAreAllReadAndATornOneIsNamed(String format)
      throws IOException, CompressorException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.write(compress(csv(0, 30), format));
    joined.write(compress(csv(30, 60).replace("y,x,g\n", ""), format));
    assertAllRows(save("a.csv." + format.replace("zstd", "zst"), joined.toByteArray()));
    assertRefused(
        attempt(save("torn", Arrays.copyOf(joined.toByteArray(), joined.size() - 30)), "y ~ x")
            .result(),
        "torn is compressed, but is cut short");
  }

  @Test
  void textIsDecodedAlikeInEveryFormat() throws IOException {
    assertThat(fitted(save("a.csv", csv("a", "b", "caf\uFFFD")), "y ~ g").result().out())
        .contains("b_gcaf\uFFFD");
    Path cyrillic =
        save(
            "a.jsonl",
            lines(0, 60, i -> json(i, i % 2 == 0 ? "Казань" : "Москва"))
                .getBytes(Charset.forName("windows-1251")));
    assertRefused(
        attempt(cyrillic, "y ~ x + g").result(),
        "row 1 (line 1): column 'g' is not in an encoding");
    assertThat(fitted(cyrillic, "y ~ x + g", "--encoding", "windows-1251").result().out())
        .contains("b_gМосква");
  }

  @Test
  void strayQuotesThatSwallowRowsAreNamed() throws IOException {
    Path reviews =
        save(
            "reviews.tsv",
            "y\tx\tg\treview\n"
                + lines(
                    0,
                    60,
                    i ->
                        y(i)
                            + "\t"
                            + x(i)
                            + "\t"
                            + g(i)
                            + "\t"
                            + (i == 10 ? "\"great" : i == 25 ? "a good 5\"" : "fine")));
    assertThat(fitted(reviews, "y ~ x + g").result().err())
        .contains("row 11 (line 12): a cell in quotes runs over the next 15 lines", "--quote none");
    assertAllRows(reviews, "--quote", "none");
  }

  @Test
  void anUnusedColumnCannotBreakARead() throws IOException {
    assertAllRows(
        parquet(
            "a.parquet",
            FIELDS
                + "optional int64 t (TIMESTAMP(NANOS,false)); optional int64 X; optional int64"
                + " clock (TIME(MICROS,false));",
            0,
            60,
            i -> List.of(y(i), x(i), g(i), 1L, 2L, 3L)));
  }

  @Test
  void aDotLeavesOutRowNames() throws IOException {
    Path indexed =
        ParquetFiles.write(
            folder.resolve("a.parquet"),
            FIELDS + "optional int64 __index_level_0__; optional int64 id;",
            Map.of("pandas", "{\"index_columns\":[\"__index_level_0__\",\"id\"]}"),
            IntStream.range(0, 60)
                .mapToObj(i -> List.of(y(i), x(i), g(i), (long) i, (long) i * i)));
    Path numbered =
        save("a.csv", ",y,x,g\n" + lines(0, 60, i -> i + "," + y(i) + "," + x(i) + "," + g(i)));
    for (Path file : List.of(indexed, numbered)) {
      assertThat(fitted(file, "y ~ .").data().path("columns").toString())
          .isEqualTo("[\"y\",\"x\",\"g\"]");
    }
    assertThat(fitted(indexed, "y ~ . + id").result().out()).contains("b_id");
  }
}
