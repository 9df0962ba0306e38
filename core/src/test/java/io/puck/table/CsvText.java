package io.puck.table;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A source over CSV text in memory. */
public record CsvText(String text) implements Source {
  /** Rows that each come from a function of their number. */
  public static CsvText of(String header, int rows, IntFunction<String> row) {
    return new CsvText(
        header + "\n" + IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n")));
  }

  @Override
  public List<String> columns() {
    return CsvLayout.detect(text, "data.csv", CsvOptions.DETECTED).columns();
  }

  @Override
  public Chunks read(List<String> columns, Set<String> asText) {
    List<Chunk> chunks = new ArrayList<>();
    new CsvChunks(
            new StringReader(text),
            false,
            CsvLayout.detect(text, "data.csv", CsvOptions.DETECTED),
            "data.csv",
            0,
            Map.of(),
            columns,
            asText)
        .forEachRemaining(chunks::add);
    return Chunks.inMemory(chunks);
  }
}
