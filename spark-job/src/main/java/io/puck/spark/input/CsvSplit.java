package io.puck.spark.input;

import io.puck.model.BadInputException;
import io.puck.table.Chunk;
import io.puck.table.CsvChunks;
import io.puck.table.CsvLayout;
import io.puck.table.CsvOptions;
import io.puck.table.TextEncoding;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.io.IOUtils;
import org.apache.hadoop.util.LimitInputStream;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;

/**
 * The lines of a file that start in a range of its bytes. It is {@code western} if bytes that are
 * not UTF-8 have turned up past its first ones.
 */
record CsvSplit(InputFile file, long start, long end, boolean western) implements Serializable {

  boolean isWhole() {
    return start == 0 && end == file.length();
  }

  /** Runs in a task, which closes the file when it ends. */
  Iterator<Chunk> read(
      Configuration configuration, List<String> columns, Set<String> asText, CsvOptions options)
      throws IOException {
    Charset charset = western ? TextEncoding.WESTERN : file.charset(options, configuration);
    CsvLayout layout =
        CsvLayout.detect(
            file.head(CsvLayout.SAMPLE_CHARS, charset, configuration), file.name(), options);
    for (String column : columns) {
      int count = Collections.frequency(layout.columns(), column);
      if (count > 1 || (count == 0 && !file.constants().containsKey(column))) {
        throw new BadInputException(
            file.name()
                + " has "
                + (count == 0 ? "no column" : "several columns named")
                + " '"
                + column
                + "', unlike the first file.");
      }
    }
    InputStream bytes = isWhole() ? file.open(configuration) : openRange(configuration);
    TaskContext.get()
        .addTaskCompletionListener((TaskCompletionListener) context -> IOUtils.closeStream(bytes));
    Reader text =
        start == 0 ? TextEncoding.open(bytes, charset) : new InputStreamReader(bytes, charset);
    return new CsvChunks(
        text,
        charset.equals(TextEncoding.WESTERN) && options.encoding().isEmpty(),
        layout,
        file.name(),
        start,
        file.constants(),
        columns,
        asText);
  }

  private InputStream openRange(Configuration configuration) throws IOException {
    FSDataInputStream in = file.path().getFileSystem(configuration).open(file.path());
    long from = start == 0 ? 0 : lineStart(in, start);
    long to = lineStart(in, end);
    in.seek(from);
    return new LimitInputStream(in, to - from);
  }

  /** The start of the first line at or after a position. */
  private static long lineStart(FSDataInputStream in, long position) throws IOException {
    in.seek(position - 1);
    int read;
    do {
      read = in.read();
    } while (read >= 0 && read != '\n');
    return in.getPos();
  }
}
