package io.puck.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.Set;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogGamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpecialTest {
  @ParameterizedTest
  @ValueSource(doubles = {1e-8, 0.01, 0.5, 1, 2.5, 15.9, 16, 100, 1e9})
  void gammaFunctionsMatchCommonsNumbers(double x) {
    assertThat(Special.logGamma(x))
        .isCloseTo(LogGamma.value(x), within(1e-13 * (1 + Math.abs(LogGamma.value(x)))));
    // Commons Numbers gives its digamma to 1e-8.
    assertThat(Special.digamma(x)).isCloseTo(Digamma.value(x), within(1e-8 * (1 + 1 / x)));
  }

  @Test
  void exactSumIsTheRoundedTrueSumInAnyGrouping() {
    RandomStream random = RandomStream.of(2, 1);
    ExactSum whole = new ExactSum();
    ExactSum[] halves = {new ExactSum(), new ExactSum()};
    BigDecimal truth = BigDecimal.ZERO;
    for (int i = 0; i < 1000; i++) {
      double big = Math.scalb(random.normal(), random.below(2000) - 1050);
      for (double x : new double[] {big, random.normal(), -big}) {
        whole.add(x);
        halves[random.below(2)].add(x);
        truth = truth.add(new BigDecimal(x));
      }
    }
    halves[0].add(halves[1]);
    assertThat(whole.value()).isEqualTo(halves[0].value()).isEqualTo(truth.doubleValue());
  }

  @Test
  void streamsDifferBySeedAndByIndex() {
    Set<Double> firsts = new HashSet<>();
    for (int i = 0; i < 900; i++) {
      firsts.add(RandomStream.of(i / 30, i % 30).uniform());
    }
    assertThat(firsts).hasSize(900);
  }
}
