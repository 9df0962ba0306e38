package io.puck.spark.job;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.sampler.Options;
import io.puck.spark.chains.Goal;
import io.puck.table.Cells;
import io.puck.table.CsvOptions;
import java.text.Normalizer;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The options that say how a fit is read and laid out and when it stops, each checked on arrival.
 */
public record JobOptions(
    int targetEss,
    @Nullable Duration maxTime,
    @Nullable String warmStart,
    @Nullable String by,
    Layout layout,
    CsvOptions csv) {
  /** No option given. */
  public static final JobOptions DEFAULT =
      new JobOptions(0, null, null, null, Layout.AUTO, CsvOptions.DETECTED);

  private static final Pattern TIME_PART =
      Pattern.compile("(\\d{1,9}(?:\\.\\d+)?) ?(d|h|min|m|s) ?");
  private static final Map<String, Integer> SECONDS =
      Map.of("d", 86_400, "h", 3600, "m", 60, "min", 60, "s", 1);

  /** Where the data are while the chains run. */
  public enum Layout {
    AUTO,
    BROADCAST,
    SHARDED
  }

  public JobOptions withTargetEss(int ess) {
    if (ess < 1) {
      throw new BadInputException("--target-ess is " + ess + ", but must be at least 1.");
    }
    return new JobOptions(ess, maxTime, warmStart, by, layout, csv);
  }

  public JobOptions withMaxTime(String text) {
    double seconds =
        TIME_PART
            .matcher(text)
            .results()
            .mapToDouble(
                part ->
                    Double.parseDouble(part.group(1)) * requireNonNull(SECONDS.get(part.group(2))))
            .sum();
    if (!TIME_PART.matcher(text).replaceAll("").isEmpty() || seconds <= 0) {
      throw new BadInputException(
          "--max-time is '"
              + text
              + "', but must be a time above 0 with its unit, such as 90s, 45m or 1h30m.");
    }
    return new JobOptions(
        targetEss, Duration.ofMillis((long) (1000 * seconds)), warmStart, by, layout, csv);
  }

  public JobOptions withWarmStart(String folder) {
    return new JobOptions(targetEss, maxTime, folder, by, layout, csv);
  }

  public JobOptions withBy(String column) {
    return new JobOptions(
        targetEss,
        maxTime,
        warmStart,
        Normalizer.normalize(column, Normalizer.Form.NFC),
        layout,
        csv);
  }

  public JobOptions withLayout(String name) {
    return new JobOptions(
        targetEss, maxTime, warmStart, by, Options.choice("layout", name, Layout.values()), csv);
  }

  public JobOptions withCsv(String option, String value) {
    return new JobOptions(targetEss, maxTime, warmStart, by, layout, csv.with(option, value));
  }

  /** What was asked for, less defaults. */
  Map<String, String> canonical() {
    Map<String, String> given = new TreeMap<>();
    given.put("target-ess", targetEss == 0 ? "" : String.valueOf(targetEss));
    given.put("max-time", maxTime == null ? "" : Cells.show(maxTime.toMillis() / 1000.0) + "s");
    given.put("warm-start", Objects.requireNonNullElse(warmStart, ""));
    given.put("by", Objects.requireNonNullElse(by, ""));
    given.put("layout", layout == Layout.AUTO ? "" : Options.label(layout));
    given.values().removeIf(String::isEmpty);
    return given;
  }

  /** Its time counts from now. */
  Goal goal(Options options) {
    return new Goal(
        options.draws(),
        targetEss,
        maxTime == null ? Goal.NEVER : System.currentTimeMillis() + maxTime.toMillis());
  }

  /** Refuses options that contradict each other. */
  void checkCombination(ModelSpec spec, Options options, Output output) {
    if (layout == Layout.SHARDED && !(spec instanceof FormulaSpec)) {
      throw new BadInputException(
          "--layout sharded goes with --formula. Any other model needs all of its data in one"
              + " place.");
    }
    if (layout == Layout.SHARDED && options.integrator().usesSubsets()) {
      throw new BadInputException(
          "--layout sharded goes with --integrator auto, gaussian-split or leapfrog. Each subset"
              + " would take a Spark job of its own.");
    }
    if (by != null && (layout != Layout.AUTO || warmStart != null)) {
      throw new BadInputException(
          "--by does not go with "
              + (warmStart == null
                  ? "--layout. Each group's rows go to its own task."
                  : "--warm-start. Each group is tuned afresh."));
    }
    if (by != null && output.folder() == null) {
      throw new BadInputException("--by needs --out, where the executors write the draws.");
    }
  }
}
