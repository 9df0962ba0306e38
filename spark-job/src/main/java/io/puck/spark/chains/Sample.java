package io.puck.spark.chains;

import io.puck.diagnostics.ChainHealth;
import io.puck.diagnostics.Summary;
import io.puck.diagnostics.Verdict;
import io.puck.sampler.Choice;
import io.puck.sampler.Settings;
import io.puck.sampler.Tally;
import io.puck.spark.store.DrawSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The chains of one attempt at a posterior, and their diagnosis.
 *
 * @param spilled whether the draws are in the checkpoints, and not in the driver's memory
 */
public record Sample(
    Choice choice, List<Outcome> chains, DrawSet draws, boolean spilled, List<Summary> summaries) {
  /** Fewer draws than this in a chain say too little about how well it mixes. */
  private static final int FEWEST_TO_JUDGE = 200;

  /** A split that suits its posterior has an ESS of about 0.8 for each draw. */
  private static final double LEAST_ESS_SHARE = 0.3;

  /** Well beyond what chains that need only more draws would show. */
  private static final double MOST_WARM_RHAT = 1.05;

  public Settings settings() {
    return choice.plan().settings();
  }

  /** Whether time ran out. The draws are then cut to the length of the shortest chain. */
  public boolean stopped() {
    return chains.stream()
        .anyMatch(chain -> chain.tally().iterations() < settings().warmup() + settings().draws());
  }

  public List<ChainHealth> health() {
    double[][] energy = draws.column("energy__");
    return IntStream.range(0, chains.size())
        .mapToObj(
            c -> {
              Tally tally = chains.get(c).tally();
              return new ChainHealth(
                  tally.iterations() - settings().warmup(),
                  tally.divergences(),
                  tally.depthHits(),
                  tally.hasEbfmi() ? ChainHealth.ebfmi(energy[c]) : Double.NaN);
            })
        .toList();
  }

  public Verdict verdict(Goal goal) {
    Verdict verdict = Verdict.of(summaries, health());
    List<String> warnings = new ArrayList<>();
    if (stopped()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "--max-time ran out at %,d of %,d draws in each chain. Repeat the command to go on.",
              draws.length(),
              settings().kept()));
    }
    boolean met = goal.isMet(summaries, chains.size());
    if (!met) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "--target-ess %d was not reached in %,d draws of each chain.%s",
              goal.ess(),
              draws.length(),
              stopped() ? "" : " Raise --draws to go on."));
    }
    warnings.addAll(verdict.warnings());
    return new Verdict(verdict.converged() && met, warnings);
  }

  /** Whether the chains diverged or were much more correlated than a split's should be. */
  boolean mixedPoorly() {
    double least = LEAST_ESS_SHARE * draws.length() * chains.size();
    return failed(each -> each.essBulk() < least || each.essTail() < least);
  }

  /**
   * Whether the chains diverged or disagree, as they may if an earlier run's tuning no longer
   * suits.
   */
  boolean outgrewItsTuning() {
    return failed(each -> each.rhat() > MOST_WARM_RHAT);
  }

  private boolean failed(Predicate<Summary> poor) {
    return chains.stream().anyMatch(chain -> chain.tally().divergences() > 0)
        || (draws.length() >= FEWEST_TO_JUDGE && summaries.stream().anyMatch(poor));
  }

  /** The search, the pilot runs and any discarded attempt included. */
  public double warmupPasses() {
    return choice.passes()
        + chains.stream().mapToDouble(chain -> chain.tally().warmupPasses()).sum();
  }

  public double samplingPasses() {
    return chains.stream().mapToDouble(chain -> chain.tally().samplingPasses()).sum();
  }
}
