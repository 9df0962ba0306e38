package io.puck.spark.job;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.sampler.options.Option;
import io.puck.sampler.options.Options;
import io.puck.spark.chains.StoppingRule;
import io.puck.table.Cells;
import io.puck.table.Conventions;
import io.puck.table.text.CsvOptions;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The options that say how a fit is read and laid out and when it stops, each checked on arrival.
 */
public record JobOptions(Options given, CsvOptions csv, Conventions conventions) {
  public static final Option<Integer> TARGET_ESS =
      Option.of(
              "target-ess",
              "N",
              "Extend the chains until every ESS is N and R-hat holds.",
              Option.Syntax.INTEGER,
              Integer::valueOf)
          .requiring(ess -> ess >= 1, "at least 1");
  public static final Option<TimeLimit> MAX_TIME =
      Option.of(
          "max-time",
          "TIME",
          "Stop sampling after a time such as 90s or 2h, and keep the draws so far.",
          Option.Syntax.TEXT,
          JobOptions::timeLimit);
  public static final Option<String> WARM_START =
      Option.of(
          "warm-start",
          "RUN",
          "Reuse the mode, metric and step size of an earlier run.",
          Option.Syntax.TEXT,
          folder -> folder);
  public static final Option<String> BY =
      Option.of(
          "by",
          "COLUMN",
          "Fit the rows of each value of this column apart.",
          Option.Syntax.TEXT,
          column -> Normalizer.normalize(column, Normalizer.Form.NFC));
  public static final Option<Layout> LAYOUT =
      Option.choice(
          "layout",
          "auto (default), broadcast, or sharded for data that no executor can hold.",
          Layout.values());

  /** In the order of the help. */
  public static final List<Option<?>> ALL = List.of(TARGET_ESS, MAX_TIME, WARM_START, BY, LAYOUT);

  /** No option given. */
  public static final JobOptions DEFAULT =
      new JobOptions(Options.DEFAULT, CsvOptions.DETECTED, Conventions.DEFAULT);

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

  /** The record has it in seconds. */
  public record TimeLimit(long millis) {
    @Override
    public String toString() {
      return Cells.show(millis / 1000.0) + "s";
    }
  }

  private static TimeLimit timeLimit(String text) {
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
    return new TimeLimit((long) (1000 * seconds));
  }

  /** Sets one of {@link #ALL}. */
  public JobOptions parse(Option<?> option, String text) {
    return new JobOptions(given.parse(option, text), csv, conventions);
  }

  public JobOptions withCsv(String option, String value) {
    return new JobOptions(given, csv.with(option, value), conventions);
  }

  public JobOptions withMissing(List<String> marks) {
    return new JobOptions(given, csv, conventions.withMissing(marks));
  }

  @Nullable String warmStart() {
    return given.find(WARM_START).orElse(null);
  }

  @Nullable String by() {
    return given.find(BY).orElse(null);
  }

  Layout layout() {
    return given.get(LAYOUT);
  }

  /** What was asked for, less defaults. */
  Map<String, String> canonical() {
    Map<String, String> canonical = given.canonical(ALL);
    canonical.values().removeIf(String::isEmpty);
    return canonical;
  }

  /** Its time counts from now. */
  StoppingRule stopping(Options options) {
    return new StoppingRule(
        options.draws(),
        given.find(TARGET_ESS).orElse(0),
        given
            .find(MAX_TIME)
            .map(limit -> System.currentTimeMillis() + limit.millis)
            .orElse(StoppingRule.NEVER));
  }

  /** Refuses options that contradict each other. */
  void checkCombination(ModelSpec spec, Options options, Output output) {
    Layout layout = layout();
    String by = by();
    String warmStart = warmStart();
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
