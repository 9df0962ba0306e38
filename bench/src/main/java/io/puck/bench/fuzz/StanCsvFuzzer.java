package io.puck.bench.fuzz;

import io.puck.diagnostics.StanCsv;
import io.puck.diagnostics.Summary;
import io.puck.diagnostics.Verdict;
import io.puck.table.text.TextEncoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;

/** A chain in CmdStan's CSV, read, summarised and judged as {@code puck diagnose} does. */
public final class StanCsvFuzzer {
  private static final Oracle ORACLE =
      new Oracle(
          "In a\\.csv, line \\d+: |a\\.csv (holds no draws|has no header line|is not a text file)",
          StanCsvFuzzer::diagnose);

  private StanCsvFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    ORACLE.check(input);
  }

  private static void diagnose(byte[] input) throws IOException {
    StanCsv chain = StanCsv.read("a.csv", TextEncoding.open(new ByteArrayInputStream(input)));
    Verdict.of(
        Summary.of(StanCsv.join(List.of(chain)), name -> true),
        List.of(chain.health()),
        StanCsv.join(List.of(chain)).length());
  }
}
