package io.puck.spark.job;

import io.puck.diagnostics.ChainHealth;
import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Summary;
import io.puck.sampler.Chain;
import io.puck.sampler.ChainResult;
import io.puck.sampler.Settings;
import java.util.List;

/** The chains of one attempt at a posterior, and their diagnosis. */
record Sample(
    List<Chains.Finished> chains, Draws draws, List<ChainHealth> health, List<Summary> summaries) {
  /** Fewer draws than this in a chain say too little about how well it mixes. */
  private static final int FEWEST_TO_JUDGE = 200;

  /** A split that suits its posterior has an ESS of about 0.8 for each draw. */
  private static final double LEAST_ESS_SHARE = 0.3;

  static Sample of(List<Chains.Finished> chains, List<String> columns, Settings settings) {
    List<ChainResult> results = chains.stream().map(Chains.Finished::result).toList();
    Draws draws = new Draws(columns, results.stream().map(ChainResult::columns).toList());

    List<ChainHealth> health =
        results.stream()
            .map(
                each ->
                    new ChainHealth(
                        settings.draws(), each.divergences(), each.depthHits(), each.ebfmi()))
            .toList();
    return new Sample(
        chains, draws, health, Summary.of(draws, name -> !Chain.STATISTICS.contains(name)));
  }

  /** Whether the chains diverged or were much more correlated than a split's should be. */
  boolean mixedPoorly() {
    double least = LEAST_ESS_SHARE * draws.length() * chains.size();
    return health.stream().anyMatch(chain -> chain.divergences() > 0)
        || (draws.length() >= FEWEST_TO_JUDGE
            && summaries.stream()
                .anyMatch(each -> each.essBulk() < least || each.essTail() < least));
  }

  double warmupPasses() {
    return chains.stream().mapToDouble(chain -> chain.result().warmupPasses()).sum();
  }

  double samplingPasses() {
    return chains.stream().mapToDouble(chain -> chain.result().samplingPasses()).sum();
  }
}
