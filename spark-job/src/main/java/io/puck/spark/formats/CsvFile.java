package io.puck.spark.formats;

import io.puck.spark.files.InputFile;
import io.puck.table.Conventions;
import io.puck.table.Projection;
import io.puck.table.RowReader;
import io.puck.table.text.CsvLayout;
import io.puck.table.text.CsvOptions;
import io.puck.table.text.CsvRows;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.DataTypes;

/**
 * Delimited text. Spark SQL's reader is not used: it pads ragged rows and renames repeated columns
 * without a word, and cannot name the line of a fault.
 */
public record CsvFile(TextFile text, CsvLayout layout, Conventions conventions)
    implements TableFile {
  @Override
  public InputFile file() {
    return text.file();
  }

  @Override
  public String format() {
    return "CSV";
  }

  @Override
  public List<Field> fields() {
    return layout.columns().stream()
        .map(name -> new Field(name, DataTypes.StringType, false))
        .toList();
  }

  @Override
  public List<Split> splits() {
    return text.splits();
  }

  @Override
  public OptionalLong rows() {
    return OptionalLong.empty();
  }

  @Override
  public RowReader open(Split split, Projection projection, Configuration configuration)
      throws IOException {
    return new CsvRows(
        text.open(split, configuration), text.encoding(), layout, split.start() == 0, projection);
  }

  /** R and pandas write row names under no name, which pandas reads back under one of its own. */
  @Override
  public Set<String> rowNames() {
    return layout.columns().stream()
        .limit(1)
        .filter(Set.of("", "Unnamed: 0")::contains)
        .collect(Collectors.toSet());
  }

  @Override
  public List<String> guesses() {
    return Stream.concat(layout.guesses().stream(), text.guesses().stream()).toList();
  }

  @Override
  public Optional<TableFile> mended(List<String> faults, Configuration configuration) {
    // A quoted line break may have been cut in two, and then only the whole file can be trusted.
    if (text.isCut() && faults.contains(CsvRows.OPEN_QUOTE)) {
      return Optional.of(new CsvFile(text.whole(), layout, conventions));
    }
    if (!layout.options().given().containsKey("quote")
        && (faults.contains(CsvRows.STRAY_QUOTE) || faults.contains(CsvRows.OPEN_QUOTE))
        && hasEscapedQuote(configuration)) {
      return Optional.of(detect(text, layout.options().with("quote", "backslash"), configuration));
    }
    return text.recoded(faults, configuration)
        .map(western -> detect(western, layout.options(), configuration));
  }

  private TableFile detect(TextFile other, CsvOptions options, Configuration configuration) {
    return new CsvFile(
        other,
        CsvLayout.detect(other.head(configuration), file().name(), options, conventions),
        conventions);
  }

  private boolean hasEscapedQuote(Configuration configuration) {
    try (BufferedReader lines =
        new BufferedReader(text.whole().open(new Split(0, file().length()), configuration))) {
      return lines.lines().anyMatch(line -> line.contains("\\\""));
    } catch (IOException e) {
      throw file().unreadable(e);
    }
  }
}
