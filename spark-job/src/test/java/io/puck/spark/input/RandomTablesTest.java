package io.puck.spark.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.model.BadInputException;
import io.puck.spark.LocalSpark;
import io.puck.table.Chunk;
import io.puck.table.Column;
import io.puck.table.Conventions;
import io.puck.table.Needs;
import io.puck.table.Table;
import io.puck.table.text.CsvOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random tables come back as the same rows or as an error, and never as other rows. */
class RandomTablesTest {
  /** More can be tried with -Dtables=2000. */
  private static final int TABLES = Integer.getInteger("tables", 100);

  private static final Needs NEEDS = new Needs(List.of("x", "g", "k"), Set.of(), Set.of("g", "k"));

  @TempDir Path folder;

  private static List<String> read(String pattern) {
    return Sources.unwrapping(
        () -> {
          try (Table table =
              Table.read(
                  Sources.files(
                      LocalSpark.session(),
                      pattern,
                      CsvOptions.DETECTED,
                      Conventions.DEFAULT,
                      false),
                  NEEDS)) {
            List<Column> columns = List.copyOf(table.columns().values());
            Stream<String> dropped =
                Stream.generate(() -> "dropped").limit(table.rowsRead() - table.rows());
            return Stream.concat(
                    dropped,
                    table.map(chunk -> rows(columns, chunk)).stream().flatMap(Arrays::stream))
                .sorted()
                .toList();
          }
        });
  }

  private static String[] rows(List<Column> columns, Chunk chunk) {
    int[] complete = chunk.completeRows();
    String[] g = columns.get(1).labels(chunk, complete);
    String[] k = columns.get(2).labels(chunk, complete);
    return IntStream.range(0, complete.length)
        .mapToObj(i -> columns.get(0).numbers(chunk)[complete[i]] + " " + g[i] + " " + k[i])
        .toArray(String[]::new);
  }

  @Test
  void theSameRowsOrAnError() throws IOException {
    List<String> refusals = new ArrayList<>();
    for (int seed = 0; seed < TABLES; seed++) {
      RandomTable table = new RandomTable(seed);
      String pattern = table.save(folder.resolve("table-" + seed));
      List<String> expected =
          table.rows.stream()
              .map(row -> row.x() == null ? "dropped" : row.x() + " " + row.g() + " " + row.k())
              .sorted()
              .toList();
      boolean damaged = seed % 4 == 3 && damage(table.files.get(seed % table.files.size()));
      try {
        assertThat(read(pattern)).as("table %d", seed).isEqualTo(expected);
      } catch (BadInputException e) {
        assertThat(e.getMessage()).as("table %d", seed).contains("table-" + seed);
        refusals.addAll(damaged ? List.of() : List.of(e.getMessage()));
      }
    }
    assertThat(refusals).as("refusals of sound tables").hasSizeLessThanOrEqualTo(TABLES / 20);
  }

  /** Cuts a file short, unless it is plain text, where nothing could show that. */
  private static boolean damage(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    boolean sealed = HexFormat.of().formatHex(bytes, 0, 3).matches("1f8b..|504152|4f5243");
    Files.write(file, Arrays.copyOf(bytes, sealed ? bytes.length * 3 / 4 : bytes.length));
    return sealed;
  }
}
