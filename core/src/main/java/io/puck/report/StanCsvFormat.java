package io.puck.report;

import io.puck.diagnostics.Draws;
import io.puck.sampler.chain.Chain;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes a chain as CmdStan would, for ArviZ, cmdstanpy and R to read. */
public final class StanCsvFormat {
  private static final Pattern ELEMENT = Pattern.compile("([A-Za-z]\\w*)\\[(\\d+(?:,\\d+)*)]");

  private StanCsvFormat() {}

  /**
   * The columns' names in the file. An element takes dots for its brackets. Readers take a dot or a
   * colon anywhere else for an index, so any other name is cut down to letters, digits and
   * underscores.
   */
  public static List<String> names(List<String> columns) {
    Set<String> taken = new HashSet<>();
    columns.stream()
        .filter(name -> name.matches("\\w+") || ELEMENT.matcher(name).matches())
        .forEach(name -> taken.add(name.replaceFirst("\\[.*", "")));
    List<String> names = new ArrayList<>();
    for (String column : columns) {
      Matcher element = ELEMENT.matcher(column);
      if (element.matches()) {
        names.add(element.group(1) + "." + element.group(2).replace(',', '.'));
      } else if (Chain.STATISTICS.contains(column)
          || (column.matches("[A-Za-z]\\w*") && !Draws.isStatistic(column))) {
        names.add(column);
      } else {
        String plain =
            Normalizer.normalize(column, Normalizer.Form.NFD)
                .replaceAll("\\p{M}", "")
                .replaceAll("\\W", "_")
                .replaceAll("_+$", "")
                .replaceFirst("^(?![A-Za-z])", "x");
        names.add(
            Stream.iterate(1, k -> k + 1)
                .map(k -> k == 1 ? plain : plain + "_" + k)
                .filter(taken::add)
                .findFirst()
                .orElseThrow());
      }
    }
    return names;
  }

  /**
   * The file's lines. Its draws are those that were kept, so it says that none was thinned away.
   * The metric is left out, as for a unit one.
   *
   * @param settings as {@code run.json} has them
   */
  public static Stream<String> lines(
      List<String> names,
      double[][] columns,
      int chain,
      long seed,
      Map<String, String> settings,
      double seconds) {
    int length = columns[0].length;
    String header =
        String.format(
            Locale.ROOT,
            """
            # stan_version_major = 2
            # stan_version_minor = 35
            # stan_version_patch = 0
            # model = puck_model
            # method = sample
            #   sample
            #     num_samples = %d
            #     num_warmup = %s
            #     save_warmup = 0
            #     thin = 1
            #     algorithm = hmc
            #       hmc
            #         engine = nuts
            #           nuts
            #             max_depth = %s
            #         metric = unit_e
            # id = %d
            # random
            #   seed = %d
            %s
            # Adaptation terminated
            # Step size = %s
            # No free parameters for unit metric\
            """,
            length,
            settings.get("warmup"),
            settings.getOrDefault("max-depth", "10"),
            chain,
            seed,
            String.join(",", names),
            columns[Chain.STATISTICS.indexOf("stepsize__")][0]);
    String time = String.format(Locale.ROOT, "#                %.3f seconds ", seconds);
    String footer =
        String.join(
            "\n",
            "# ",
            "#  Elapsed Time: 0 seconds (Warm-up)",
            time + "(Sampling)",
            time + "(Total)",
            "# ");
    Stream<String> rows =
        IntStream.range(0, length)
            .mapToObj(
                i ->
                    Arrays.stream(columns)
                        .map(column -> number(column[i]))
                        .collect(Collectors.joining(",")));
    return Stream.concat(Stream.of(header), Stream.concat(rows, Stream.of(footer)));
  }

  /** It reads back exactly. */
  private static String number(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
    }
    return value == (int) value ? Integer.toString((int) value) : Double.toString(value);
  }
}
