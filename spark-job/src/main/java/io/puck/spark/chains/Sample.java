package io.puck.spark.chains;

import io.puck.diagnostics.BatchMeans;
import io.puck.diagnostics.ChainHealth;
import io.puck.diagnostics.Findings;
import io.puck.diagnostics.Limits;
import io.puck.diagnostics.Mixing;
import io.puck.diagnostics.Sign;
import io.puck.diagnostics.Summary;
import io.puck.diagnostics.Verdict;
import io.puck.sampler.chain.ChainStatistics;
import io.puck.sampler.options.Settings;
import io.puck.sampler.planning.Advice;
import io.puck.sampler.planning.Attempt;
import io.puck.sampler.planning.Choice;
import io.puck.spark.store.DrawSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The chains of one attempt at a posterior, and their diagnosis.
 *
 * @param spilled whether the draws are in the checkpoints, and not in the driver's memory
 * @param mixing of the variables, of the log density, and of any parameters that are not saved
 * @param stopped whether time ran out. The draws are then cut to the length of the shortest chain
 */
public record Sample(
    Choice choice,
    List<ChainOutput> chains,
    DrawSet draws,
    boolean spilled,
    List<Summary> summaries,
    List<Mixing> mixing,
    boolean stopped) {
  /** Fewer draws than this in a chain say too little about how well it mixes. */
  private static final int FEWEST_TO_JUDGE = 200;

  /** A split that suits its posterior has an ESS of about 0.8 for each draw. */
  private static final double LEAST_ESS_SHARE = 0.3;

  /** Well beyond what chains that need only more draws would show. */
  private static final double MOST_WARM_RHAT = 1.05;

  private static final double LEAST_SURPLUS = 2;

  public Settings settings() {
    return choice.plan().settings();
  }

  /**
   * @param coordinates names the parameter behind each
   */
  static Sample of(
      Choice choice,
      List<ChainOutput> chains,
      DrawSet draws,
      boolean spilled,
      List<Summary> summaries,
      IntFunction<String> coordinates) {
    Settings settings = choice.plan().settings();
    List<Mixing> mixing = new ArrayList<>(Mixing.of(summaries));
    Mixing.of(Summary.of("lp__", draws.column("lp__"))).ifPresent(mixing::add);
    mixing.addAll(
        BatchMeans.mixing(
            chains.stream().map(chain -> chain.tally().unsaved()).toList(), coordinates));
    return new Sample(
        choice,
        chains,
        draws,
        spilled,
        summaries,
        mixing,
        chains.stream()
            .anyMatch(chain -> chain.tally().iterations() < settings.warmup() + settings.draws()));
  }

  /** The same, where time ran out before a later attempt had any draws. */
  Sample superseded() {
    return new Sample(choice, chains, draws, spilled, summaries, mixing, true);
  }

  public Attempt attempt() {
    return new Attempt(
        choice,
        chains.stream().map(ChainOutput::tally).toList(),
        chains.stream().map(ChainOutput::state).toList(),
        draws.column("lp__"));
  }

  /** For one of some groups that are judged together. */
  public Limits limits(int groups) {
    return Limits.of(chains.size(), draws.length(), mixing, groups);
  }

  Findings findings(int groups) {
    Findings findings = Findings.of(mixing, health(), limits(groups));
    return attempt()
        .missedMode()
        .map(seen -> findings.with(Sign.MISSED_MODE, seen))
        .orElse(findings);
  }

  public List<ChainHealth> health() {
    double[][] energy = draws.column("energy__");
    return IntStream.range(0, chains.size())
        .mapToObj(
            c -> {
              ChainStatistics tally = chains.get(c).tally();
              return new ChainHealth(
                  tally.iterations() - settings().warmup(),
                  tally.divergences(),
                  tally.depthHits(),
                  tally.hasEbfmi() ? ChainHealth.ebfmi(energy[c]) : Double.NaN,
                  settings().algorithm() == Settings.Algorithm.WALNUTS);
            })
        .toList();
  }

  public Verdict verdict(StoppingRule stopping, int groups) {
    Verdict verdict = Verdict.of(findings(groups), summaries, new Advice(attempt())::on);
    List<String> warnings = new ArrayList<>();
    if (stopped && draws.length() == settings().kept()) {
      warnings.add(
          "--max-time ran out before another attempt had any draws. Repeat the command to go on.");
    } else if (stopped) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "--max-time ran out at %,d of %,d draws in each chain. Repeat the command to go on.",
              draws.length(),
              settings().kept()));
    }
    boolean met = stopping.isMet(mixing, limits(groups));
    if (!met) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "--target-ess %d was not reached in %,d draws of each chain.%s",
              stopping.ess(),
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

  /** Whether so few draws were asked for that even independent ones might fail. */
  boolean isTooShortToPass() {
    return (double) draws.length() * chains.size() < LEAST_SURPLUS * limits(1).ess();
  }
}
