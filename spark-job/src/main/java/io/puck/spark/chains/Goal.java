package io.puck.spark.chains;

import io.puck.diagnostics.Summary;
import io.puck.diagnostics.Verdict;
import io.puck.sampler.Options;
import io.puck.sampler.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.OptionalInt;

/**
 * When to stop sampling, besides after the draws that were asked for.
 *
 * @param ess the effective sample size to go on until; 0 for none
 * @param deadline in milliseconds since the epoch
 */
public record Goal(int draws, int ess, long deadline) implements Serializable {
  /** No deadline, with room to add to it. */
  public static final long NEVER = Long.MAX_VALUE / 4;

  /** Chains that would have to grow past both of these are taken not to mix. */
  private static final int MOST_GROWTH = 20;

  private static final int MOST_DRAWS_PER_EFFECTIVE = 200;

  /** Whether there is no target, or both the ESS and R-hat of every variable meet it. */
  public boolean isMet(List<Summary> summaries, int chains) {
    return shortfall(summaries, chains) <= 1;
  }

  private double shortfall(List<Summary> summaries, int chains) {
    return ess == 0
        ? 0
        : summaries.stream()
            .mapToDouble(each -> Verdict.shortfall(each, chains, ess))
            .max()
            .orElse(0);
  }

  /** How long the chains should be after another round, if one is called for. */
  OptionalInt next(List<Summary> summaries, Settings settings) {
    double shortfall = shortfall(summaries, settings.chains());
    double most =
        Math.min(
            Options.MOST_ITERATIONS,
            Math.max(
                (double) MOST_GROWTH * draws,
                (double) MOST_DRAWS_PER_EFFECTIVE * ess * settings.thin() / settings.chains()));
    // An estimate from short chains is rough, so a round does not trust it far.
    int next =
        (int)
            Math.min(
                most, Math.ceil(settings.draws() * Math.max(1.25, Math.min(4, 1.1 * shortfall))));
    return shortfall > 1 && next > settings.draws() ? OptionalInt.of(next) : OptionalInt.empty();
  }
}
