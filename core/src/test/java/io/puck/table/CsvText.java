package io.puck.table;

import io.puck.table.text.CsvLayout;
import io.puck.table.text.CsvOptions;
import io.puck.table.text.CsvRows;
import io.puck.table.text.TextEncoding;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A source over CSV text in memory. */
public record CsvText(String text, Conventions conventions) implements Source {
  public CsvText(String text) {
    this(text, Conventions.DEFAULT);
  }

  /** Rows that each come from a function of their number. */
  public static CsvText of(String header, int rows, IntFunction<String> row) {
    return new CsvText(
        header + "\n" + IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n")));
  }

  @Override
  public List<String> columns() {
    return layout().columns();
  }

  private CsvLayout layout() {
    return CsvLayout.detect(text, "data.csv", CsvOptions.DETECTED, conventions);
  }

  @Override
  public Chunks read(List<String> columns, Set<String> asText) {
    List<Chunk> chunks = new ArrayList<>();
    new ChunkReader(
            new CsvRows(
                new StringReader(text),
                new TextEncoding("UTF-8", false),
                layout(),
                true,
                new Projection(columns, columns, asText)),
            new ChunkBuilder(columns, asText, conventions),
            "data.csv",
            0)
        .forEachRemaining(chunks::add);
    return Chunks.inMemory(chunks);
  }
}
