package io.puck.bench.fuzz;

import io.puck.table.Chunk;
import io.puck.table.ChunkBuilder;
import io.puck.table.ChunkReader;
import io.puck.table.Chunks;
import io.puck.table.ColumnData;
import io.puck.table.Conventions;
import io.puck.table.Dates;
import io.puck.table.Needs;
import io.puck.table.Projection;
import io.puck.table.RowReader;
import io.puck.table.Source;
import io.puck.table.Table;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Takes a parser's rows as far as a fit does before it has a model. */
final class Tables {
  /** A refusal names the file, or else the column that is at fault. */
  static final String LOCATED =
      "In data, (row|line) \\d+|data (is|has) |Column '|The data has (no rows|\\d+ columns"
          + " named)|No rows are left";

  private static final int MOST_COLUMNS = 3;

  private Tables() {}

  /** Opens the text again. */
  interface Opener {
    RowReader open(Projection projection) throws IOException;
  }

  /** The first columns, one of them as a factor. */
  static void read(List<String> available, Opener opener) {
    List<String> used = available.stream().distinct().limit(MOST_COLUMNS).toList();
    Source source =
        new Source() {
          @Override
          public List<String> columns() {
            return available;
          }

          @Override
          public Chunks read(List<String> columns, Set<String> asText) {
            List<Chunk> chunks = new ArrayList<>();
            try (RowReader rows = opener.open(new Projection(columns, columns, asText))) {
              new ChunkReader(
                      rows, new ChunkBuilder(columns, asText, Conventions.DEFAULT), "data", 0)
                  .forEachRemaining(chunks::add);
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
            return Chunks.inMemory(chunks);
          }
        };
    try (Table table =
        Table.read(
            source,
            new Needs(
                used, Set.copyOf(used.subList(Math.min(2, used.size()), used.size())), Set.of()))) {
      table
          .columns()
          .values()
          .forEach(column -> table.map(chunk -> column.parse(chunk, Dates::days)));
      ColumnData.gather(table);
    }
  }
}
