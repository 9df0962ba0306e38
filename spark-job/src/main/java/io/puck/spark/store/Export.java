package io.puck.spark.store;

import io.puck.model.BadInputException;
import io.puck.report.StanCsvFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a run's draws in another tool's format. */
public final class Export {
  private static final String NAMES = "names.txt";
  private static final String CHAINS = "chain-\\d+\\.csv";

  private Export() {}

  /**
   * Writes a file for each chain and a list of the names, and says whether any had to be changed.
   */
  public static boolean stanCsv(Run run, Folder out, boolean overwrite) {
    run.requireOnePosterior("an export");
    out.overlaps();
    DrawSet draws = run.drawSet();
    List<String> names = StanCsvFormat.names(draws.names());
    List<String> old = out.files(".", CHAINS + "|" + Pattern.quote(NAMES));
    String header = "exported\tvariable";
    if (!old.isEmpty() && !(out.has(NAMES) && out.read(NAMES).startsWith(header))) {
      throw new BadInputException(
          out.name()
              + " holds "
              + old.get(0).substring(2)
              + ", which is not from an export and would be lost. Give --out another folder.");
    }
    if (!old.isEmpty() && !overwrite) {
      throw new BadInputException(
          out.name()
              + " holds an export. Give --out another folder, or --overwrite to replace it.");
    }
    out.create();
    out.files(".", CHAINS).forEach(out::delete);
    out.write(
        NAMES,
        Stream.concat(
            Stream.of(header),
            IntStream.range(0, names.size())
                .mapToObj(
                    j ->
                        names.get(j) + "\t" + draws.names().get(j).replaceAll("\\p{Cntrl}", " "))));
    double seconds = Double.parseDouble(run.record().texts("seconds").getOrDefault("sample", "0"));
    for (int c = 0; c < draws.chains().size(); c++) {
      out.write(
          "chain-" + (c + 1) + ".csv",
          StanCsvFormat.lines(
              names,
              draws.chains().get(c).read(0, names.size(), 0, draws.length()),
              c + 1,
              run.seed(),
              run.record().texts("settings"),
              seconds));
    }
    return IntStream.range(0, names.size())
        .anyMatch(j -> !names.get(j).contains(".") && !names.get(j).equals(draws.names().get(j)));
  }
}
