package io.puck.sampler.transition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.diagnostics.Summary;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.model.density.Targets;
import io.puck.sampler.Banana;
import io.puck.sampler.NealsFunnel;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.integrator.Leapfrog;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WalnutsTest {
  private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

  /** Normal below 0, and e^3 times lower from there to a wall at 2. */
  private static final Target CLIFF =
      Targets.of(
          1,
          (q, gradient) -> {
            gradient[0] = -q[0];
            return q[0] > 2 ? Double.NEGATIVE_INFINITY : -q[0] * q[0] / 2 - (q[0] > 0 ? 3 : 0);
          });

  private final RandomStream random = RandomStream.of(Long.getLong("seed", 1), 1);
  private final Transition.Outcome outcome = new Transition.Outcome();

  private static WhitenedSpace space(int dimension) {
    return new WhitenedSpace(new double[dimension], Metric.unit(dimension));
  }

  private PhasePoint at(Target target, double[] position) {
    PhasePoint point = new PhasePoint(position.length);
    Vectors.copy(position, point.position);
    random.fillNormal(point.momentum);
    space(position.length).evaluate(target, point);
    return point;
  }

  private static Nuts walnuts(Target target) {
    Integrator leapfrog = new Leapfrog(target, space(target.dimension()));
    return new Nuts(
        leapfrog,
        target.dimension(),
        5,
        new AdaptiveStep(leapfrog, target.dimension()),
        Refreshment.OVERRELAXED);
  }

  @Test
  void aStepThatIsAllowedIsUndoneByTheOppositeOne() {
    Target funnel = NealsFunnel.of(4);
    AdaptiveStep step = new AdaptiveStep(new Leapfrog(funnel, space(4)), 4);
    int cut = 0;
    int refused = 0;
    for (int i = 0; i < 5000; i++) {
      PhasePoint point = at(funnel, NealsFunnel.draw(4, random));
      double[] start = point.position.clone();
      if (step.take(point, 0.9, outcome)) {
        cut += step.wasRough ? 1 : 0;
        assertThat(step.take(point, -0.9, outcome)).isTrue();
        assertThat(point.position).containsExactly(start, within(1e-7));
      } else {
        refused++;
      }
    }
    assertThat(cut).isGreaterThan(500);
    assertThat(refused).isGreaterThan(50);
  }

  @Test
  void exactDrawsOfAFunnelStayExactAndMoveInItsNeck() {
    Target funnel = NealsFunnel.of(4);
    Nuts walnuts = walnuts(funnel);
    List<double[]> ends = new ArrayList<>();
    List<Boolean> movedInNeck = new ArrayList<>();
    for (int chain = 0; chain < 10_000; chain++) {
      PhasePoint point = at(funnel, NealsFunnel.draw(4, random));
      for (int i = 0; i < 5; i++) {
        boolean deep = point.position[0] < -6;
        walnuts.apply(point, 0.7, random, outcome);
        assertThat(outcome.divergent && point.position[0] > -11).isFalse();
        if (deep) {
          movedInNeck.add(outcome.moved);
        }
      }
      ends.add(point.position);
    }
    assertIsTheFunnel(ends);
    assertThat(Collections.frequency(movedInNeck, true)).isGreaterThan(movedInNeck.size() / 3);
  }

  @Test
  void aCliffIsCrossedAndAWallCostsLittle() {
    Nuts walnuts = walnuts(CLIFF);
    PhasePoint point = at(CLIFF, new double[] {-1});
    double[][] above = new double[1][100_000];
    long steps = 0;
    for (int i = 0; i < above[0].length; i++) {
      walnuts.apply(point, 0.5, random, outcome);
      above[0][i] = point.position[0] > 0 ? 1 : 0;
      steps += outcome.steps;
    }
    double mass = Math.exp(-3) * NORMAL.probability(0, 2);
    Summary share = Summary.of("above", above);
    assertThat(share.mean()).isCloseTo(mass / (0.5 + mass), within(5 * share.mcseMean()));
    assertThat(steps / above[0].length).isLessThan(100);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 10, 300})
  void overrelaxationKeepsTheMomentumNormalAndTurnsItsEnergyAbout(int dimension) {
    ChiSquaredDistribution exact = ChiSquaredDistribution.of(dimension);
    double[] momentum = new double[dimension];
    double[] before = new double[20_000];
    double[] after = new double[before.length];
    for (int i = 0; i < before.length; i++) {
      random.fillNormal(momentum);
      before[i] = exact.cumulativeProbability(Vectors.dot(momentum, momentum));
      Refreshment.OVERRELAXED.apply(momentum, random);
      after[i] = exact.cumulativeProbability(Vectors.dot(momentum, momentum));
    }
    assertThat(Banana.isUniform(Arrays.stream(after))).isTrue();
    assertThat(12 * Vectors.dot(before, after) / before.length - 3).isLessThan(-0.3);
  }

  /**
   * The second subspace is not the funnel's own, which makes the move a poor one but no less exact.
   */
  @ParameterizedTest
  @CsvSource({"0.5,0", "1,0.4"})
  void interweavingKeepsTheTargetAndMovesTheScale(double power, double offset) {
    Target funnel = NealsFunnel.of(3);
    WhitenedSpace space = space(3);
    Funnel[] along = {
      new Funnel(
          0,
          power,
          new int[] {1, 2},
          new double[][] {{0.6, 0.8}, {0.8, -0.6}},
          new double[] {offset, 0})
    };
    Transition slide =
        new Interweaving((point, stepSize, stream, result) -> {}, along, funnel, space);
    List<double[]> ends = new ArrayList<>();
    double squares = 0;
    for (int chain = 0; chain < 20_000; chain++) {
      PhasePoint point = at(funnel, NealsFunnel.draw(3, random));
      double start = point.modelPosition[0];
      for (int i = 0; i < 3; i++) {
        slide.apply(point, 0, random, outcome);
      }
      squares += Math.pow(point.modelPosition[0] - start, 2);
      ends.add(point.modelPosition);
    }
    assertIsTheFunnel(ends);
    assertThat(squares / ends.size()).isGreaterThan(offset == 0 ? 15 : 1);
  }

  private static void assertIsTheFunnel(List<double[]> ends) {
    assertThat(
            Banana.isUniform(
                ends.stream().mapToDouble(q -> NORMAL.cumulativeProbability(q[0] / 3))))
        .isTrue();
    assertThat(
            Banana.isUniform(
                ends.stream()
                    .mapToDouble(q -> NORMAL.cumulativeProbability(q[1] / Math.exp(q[0] / 2)))))
        .isTrue();
  }
}
