package io.puck.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Summary;
import io.puck.model.density.Target;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs chains in this thread, and judges their moments. */
public record Sampling(Choice choice, List<ChainResult> chains, List<Summary> summaries) {
  public static Sampling of(Target target, Options options) {
    Choice choice =
        Planner.choose(target, options, options.givenSeed().orElse(Long.getLong("seed", 1)));
    Settings settings = choice.plan().settings();
    List<ChainResult> chains =
        IntStream.rangeClosed(1, settings.chains())
            .mapToObj(c -> Chain.start(target, choice.plan(), c).run())
            .toList();
    List<String> names =
        Stream.concat(Chain.STATISTICS.stream(), target.outputNames().stream()).toList();
    return new Sampling(
        choice,
        chains,
        Summary.of(
            new Draws(names, chains.stream().map(ChainResult::columns).toList()),
            name -> !Draws.isStatistic(name)));
  }

  /**
   * Within five Monte Carlo errors, which a correct sampler misses about once in a million times.
   */
  public void assertMoments(int variable, double mean, double sd) {
    Summary summary = summaries.get(variable);
    assertThat(summary.essBulk()).as("%s", summary).isGreaterThan(400);
    assertThat(summary.mean()).as("%s", summary).isCloseTo(mean, within(5 * summary.mcseMean()));
    assertThat(summary.sd()).as("%s", summary).isCloseTo(sd, within(5 * summary.mcseSd()));
  }

  public void assertMixed() {
    assertThat(summaries)
        .allSatisfy(
            summary -> {
              assertThat(summary.rhat()).isLessThan(1.02);
              assertThat(summary.essBulk()).isGreaterThan(400);
            });
  }

  public double meanStatistic(String name) {
    return chains.stream()
        .flatMapToDouble(chain -> Arrays.stream(chain.columns()[Chain.STATISTICS.indexOf(name)]))
        .average()
        .orElseThrow();
  }
}
