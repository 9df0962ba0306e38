package io.puck.spark.formats;

import io.puck.model.BadInputException;
import io.puck.spark.files.InputFile;
import io.puck.table.Cells;
import io.puck.table.Conventions;
import io.puck.table.text.CsvLayout;
import io.puck.table.text.CsvOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;

/**
 * Judges each file's format by its content.
 *
 * @param splitBytes about how much of a file one task should read
 */
public record Formats(CsvOptions options, Conventions conventions, long splitBytes)
    implements Serializable {
  /** Enough to show whether a file is text. */
  private static final int MARK_BYTES = 4096;

  private static final Pattern JSON =
      Pattern.compile(
          "[\\s\\uFEFF]*+((\\[\\s*+\\]\\s*+)++\\z|(\\[\\s*+\\]\\s*+)*+(\\[\\s*+)?\\{\\s*+[\"'}])");

  /**
   * Empty for a file of nothing but blank lines. JSON has yet to be {@link JsonFile#surveyed}.
   *
   * @param known lets files with the same columns share one list of them
   */
  public Optional<TableFile> of(
      InputFile file, Configuration configuration, Map<Object, Object> known) {
    try {
      file.requireUnchanged(configuration);
      byte[] head;
      try (InputStream bytes = file.open(configuration)) {
        head = bytes.readNBytes(MARK_BYTES);
      }
      String mark = new String(head, StandardCharsets.ISO_8859_1);
      boolean binary = mark.chars().anyMatch(c -> c < '\t');
      if (binary && mark.startsWith("PAR1")) {
        return Optional.of(ParquetFile.of(file, splitBytes, configuration, known));
      }
      if (binary && mark.startsWith("ORC")) {
        return Optional.of(OrcTableFile.of(file, splitBytes, configuration, known));
      }
      if (mark.startsWith("PK\3\4")) {
        throw new BadInputException(
            file.name() + " is a zip archive or an Excel workbook. Unpack it, or save it as CSV.");
      }
      TextFile text = TextFile.of(file, options, splitBytes, configuration);
      String start = text.head(configuration);
      if (start.length() < CsvLayout.SAMPLE_CHARS
          && Cells.trim(start).isEmpty()
          && start.indexOf('\0') < 0) {
        return Optional.empty();
      }
      return Optional.of(
          JSON.matcher(start).lookingAt()
                  || (file.uri().matches("(?is).*\\.(nd)?jsonl?(\\.(gz|zst|bz2|xz))?")
                      && start.contains("{\""))
              ? new JsonFile(text, new TreeMap<>(), 0, false)
              : new CsvFile(
                  text,
                  shared(CsvLayout.detect(start, file.name(), options, conventions), known),
                  conventions));
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  @SuppressWarnings("unchecked")
  static <T> T shared(T value, Map<Object, Object> known) {
    return (T) known.computeIfAbsent(value, key -> value);
  }
}
