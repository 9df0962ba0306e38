package io.puck.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;

/** Cuts the rows of a file's split into chunks, up to the first that cannot be read. */
public final class ChunkReader implements Iterator<Chunk> {
  private final RowReader rows;
  private final ChunkBuilder builder;
  private final String file;
  private final long splitStart;
  private long firstLine;
  private boolean finished;

  public ChunkReader(RowReader rows, ChunkBuilder builder, String file, long splitStart) {
    this.rows = rows;
    this.builder = builder;
    this.file = file;
    this.splitStart = splitStart;
  }

  @Override
  public boolean hasNext() {
    return !finished;
  }

  @Override
  public Chunk next() {
    Fault fault = null;
    Fault doubt = null;
    try {
      while (rows.isColumnar() && !builder.isFull() && !finished) {
        int count = rows.nextRows(builder);
        builder.endRows(count);
        finished = count == 0;
      }
      while (!builder.isFull() && !finished) {
        finished = !rows.next(builder);
        if (!finished) {
          String reason = doubt == null ? rows.doubt() : null;
          doubt = reason == null ? doubt : new Fault(builder.rows(), line(), reason);
          builder.endRow(line());
        }
      }
    } catch (RowReader.BadRowException e) {
      fault = new Fault(builder.rows(), line(), String.valueOf(e.getMessage()));
      finished = true;
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + file + ": " + e.getMessage(), e);
    }
    int lines = Math.max(0, line());
    firstLine += lines;
    return builder.build(new Origin(file, splitStart, lines, fault, doubt));
  }

  private int line() {
    return rows.line() < 0 ? -1 : (int) (rows.line() - firstLine);
  }
}
