package io.puck.spark.cli;

import io.puck.diagnostics.Quantiles;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The quantiles of an answer. */
final class ProbsFlag {
  @Option(
      names = "--probs",
      split = ",",
      paramLabel = "P",
      description = "The probabilities of the quantiles (default 0.05,0.95).")
  @Nullable List<Double> probabilities;

  Quantiles quantiles() {
    return probabilities == null ? Quantiles.USUAL : new Quantiles(probabilities);
  }
}
