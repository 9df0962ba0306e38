package io.puck.spark.input;

import io.puck.spark.files.InputFile;
import io.puck.spark.formats.TableFile;
import io.puck.table.ChunkBuilder;
import io.puck.table.Projection;
import io.puck.table.RowReader;
import io.puck.table.RowSink;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/** The rows that start in one split of a file. */
record FileSplit(TableFile file, TableFile.Split split) implements Serializable {
  /** Opening a file takes about as long as reading this much of one. */
  private static final long OPENING_BYTES = 1 << 16;

  static List<FileSplit> of(List<? extends TableFile> files) {
    return files.stream()
        .flatMap(file -> file.splits().stream().map(split -> new FileSplit(file, split)))
        .toList();
  }

  long cost() {
    return split.end() - split.start() + OPENING_BYTES;
  }

  /**
   * Runs in a task. A column that the file lacks comes from its folders' names, or is missing. The
   * file must be as it was listed, both before and after it is read.
   */
  RowReader open(Projection projection, Configuration configuration) {
    InputFile input = file.file();
    RowReader rows;
    try {
      input.requireUnchanged(configuration);
      rows = file.open(split, projection, configuration);
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot read " + input.name() + ": " + e.getMessage(), e);
    }
    Set<String> own = file.fields().stream().map(TableFile.Field::name).collect(Collectors.toSet());
    int[] absent =
        projection.columns().stream()
            .filter(name -> !own.contains(name))
            .mapToInt(projection::position)
            .toArray();
    List<String> columns = projection.columns();
    char[][] fills =
        Arrays.stream(absent)
            .mapToObj(j -> input.constants().getOrDefault(columns.get(j), "").toCharArray())
            .toArray(char[][]::new);
    AtomicReference<RowReader> open = new AtomicReference<>(rows);
    TaskContext.get()
        .addTaskCompletionListener(
            (TaskCompletionListener) context -> IOUtils.closeStream(open.get()));
    return new Completed(
        rows,
        absent,
        fills,
        () -> {
          IOUtils.closeStream(open.getAndSet(null));
          input.requireUnchanged(configuration);
        });
  }

  /** Fills in the absent columns, and is closed as soon as it ends, in whatever way. */
  private record Completed(RowReader rows, int[] absent, char[][] fills, Closeable ending)
      implements RowReader {
    @Override
    public boolean next(RowSink sink) throws IOException {
      boolean more = false;
      try {
        more = rows.next(sink);
      } finally {
        if (!more) {
          close();
        }
      }
      if (more) {
        fill(sink);
      }
      return more;
    }

    @Override
    public boolean isColumnar() {
      return rows.isColumnar();
    }

    @Override
    public int nextRows(ChunkBuilder builder) throws IOException {
      int count = 0;
      try {
        count = rows.nextRows(builder);
      } finally {
        if (count == 0) {
          close();
        }
      }
      for (int i = 0; absent.length > 0 && i < count; i++) {
        builder.seek(i);
        for (int j = 0; i > 0 && j < absent.length; j++) {
          builder.repeat(absent[j], 0);
        }
        if (i == 0) {
          fill(builder);
        }
      }
      return count;
    }

    private void fill(RowSink sink) {
      for (int j = 0; j < absent.length; j++) {
        if (fills[j].length == 0) {
          sink.missing(absent[j]);
        } else {
          sink.text(absent[j], fills[j], 0, fills[j].length);
        }
      }
    }

    @Override
    public long line() {
      return rows.line();
    }

    @Override
    public @Nullable String doubt() {
      return rows.doubt();
    }

    @Override
    public void close() throws IOException {
      ending.close();
    }
  }
}
