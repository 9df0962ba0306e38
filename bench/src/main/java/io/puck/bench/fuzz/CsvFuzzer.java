package io.puck.bench.fuzz;

import io.puck.table.Conventions;
import io.puck.table.text.CsvLayout;
import io.puck.table.text.CsvOptions;
import io.puck.table.text.CsvRows;
import io.puck.table.text.TextEncoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.List;

/** Delimited text, after one byte that picks an option. */
public final class CsvFuzzer {
  private static final List<String> OPTIONS =
      List.of(
          "quote=backslash",
          "quote=none",
          "ragged=fill",
          "ragged=drop",
          "decimal=comma",
          "decimal=point",
          "skip=2",
          "duplicates=last",
          "separator= ",
          "separator=#");
  private static final Oracle ORACLE = new Oracle(Tables.LOCATED, CsvFuzzer::parse);

  private CsvFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    ORACLE.check(input);
  }

  private static void parse(byte[] input) throws IOException {
    int choice = input.length == 0 ? -1 : input[0] - '0';
    boolean chosen = choice >= 0 && choice < OPTIONS.size();
    String[] option = OPTIONS.get(chosen ? choice : 0).split("=", 2);
    CsvOptions options =
        chosen ? CsvOptions.DETECTED.with(option[0], option[1]) : CsvOptions.DETECTED;
    byte[] bytes = Arrays.copyOfRange(input, chosen ? 1 : 0, input.length);
    TextEncoding encoding = TextEncoding.of(bytes, options);
    StringWriter head = new StringWriter();
    encoding.decode(new ByteArrayInputStream(bytes), true).transferTo(head);
    CsvLayout layout = CsvLayout.detect(head.toString(), "data", options, Conventions.DEFAULT);
    Tables.read(
        layout.columns(),
        projection ->
            new CsvRows(new StringReader(head.toString()), encoding, layout, true, projection));
  }
}
