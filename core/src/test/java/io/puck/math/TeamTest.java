package io.puck.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class TeamTest {
  private static double[] sum(int threads, Set<Thread> seen) {
    OrderedSum<double[]> sum =
        new OrderedSum<>(
            16,
            new double[1],
            () -> new double[1],
            (scratch, values, part, parts, gradient) -> {
              seen.add(Thread.currentThread());
              scratch[0] = 0;
              for (int i = 0; i < 2000; i++) {
                scratch[0] += Math.sqrt(values[0] + i) * Math.pow(-7, part);
              }
              gradient[0] += 1 / scratch[0];
              return scratch[0];
            });
    return Team.of(
        threads,
        () -> {
          double[] result = new double[2];
          for (int i = 0; i < 500; i++) {
            result[1] += sum.at(new double[] {i}, result);
          }
          return result;
        });
  }

  @Test
  void aSumIsTheSameOnAnyNumberOfThreadsWhichThenEnd() throws InterruptedException {
    Set<Thread> seen = ConcurrentHashMap.newKeySet();
    assertThat(sum(3, seen)).containsExactly(sum(1, seen));
    seen.remove(Thread.currentThread());
    assertThat(seen).isNotEmpty();
    for (Thread helper : seen) {
      helper.join(10_000);
      assertThat(helper.isAlive()).isFalse();
    }
  }

  @Test
  void aFailureInAnyPartReachesTheCallerAndSparesTheNextJob() {
    AtomicInteger done = new AtomicInteger();
    Team.of(
        2,
        () -> {
          for (int bad = 0; bad < 8; bad++) {
            int failing = bad;
            assertThatThrownBy(
                    () ->
                        Team.current()
                            .run(
                                (member, part) -> {
                                  if (part == failing) {
                                    throw new IllegalStateException("part " + part);
                                  }
                                },
                                8))
                .hasMessage("part " + bad);
            Team.current().run((member, part) -> done.incrementAndGet(), 8);
          }
          return done;
        });
    assertThat(done).hasValue(64);
  }
}
