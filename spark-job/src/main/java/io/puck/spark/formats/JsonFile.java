package io.puck.spark.formats;

import io.puck.model.BadInputException;
import io.puck.spark.files.InputFile;
import io.puck.table.Projection;
import io.puck.table.RowReader;
import io.puck.table.text.JsonColumns;
import io.puck.table.text.JsonRows;
import io.puck.table.text.JsonSurvey;
import io.puck.table.text.JsonType;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.SortedMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/**
 * JSON objects, each a row, on their own or in arrays.
 *
 * @param isOneObject whether one object holds the whole table instead
 */
public record JsonFile(
    TextFile text, SortedMap<String, JsonType> types, long count, boolean isOneObject)
    implements TableFile {
  public JsonSurvey survey(Split split, Configuration configuration) {
    try {
      return JsonSurvey.of(rowText(split, configuration));
    } catch (IOException e) {
      throw file().unreadable(e);
    }
  }

  /** The way to survey it again, if a survey of all its splits shows that this one was wrong. */
  public Optional<JsonFile> reconsidered(JsonSurvey survey) {
    if (survey.fault() != null && text.isCut()) {
      // A value that spans lines may have been cut in two.
      return Optional.of(new JsonFile(text.whole(), types, count, isOneObject));
    }
    if (survey.fault() != null) {
      throw new BadInputException("In " + file().name() + ", " + survey.fault());
    }
    return Optional.of(new JsonFile(text.whole(), types, count, true))
        .filter(other -> !isOneObject && survey.isOneObject());
  }

  public JsonFile surveyed(JsonSurvey survey) {
    return new JsonFile(text, survey.columns(), survey.rows(), isOneObject);
  }

  private Reader rowText(Split split, Configuration configuration) throws IOException {
    Reader stored = text.open(split, configuration);
    return isOneObject ? JsonColumns.asRows(stored, file().name()) : stored;
  }

  @Override
  public InputFile file() {
    return text.file();
  }

  @Override
  public String format() {
    return "JSON";
  }

  @Override
  public List<Field> fields() {
    return types.entrySet().stream()
        .map(column -> new Field(column.getKey(), type(column.getValue()), false))
        .toList();
  }

  private static DataType type(JsonType type) {
    return switch (type) {
      case NULL -> DataTypes.NullType;
      case BOOLEAN -> DataTypes.BooleanType;
      case SMALL_WHOLE, WHOLE -> DataTypes.LongType;
      case REAL -> DataTypes.DoubleType;
      case TEXT -> DataTypes.StringType;
    };
  }

  @Override
  public List<Split> splits() {
    return text.splits();
  }

  @Override
  public OptionalLong rows() {
    return OptionalLong.of(count);
  }

  @Override
  public RowReader open(Split split, Projection projection, Configuration configuration)
      throws IOException {
    return new JsonRows(rowText(split, configuration), text.encoding(), types, projection);
  }

  @Override
  public List<String> guesses() {
    return text.guesses();
  }

  @Override
  public Optional<TableFile> mended(List<String> faults, Configuration configuration) {
    return text.recoded(faults, configuration)
        .map(western -> new JsonFile(western, types, count, isOneObject));
  }
}
