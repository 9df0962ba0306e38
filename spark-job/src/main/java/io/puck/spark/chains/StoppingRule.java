package io.puck.spark.chains;

import io.puck.diagnostics.Limits;
import io.puck.diagnostics.Mixing;
import io.puck.sampler.options.SamplerOptions;
import io.puck.sampler.options.Settings;
import java.io.Serializable;
import java.util.List;
import java.util.OptionalInt;

/**
 * When to stop sampling, besides after the draws that were asked for.
 *
 * @param ess the effective sample size to go on until; 0 for none
 * @param deadline in milliseconds since the epoch
 */
public record StoppingRule(int draws, int ess, long deadline) implements Serializable {
  /** No deadline, with room to add to it. */
  public static final long NEVER = Long.MAX_VALUE / 4;

  /** Chains that would have to grow past both of these are taken not to mix. */
  private static final int MOST_GROWTH = 20;

  private static final int MOST_DRAWS_PER_EFFECTIVE = 200;

  /** Whether there is no target, or both the ESS and R-hat of every variable meet it. */
  public boolean isMet(List<Mixing> variables, Limits limits) {
    return shortfall(variables, limits) <= 1;
  }

  private double shortfall(List<Mixing> variables, Limits limits) {
    return ess == 0 ? 0 : limits.withEss(ess).shortfall(variables);
  }

  /** How long the chains should be after another round, if one is called for. */
  OptionalInt next(Sample sample) {
    Settings settings = sample.settings();
    int now = sample.choice().draws();
    double shortfall = shortfall(sample.mixing(), sample.limits(1));
    double most =
        Math.min(
            SamplerOptions.MOST_ITERATIONS,
            Math.max(
                (double) MOST_GROWTH * draws,
                (double) MOST_DRAWS_PER_EFFECTIVE
                    * ess
                    * settings.thin()
                    / sample.choice().allowance().thinning()
                    / settings.chains()));
    // An estimate from short chains is rough, so a round does not trust it far.
    int next = (int) Math.min(most, Math.ceil(now * Math.max(1.25, Math.min(4, 1.1 * shortfall))));
    return shortfall > 1 && next > now ? OptionalInt.of(next) : OptionalInt.empty();
  }
}
