package io.puck.spark.formats;

import io.puck.spark.files.InputFile;
import io.puck.table.text.CsvLayout;
import io.puck.table.text.CsvOptions;
import io.puck.table.text.TextEncoding;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;

/** A file of text, which may be cut at line ends. */
public record TextFile(InputFile file, TextEncoding encoding, List<TableFile.Split> splits)
    implements Serializable {
  static TextFile of(
      InputFile file, CsvOptions options, long splitBytes, Configuration configuration)
      throws IOException {
    TextEncoding encoding;
    try (InputStream bytes = file.open(configuration)) {
      encoding = TextEncoding.of(bytes.readNBytes(TextEncoding.SAMPLE_BYTES), options);
    }
    boolean cuts =
        file.length() > splitBytes && encoding.isSplittable() && !file.isCompressed(configuration);
    return new TextFile(
        file,
        encoding,
        TableFile.cut(
            LongStream.iterate(
                0, place -> cuts && place < file.length(), place -> place + splitBytes),
            file.length(),
            splitBytes));
  }

  boolean isCut() {
    return splits.size() > 1;
  }

  /** The same file, in one split. */
  TextFile whole() {
    return new TextFile(file, encoding, List.of(new TableFile.Split(0, file.length())));
  }

  Reader open(TableFile.Split split, Configuration configuration) throws IOException {
    return encoding.decode(
        isCut()
            ? file.openLines(split.start(), split.end(), configuration)
            : file.open(configuration),
        split.start() == 0);
  }

  String head(Configuration configuration) {
    try (Reader text = encoding.decode(file.open(configuration), true)) {
      return InputFile.head(text, CsvLayout.SAMPLE_CHARS);
    } catch (IOException e) {
      throw file.unreadable(e);
    }
  }

  List<String> guesses() {
    return encoding.guessed() ? List.of("the encoding Windows-1252 (--encoding)") : List.of();
  }

  /** As Windows-1252, if bytes that are not UTF-8 have turned up past a start in plain ASCII. */
  Optional<TextFile> recoded(List<String> faults, Configuration configuration) {
    return Optional.of(new TextFile(file, TextEncoding.GUESSED_WESTERN, splits))
        .filter(western -> encoding.isTentative())
        .filter(
            western -> faults.stream().anyMatch(fault -> fault.endsWith(TextEncoding.BAD_BYTES)))
        .filter(western -> TextEncoding.showsNoEncoding(head(configuration)));
  }
}
