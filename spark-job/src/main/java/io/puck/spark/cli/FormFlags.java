package io.puck.spark.cli;

import io.puck.spark.files.InputFile;
import io.puck.spark.score.Query;
import io.puck.spark.store.Run;
import io.puck.spark.store.TableOutput;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The form of an answer that is worked out from draws, and whether it may replace another. */
final class FormFlags {
  @Mixin ProbsFlag probs = new ProbsFlag();

  @Option(names = "--as-draws", description = "Give a row for each draw, and not their summary.")
  boolean asDraws;

  @Option(
      names = "--ndraws",
      paramLabel = "N",
      description = "Use at most N draws, evenly spaced (default: all).")
  int mostDraws = Integer.MAX_VALUE;

  @Option(names = "--overwrite", description = "Replace the table that --out holds.")
  boolean overwrite;

  Query query(
      @Nullable String reFormula, List<String> by, @Nullable String weights, boolean simulate) {
    return new Query(reFormula, probs.quantiles(), mostDraws, asDraws, by, weights, simulate);
  }

  /** {@code own} is found in the header of what the command writes, with a comma at each end. */
  TableOutput output(String out, Pattern own, @Nullable String data, Run run) {
    TableOutput output = new TableOutput(out, overwrite, own, InputFile.configuration());
    output.requireApart(Stream.ofNullable(data).toList(), "the input");
    output.requireApart(List.of(run.record().dataPath()), "the run's training data");
    return output;
  }
}
