package io.puck.sampler;

import static io.puck.sampler.options.SamplerOptions.SEED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.diagnostics.ChainHealth;
import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Findings;
import io.puck.diagnostics.Limits;
import io.puck.diagnostics.Mixing;
import io.puck.diagnostics.Sign;
import io.puck.diagnostics.Summary;
import io.puck.model.density.Target;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.chain.ChainResult;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.Settings;
import io.puck.sampler.planning.Attempt;
import io.puck.sampler.planning.Choice;
import io.puck.sampler.planning.Planner;
import io.puck.sampler.planning.Remedy;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs chains in this thread, and judges their moments. */
public record Sampling(
    Choice choice, List<ChainResult> chains, List<byte[]> states, List<Summary> summaries) {
  public static Sampling of(Target target, Options options) {
    Choice choice =
        Planner.choose(target, options, options.find(SEED).orElse(Long.getLong("seed", 1)));
    return of(target, choice);
  }

  private static Sampling of(Target target, Choice choice) {
    List<Chain> running =
        IntStream.rangeClosed(1, choice.plan().settings().chains())
            .mapToObj(c -> Chain.start(target, choice.plan(), c))
            .toList();
    List<ChainResult> chains = running.stream().map(Chain::run).toList();
    List<String> names =
        Stream.concat(Chain.STATISTICS.stream(), target.outputNames().stream()).toList();
    return new Sampling(
        choice,
        chains,
        running.stream().map(Chain::state).toList(),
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

  /** In every variable, within five Monte Carlo errors. */
  public void assertAgrees(Sampling other) {
    for (int i = 0; i < summaries.size(); i++) {
      Summary got = summaries.get(i);
      Summary want = other.summaries.get(i);
      assertThat(got.mean())
          .as("%s", want)
          .isCloseTo(want.mean(), within(5 * Math.hypot(got.mcseMean(), want.mcseMean())));
      assertThat(got.sd())
          .as("%s", want)
          .isCloseTo(want.sd(), within(5 * Math.hypot(got.mcseSd(), want.mcseSd())));
    }
  }

  public Summary summary(String variable) {
    return summaries.stream()
        .filter(each -> each.variable().equals(variable))
        .findFirst()
        .orElseThrow();
  }

  public Attempt attempt() {
    return new Attempt(
        choice,
        chains.stream().map(ChainResult::tally).toList(),
        states,
        chains.stream().map(chain -> chain.columns()[0]).toArray(double[][]::new));
  }

  public Findings findings() {
    Settings settings = choice.plan().settings();
    List<Mixing> variables = Mixing.of(summaries);
    List<ChainHealth> health =
        chains.stream()
            .map(
                chain ->
                    new ChainHealth(
                        settings.draws(),
                        chain.tally().divergences(),
                        chain.tally().depthHits(),
                        Double.NaN,
                        settings.algorithm() == Settings.Algorithm.WALNUTS))
            .toList();
    Findings findings =
        Findings.of(variables, health, Limits.of(settings.chains(), settings.kept(), variables, 1));
    return attempt()
        .missedMode()
        .map(seen -> findings.with(Sign.MISSED_MODE, seen))
        .orElse(findings);
  }

  /** The last attempt, after any remedies. */
  public Sampling remedied(Target target) {
    return Remedy.of(target, attempt(), findings(), true)
        .map(next -> of(target, next).remedied(target))
        .orElse(this);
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
