package io.puck.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Special;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PsisTest {
  /** The values are those of the R package loo, on the same log likelihoods with r_eff = 1. */
  @ParameterizedTest
  @CsvSource({
    "0.3,-0.596989510944,0.095199644969,0.169534531129",
    "1,-2.975476196747,2.378915029715,1.147923206332",
    "2.5,-30.310389736318,29.250923484644,5.043760461701"
  })
  void estimatesAreThoseOfLoo(double width, double elpd, double penalty, double k) {
    Psis psis =
        Psis.of(
            IntStream.rangeClosed(1, 1000)
                .mapToDouble(
                    s ->
                        -0.5
                            * Math.pow(
                                width * Special.normalQuantile((s * 389 % 1000 + 0.5) / 1000) + 1,
                                2))
                .toArray());
    assertThat(new double[] {psis.elpd(), psis.penalty(), psis.k()})
        .containsExactly(new double[] {elpd, penalty, k}, within(1e-9));
  }

  @Test
  void aConstantLikelihoodIsItsOwnEstimateAndHasNoTail() {
    Psis psis = Psis.of(DoubleStream.generate(() -> -2).limit(100).toArray());
    assertThat(psis).isEqualTo(new Psis(-2, 0, Double.POSITIVE_INFINITY));
  }

  @Test
  void replicationsMergeAsIfAddedTogether() {
    Replications whole = new Replications(2, 1);
    Replications[] parts = {new Replications(2, 1), new Replications(2, 1), new Replications(2, 1)};
    for (int i = 0; i < 4; i++) {
      double[] simulated = {2 * i, 3};
      whole.add(i, 1, () -> simulated);
      parts[i == 0 ? 1 : 2].add(i, 1, () -> simulated);
    }
    assertThat(parts[0].plus(parts[1]).plus(parts[2]).checks())
        .isEqualTo(whole.checks())
        .contains(new Replications.Check("mean", 1.5, 3, 3, 0));
  }
}
