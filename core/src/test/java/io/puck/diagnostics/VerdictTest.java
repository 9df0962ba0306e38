package io.puck.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** False alarms and power, on independent draws. Each passing case fails under 1 run in 100. */
class VerdictTest {
  private final RandomStream random = RandomStream.of(Long.getLong("seed", 1), 1);

  private double[][] independent(int chains, int length) {
    double[][] draws = new double[chains][length];
    Arrays.stream(draws).forEach(random::fillNormal);
    return draws;
  }

  private static Findings judge(List<Mixing> variables, int chains, int length, int judged) {
    return Findings.of(
        variables,
        List.of(new ChainHealth(length, 0, 0, 1)),
        Limits.of(chains, length, variables, judged / variables.size()));
  }

  private static List<Mixing> mixing(double[][] draws) {
    return Mixing.of(List.of(Summary.of("x", draws)));
  }

  @ParameterizedTest
  @CsvSource({"4,250,10000", "64,24,1000"})
  void manyVariablesRaiseNoFalseAlarm(int chains, int length, int count) {
    List<Mixing> variables =
        IntStream.range(0, count)
            .boxed()
            .flatMap(i -> mixing(independent(chains, length)).stream())
            .toList();
    assertThat(variables)
        .as("the usual limit would have failed")
        .anyMatch(each -> each.rhat() > 1.01);
    assertThat(judge(variables, chains, length, count).signs()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"2,1000", "4,250", "4,1000", "8,250", "16,250", "64,200"})
  void oneChainOffByOneSdFailsAmongManyVariables(int chains, int length) {
    double[][] draws = independent(chains, length);
    Arrays.setAll(draws[1], i -> draws[1][i] + 1);
    assertThat(judge(mixing(draws), chains, length, 10_000).signs()).containsKey(Sign.DISAGREEMENT);
  }

  @Test
  void manyShortChainsFailIfTheyDriftTogetherOrStayApart() {
    double[][] drifting = independent(256, 20);
    Arrays.stream(drifting).forEach(chain -> Arrays.setAll(chain, i -> chain[i] + 0.05 * i));
    double[][] stuck = independent(2000, 20);
    IntStream.range(0, stuck.length)
        .forEach(c -> Arrays.setAll(stuck[c], i -> stuck[c][i] + 10 * (c % 2)));
    assertThat(judge(mixing(drifting), 256, 20, 1).signs()).containsKey(Sign.DISAGREEMENT);
    assertThat(judge(mixing(stuck), 2000, 20, 1).signs()).containsKey(Sign.DISAGREEMENT);
  }

  @Test
  void aFewSlowVariablesAmongManyFastOnesHaveTheUsualLimits() {
    Mixing slow = new Mixing("slow", 1, 500, Agreement.UNKNOWN);
    List<Mixing> variables = new ArrayList<>(Collections.nCopies(30, slow));
    variables.addAll(Collections.nCopies(10_000, new Mixing("fast", 1, 3000, Agreement.UNKNOWN)));
    assertThat(Limits.of(4, 1000, variables, 1))
        .isEqualTo(new Limits(1.01, 400, Double.POSITIVE_INFINITY));
    assertThat(Limits.of(1, 2000, List.of(slow), 1).ess()).isEqualTo(100);
  }

  @Test
  void batchMeansTellWhatTheDrawsWould() {
    for (double offset : new double[] {0, 1}) {
      double[][] draws = independent(4, 3000);
      List<BatchMeans.Finished> chains = new ArrayList<>();
      for (double[] chain : draws) {
        BatchMeans batches = new BatchMeans(new int[] {1});
        double state = 0;
        for (int i = 0; i < chain.length; i++) {
          state = 0.6 * state + 0.8 * chain[i];
          chain[i] = 1e9 + state + (chains.isEmpty() ? offset : 0);
          batches.add(new double[] {Double.NaN, chain[i]});
        }
        chains.add(batches.finished());
      }
      Mixing found = BatchMeans.mixing(chains, i -> "x" + i).get(0);
      assertThat(found.variable()).isEqualTo("x1");
      assertThat(found.rhat()).isCloseTo(Summary.of("x", draws).rhat(), within(0.01));
      // The autocorrelation time is 4, and the estimate has an error of 15%.
      assertThat(found.ess()).isBetween(offset == 0 ? 1500.0 : 0, offset == 0 ? 6000.0 : 600);
    }
  }
}
