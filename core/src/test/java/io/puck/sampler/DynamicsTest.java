package io.puck.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.model.density.Targets;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.integrator.Leapfrog;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.transition.Nuts;
import io.puck.sampler.transition.StaticHmc;
import io.puck.sampler.transition.Transition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Exact properties of the integrators, and invariance of the transitions built on them. */
class DynamicsTest {
  private final RandomStream random = RandomStream.of(9, 1);

  static Stream<Metric> metrics() {
    Metric.LowRank lowRank =
        new Metric.LowRank(
            new Metric.Diagonal(new double[] {0.8, 1.3}),
            new double[][] {{0.6, 0.8}},
            new double[] {1.5});
    return Stream.of(Metric.unit(2), lowRank.diagonal(), lowRank, lowRank.toFull());
  }

  /** Position and momentum, after some steps from the given ones. */
  private static PhasePoint flow(Metric metric, double[] phase, double stepSize, int steps) {
    WhitenedSpace space = new WhitenedSpace(new double[] {-0.3, 0.1}, metric);
    PhasePoint point = new PhasePoint(2);
    System.arraycopy(phase, 0, point.position, 0, 2);
    System.arraycopy(phase, 2, point.momentum, 0, 2);
    space.evaluate(Banana.TARGET, point);
    for (int i = 0; i < steps; i++) {
      new Leapfrog(Banana.TARGET, space).step(point, stepSize);
    }
    return point;
  }

  private static double[] phase(PhasePoint point, double momentumSign) {
    return new double[] {
      point.position[0],
      point.position[1],
      momentumSign * point.momentum[0],
      momentumSign * point.momentum[1]
    };
  }

  @ParameterizedTest
  @MethodSource("metrics")
  void leapfrogIsReversibleAndKeepsVolumeWithSecondOrderError(Metric metric) {
    double[] start = {0.4, -0.7, 0.9, 0.5};
    assertThat(phase(flow(metric, phase(flow(metric, start, 0.2, 10), -1), 0.2, 10), -1))
        .containsExactly(start, within(1e-12));
    assertThat(Targets.jacobian(phase -> phase(flow(metric, phase, 0.2, 10), 1), start))
        .isCloseTo(1, within(1e-7));
    double energy = flow(metric, start, 0, 0).energy();
    assertThat(
            (flow(metric, start, 0.01, 100).energy() - energy)
                / (flow(metric, start, 0.005, 200).energy() - energy))
        .isCloseTo(4, within(0.02));
  }

  /** Starts many chains from exact draws, and says whether a few transitions leave them exact. */
  private boolean keepsTarget(Metric metric, Function<Integrator, Transition> make) {
    WhitenedSpace space = new WhitenedSpace(new double[2], metric);
    Transition transition = make.apply(new Leapfrog(Banana.TARGET, space));
    Transition.Outcome outcome = new Transition.Outcome();
    PhasePoint point = new PhasePoint(2);
    List<double[]> ends = new ArrayList<>();
    int moves = 0;
    for (int chain = 0; chain < 30_000; chain++) {
      Vectors.copy(Banana.draw(random), space.centre);
      Arrays.fill(point.position, 0);
      space.evaluate(Banana.TARGET, point);
      for (int i = 0; i < 4; i++) {
        transition.apply(point, 0.8, random, outcome);
        moves += outcome.moved ? 1 : 0;
      }
      ends.add(point.modelPosition.clone());
    }
    assertThat(moves).as("a sampler that never moves would pass").isGreaterThan(ends.size());
    return Banana.fits(ends);
  }

  @ParameterizedTest
  @MethodSource("metrics")
  void transitionsKeepTheTarget(Metric metric) {
    assertThat(keepsTarget(metric, integrator -> new Nuts(integrator, 2, 10))).isTrue();
    assertThat(keepsTarget(metric, integrator -> new Nuts(integrator, 2, 2))).isTrue();
    assertThat(keepsTarget(metric, integrator -> new StaticHmc(integrator, 2, 3))).isTrue();
  }

  /** Hiding the energy error from a transition removes its accept step. */
  @Test
  void theInvarianceTestFailsWithoutTheAcceptStep() {
    UnaryOperator<Integrator> hideError =
        integrator ->
            (point, stepSize) -> {
              double before = point.energy();
              integrator.step(point, stepSize);
              point.logDensity += point.energy() - before;
            };
    assertThat(
            keepsTarget(Metric.unit(2), integrator -> new Nuts(hideError.apply(integrator), 2, 10)))
        .isFalse();
    assertThat(
            keepsTarget(
                Metric.unit(2), integrator -> new StaticHmc(hideError.apply(integrator), 2, 3)))
        .isFalse();
  }

  private Transition.Outcome nutsOnce(Target target, double stepSize) {
    double[] start = new double[target.dimension()];
    random.fillNormal(start);
    WhitenedSpace space = new WhitenedSpace(start, Metric.unit(start.length));
    PhasePoint point = new PhasePoint(start.length);
    space.evaluate(target, point);
    Transition.Outcome outcome = new Transition.Outcome();
    new Nuts(new Leapfrog(target, space), start.length, 10).apply(point, stepSize, random, outcome);
    return outcome;
  }

  /** With only the check of the whole span, step sizes near 2 pi / 2^k run to the depth limit. */
  @Test
  void nutsSeesUTurnsBetweenSubtrees() {
    Target normal = Targets.normal(0, DoubleStream.generate(() -> 1).limit(200).toArray());
    for (double stepSize = 0.15; stepSize < 0.45; stepSize += 0.001) {
      assertThat(nutsOnce(normal, stepSize).depth).isLessThanOrEqualTo(5);
    }
  }

  @Test
  void nutsReportsDivergenceAndTheDepthLimit() {
    Transition.Outcome wild = nutsOnce(Targets.normal(0, 1), 1e4);
    assertThat(List.of(wild.divergent, wild.moved, wild.steps, wild.acceptance))
        .containsExactly(true, false, 1, 0.0);
    Transition.Outcome slow = nutsOnce(Targets.normal(0, 1, 1, 1), 1e-6);
    assertThat(List.of(slow.hitDepthLimit, slow.depth, slow.steps)).containsExactly(true, 10, 1023);
  }
}
