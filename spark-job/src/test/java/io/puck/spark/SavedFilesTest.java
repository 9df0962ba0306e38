package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.model.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Files as people save them give the draws of the clean one, or are refused with the option that
 * settles them.
 */
class SavedFilesTest {
  private static final Puck PUCK =
      Puck.formula("won ~ `größe cm` + dose.mg + café")
          .family("bernoulli")
          .seed(1)
          .chains(1)
          .draws(10)
          .quiet();
  private static final String HEADER = "won,größe cm,dose.mg,café";
  private static final String CLEAN =
      IntStream.range(0, 300)
          .mapToObj(
              i ->
                  i * i % 7 / 3
                      + ","
                      + (150 + i % 41)
                      + "."
                      + i % 10
                      + ","
                      + (i == 5 ? "NA" : 1000 + 7 * i)
                      + ","
                      + List.of("crème", "noir", "à l’eau").get(i % 3))
          .collect(Collectors.joining("\n", HEADER + "\n", "\n"));
  private static final String EUROPEAN =
      CLEAN.replace(',', ';').replaceAll("(\\d)\\.(\\d)", "$1,$2");

  private static List<Row> expected;

  @TempDir Path folder;

  @BeforeAll
  static void fitTheCleanFile(@TempDir Path clean) throws IOException {
    expected =
        fit(PUCK, Files.writeString(clean.resolve("clean.csv"), CLEAN)).draws().collectAsList();
  }

  private static Fit fit(Puck puck, Path file) {
    return puck.fit(LocalSpark.session(), file.toString());
  }

  private Path save(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("saved file.txt"), bytes);
  }

  private static byte[] bytes(String text, String charset) {
    return text.getBytes(Charset.forName(charset));
  }

  private static Arguments form(String name, String text) {
    return Arguments.of(name, bytes(text, "UTF-8"));
  }

  private static byte[] gzip(byte[] plain) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(plain);
    }
    return packed.toByteArray();
  }

  private static String json(String between) {
    return CLEAN
        .lines()
        .skip(1)
        .map(
            line ->
                line.replace("NA", "null")
                    .replaceFirst(
                        "(.*),(.*),(.*),(.*)",
                        "{\"won\":$1,\"größe cm\":$2,\"dose.mg\":$3,\"café\":\"$4\"}"))
        .collect(Collectors.joining(between));
  }

  static Stream<Arguments> forms() throws IOException {
    return Stream.of(
        form("a byte-order mark", "\uFEFF" + CLEAN),
        Arguments.of("UTF-16", bytes(CLEAN.replace(',', '\t'), "x-UTF-16LE-BOM")),
        Arguments.of("UTF-16 with no mark", bytes(CLEAN, "UTF-16BE")),
        Arguments.of("Windows-1252", bytes(CLEAN, "windows-1252")),
        form("decomposed accents", Normalizer.normalize(CLEAN, Normalizer.Form.NFD)),
        form("semicolons", CLEAN.replace(',', ';')),
        form("pipes", CLEAN.replace(',', '|')),
        form("decimal commas", EUROPEAN),
        form("decimal commas in quotes", CLEAN.replaceAll("(\\d+)\\.(\\d)", "\"$1,$2\"")),
        form("CRLF", CLEAN.replace("\n", "\r\n")),
        form("CR", CLEAN.replace('\n', '\r')),
        form("quoted line breaks", CLEAN.replace("\n", ",\"a\r\nb\"\n")),
        form("blank rows", "\n,,,\n" + CLEAN.replace("noir\n", "noir\n\n,,,\n")),
        form("a title", "Trial 7, all sites\nExported 2026-01-31\n\n" + CLEAN),
        form("a title in a spreadsheet's row", "Trial 7,,,\n,,,\n" + CLEAN),
        form("Excel's own first line", "sep=;\n" + EUROPEAN),
        form("spaces", CLEAN.replace(",", " , ").replace("\n", " \n ")),
        form("NaN", CLEAN.replace("NA", "NaN")),
        form("null", CLEAN.replace("NA", "null")),
        form("an empty cell", CLEAN.replace("NA", "")),
        form("TRUE", CLEAN.replace("\n1,", "\nTRUE,").replace("\n0,", "\nfalse,")),
        form("yes", CLEAN.replace("\n1,", "\nyes,").replace("\n0,", "\nno,")),
        Arguments.of("gzip under a plain name", gzip(bytes(CLEAN, "UTF-8"))),
        Arguments.of(
            "all at once",
            gzip(bytes(("Étude;;;\n" + EUROPEAN).replace("\n", "\r\n"), "windows-1252"))),
        Arguments.of("JSON lines in UTF-16", bytes(json("\r\n"), "x-UTF-16LE-BOM")),
        Arguments.of(
            "a JSON array in Windows-1252", bytes("[" + json(",\r\n") + "]", "windows-1252")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("forms")
  void givesTheDrawsOfTheCleanFile(String name, byte[] content) throws IOException {
    Fit fit = fit(PUCK, save(content));
    assertThat(fit.draws().collectAsList()).isEqualTo(expected);
    assertThat(fit.table()).contains("b_cafécrème");
  }

  static Stream<Arguments> doubts() {
    String grouped = "(?<=[,;])([123])(\\d{3})(?=[,;])";
    return Stream.of(
        Arguments.of(
            CLEAN.replaceAll(grouped, "\"$1,$2\""), "holds the text '1,000'", "decimal", "point"),
        Arguments.of(
            EUROPEAN.replaceAll(grouped, "$1.$2"),
            "row 1 (line 2): column 'dose.mg' holds '1.000'",
            "decimal",
            "comma"),
        Arguments.of(
            CLEAN.replaceAll("(?m)(?<=café|noir)$", ",note"),
            "row 1 (line 2): found 4 fields",
            "ragged",
            "fill"),
        Arguments.of(
            EUROPEAN.replaceAll(grouped, "$1\u00a0$2"), "looks numeric", "decimal", "comma"),
        Arguments.of(
            CLEAN + "Total: 300\n", "row 301 (line 302): found 1 fields", "ragged", "drop"),
        Arguments.of(CLEAN.replace("\n", ",won\n"), "2 columns named 'won'", "duplicates", "first"),
        Arguments.of("a,title,just as,wide\n" + CLEAN, "no column", "skip", "1"),
        Arguments.of(CLEAN.replace(',', ':'), "no column", "separator", ":"));
  }

  @ParameterizedTest(name = "--{2} {3}")
  @MethodSource("doubts")
  void isRefusedUntilAnOptionSettlesIt(String text, String cause, String option, String value)
      throws IOException {
    Path file = save(bytes(text, "UTF-8"));
    assertThatThrownBy(() -> fit(PUCK, file))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(cause, "--" + option);
    assertThat(fit(PUCK.csv(option, value), file).draws().collectAsList()).isEqualTo(expected);
  }

  @Test
  void anotherCodePageIsNamedAndALateAccentIsFound() throws IOException {
    Puck puck = Puck.formula("y ~ g").draws(10).quiet();
    Path cyrillic =
        save(bytes("y,g\n" + "1,Москва\n2,Казань\n4,Казань\n".repeat(5), "windows-1251"));
    assertThatThrownBy(() -> fit(puck, cyrillic))
        .hasMessageContainingAll("row 1 (line 2)", "--encoding");
    assertThat(fit(puck.csv("encoding", "windows-1251"), cyrillic).table()).contains("b_gМосква");

    Fit late =
        fit(
            puck,
            save(
                bytes(
                    "y,g,pad\n" + ("1,a," + "-".repeat(600) + "\n").repeat(2000) + "2,é,\n",
                    "windows-1252")));
    assertThat(late.table()).contains("b_gé");
    assertThat(late.warnings()).anyMatch(warning -> warning.contains("Windows-1252"));
  }

  @Test
  void stanAndJsonFilesGetTheSameCare() throws IOException {
    String program =
        "// Größe\r\ndata { real m; }\rparameters { real x; }\r\nmodel { x ~ normal(m, 1); }";
    Function<Path, Puck> compile = file -> Puck.stan(file.toString()).seed(1).draws(10).quiet();
    String clean =
        fit(
                compile.apply(Files.writeString(folder.resolve("a.stan"), program)),
                Files.writeString(folder.resolve("a.json"), "{\"m\": 3}"))
            .table();
    for (String charset : List.of("windows-1252", "x-UTF-16LE-BOM", "UTF-16")) {
      Path data =
          Files.write(folder.resolve("b.json"), bytes("{\"größe\": 1,\r\n\"m\": 3}", charset));
      assertThat(
              fit(
                      compile.apply(Files.write(folder.resolve("b.stan"), bytes(program, charset))),
                      data)
                  .table())
          .isEqualTo(clean);
    }
  }
}
