package io.puck.bench.fuzz;

import io.puck.model.BadInputException;
import io.puck.table.text.CsvOptions;
import io.puck.table.text.JsonColumns;
import io.puck.table.text.JsonRows;
import io.puck.table.text.JsonSurvey;
import io.puck.table.text.TextEncoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;
import java.util.List;

/** A table in JSON, which is surveyed and then read. */
public final class JsonFuzzer {
  private static final Oracle ORACLE = new Oracle(Tables.LOCATED, JsonFuzzer::parse);

  private JsonFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    ORACLE.check(input);
  }

  private static void parse(byte[] input) throws IOException {
    TextEncoding encoding = TextEncoding.of(input, CsvOptions.DETECTED);
    boolean isOneObject = JsonSurvey.of(text(input, encoding, false)).isOneObject();
    JsonSurvey survey = JsonSurvey.of(text(input, encoding, isOneObject));
    if (survey.fault() != null) {
      throw new BadInputException("In data, " + survey.fault());
    }
    Tables.read(
        List.copyOf(survey.columns().keySet()),
        projection ->
            new JsonRows(
                text(input, encoding, isOneObject), encoding, survey.columns(), projection));
  }

  private static Reader text(byte[] input, TextEncoding encoding, boolean isOneObject)
      throws IOException {
    Reader text = encoding.decode(new ByteArrayInputStream(input), true);
    return isOneObject ? JsonColumns.asRows(text, "data") : text;
  }
}
