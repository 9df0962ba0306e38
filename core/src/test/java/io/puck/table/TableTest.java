package io.puck.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.model.BadInputException;
import io.puck.table.text.TextEncoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TableTest {
  private static final String CLEAN = "x,g\n1.5,a b\n2,c\nNA,c\n";

  private static Table read(String text, String... factors) {
    return Table.read(new CsvText(text), new Needs(List.of("x", "g"), Set.of(factors), Set.of()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,g\r\n1.5,a b\r\n2,c\r\n,c\r\n",
        "x,g\r1.5,a b\r2,c\rnull,c",
        "x;g\n1.5;a b\n2;c\nNaN;c\n",
        "x\tg\n1.5\ta b\n2\tc\n\tc\n",
        "x|g\n1.5|a b\n2|c\nNA|c\n",
        "\n \n x , g \n 1.5 , \"a b\" \n\n,\n2.0,c\nNA,c\n\n",
        "\"x\",\"g\"\n\"15e-1\",\"a b\"\n+2,c\n\"\",c\n",
        "note,g,x\n\"two\nlines, \"\"quoted\"\"\",a b,1.5\n,c,2\n5\" nail,c,NA\n",
        "x,g\nNA,c\n2,c\n1.5,a b\n"
      })
  void everyOrdinaryFormReadsAsTheCleanOne(String text) {
    Table table = read(text);
    assertThat(table.fingerprint()).isEqualTo(read(CLEAN).fingerprint());
    ColumnData data = ColumnData.gather(table);
    assertThat(data.numbers("x")).containsExactlyInAnyOrder(1.5, 2);
    assertThat(data.levels("g")).containsExactly("a b", "c");
    assertThat(table.warnings())
        .singleElement()
        .asString()
        .contains("Dropped 1 of 3 rows", "1 in 'x'");
  }

  @Test
  void fingerprintSeesValuesAndTheirPairing() {
    assertThat(
            Stream.of(CLEAN, CLEAN.replace("1.5", "1.6"), "x,g\n2,a b\n1.5,c\nNA,c\n")
                .map(text -> read(text).fingerprint()))
        .doesNotHaveDuplicates();
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of(
            "x,g\n1,a\n\n2,b,3\n",
            "data.csv, row 2 (line 4): found 3 fields, but the header has 2"),
        Arguments.of("x,g\n1,a\n2\n", "row 2 (line 3): found 1 fields"),
        Arguments.of(
            "x,g\n1,a\n2,\"b\n3,c\n",
            "row 2 (line 3): a quotation mark opens here and never closes"),
        Arguments.of("x,g\n1,a\n2,\"b\"c\n", "line 3): the quotation marks do not pair up"),
        Arguments.of(
            "x,g\n1,\"a\nb\"\n2,b\noops,c\n",
            "row 3 (line 5): column 'x' looks numeric but holds the text 'oops'"),
        Arguments.of("x,g\n1,a\n2,b\n1d,c\n", "holds the text '1d'"),
        Arguments.of("x,g\n?,a\n?,b\n?,c\n1,d\n2,e\n", "holds the text '?'"),
        Arguments.of("x;g\n1,500;a\n2,500;b\n", "--decimal point or --decimal comma"),
        Arguments.of("x;g\n1.500;a\n20;b\n", "the point may mark decimals or thousands"),
        Arguments.of("x;g\n1,5;a\n2.5;b\n", "holds the text '1,5'"),
        Arguments.of(
            CsvText.of("x;g", 300, i -> i < 299 ? "1,5;a" : "2.5;b").text(),
            "row 300 (line 301): column 'x' holds '2.5', but the file has decimal commas"),
        Arguments.of("A title\n\nx,g\n1,a\n2,b\noops,c\n", "row 3 (line 6)"),
        Arguments.of("x,g\n$10,a\n$12,b\n", "holds the text '$10'"),
        Arguments.of("x,g\n1,caf\uFFFE\n", "save the file as UTF-8"),
        Arguments.of("x,g,x\n1,a,2\n", "2 columns named 'x'"),
        Arguments.of("X,g\n1,a\n", "no column 'x'. Did you mean 'X'?"),
        Arguments.of("x,g\n", "The data has no rows"),
        Arguments.of(
            "x,g\nNA,a\n1,\n",
            "No rows are left: each of the 2 has a missing value (1 in 'x', 1 in 'g')"),
        Arguments.of(
            CsvText.of("x,g", 30, i -> "1,id" + i).text(), "'g' has 30 distinct values in 30 rows"),
        Arguments.of(
            CsvText.of("x,g", 5000, i -> "1,id" + i / 2).text(),
            "'g' has more than 1,000 distinct values"),
        Arguments.of(
            CsvText.of("x,g", 70_000, i -> i == 69_000 ? "-,a" : "1,a").text(),
            "row 69001 (line 69002)"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("faults")
  void whatWouldBeMisreadIsRefusedAtItsPlace(String text, String message) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void levelsSortAsInR() {
    Table table =
        read("x,g\n10,b\n9,A\n9.0,é\n1e2,B\n9007199254740993,f\n9007199254740992,a\n", "x");
    assertThat(table.columns().get("x").levels())
        .containsExactly("9", "9.0", "10", "1e2", "9007199254740992", "9007199254740993");
    assertThat(table.columns().get("g").levels()).containsExactly("a", "A", "b", "B", "é", "f");
    assertThat(table.warnings())
        .satisfiesExactly(
            first -> assertThat(first).contains("'9' and '9.0', which are equal as numbers"),
            second -> assertThat(second).contains("'a' and 'A', which look alike"));
    assertThat(read("x,g\n1,male\n2,male.\n").warnings())
        .singleElement()
        .asString()
        .contains("look alike");
  }

  @Test
  void aFewNumbersAmongWordsAreLevelsAndDroppedRowsAddNone() {
    assertThat(read("x,g\n1,A4\n1,A6\n1,Q5\n1,03\nNA,TT\n").columns().get("g").levels())
        .containsExactly("03", "A4", "A6", "Q5");
  }

  @Test
  void aTableMayBeVeryWide() {
    String others =
        IntStream.range(0, 20_000).mapToObj(j -> "v" + j + ",").collect(Collectors.joining());
    assertThat(read(others + "x,g\n" + "0,".repeat(20_000) + "1,a\n").rows()).isOne();
  }

  @Test
  void logicalColumnsAreZeroAndOne() {
    assertThat(ColumnData.gather(read("x,g\nTRUE,a\nfalse,a\nTrue,a\n")).numbers("x"))
        .containsExactly(1, 0, 1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
  void byteOrderMarksSelectTheEncoding(String charset) throws IOException {
    assertThat(
            TextEncoding.open(new ByteArrayInputStream("\uFEFFxé,y".getBytes(charset))).readLine())
        .isEqualTo("xé,y");
  }
}
