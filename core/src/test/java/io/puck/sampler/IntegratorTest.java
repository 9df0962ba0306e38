package io.puck.sampler;

import static io.puck.sampler.options.SamplerOptions.INTEGRATOR;
import static io.puck.sampler.options.SamplerOptions.SHORT_CUT;
import static io.puck.sampler.options.SamplerOptions.STEPS;
import static io.puck.sampler.options.SamplerOptions.STEP_SIZE;
import static io.puck.sampler.options.SamplerOptions.SUBSETS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.model.density.Targets;
import io.puck.regression.Regressions;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.integrator.GaussianSplit;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.mode.Mode;
import io.puck.sampler.mode.ModeSearch;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.Variations;
import io.puck.sampler.planning.Planner;
import io.puck.sampler.transition.EndPoint;
import io.puck.sampler.transition.LobattoKicks;
import io.puck.sampler.transition.Nuts;
import io.puck.sampler.transition.QuarterTurn;
import io.puck.sampler.transition.StaticHmc;
import io.puck.sampler.transition.Transition;
import io.puck.table.CsvText;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each splitting integrator, on a logistic regression small enough to be far from normal. */
class IntegratorTest {
  private static final CsvText ROWS =
      CsvText.of("y,x", 12, i -> (i == 3 || i > 8 ? 1 : 0) + "," + i);

  private final RandomStream random = RandomStream.of(Long.getLong("seed", 12), 1);
  private final Target target =
      Regressions.shuffled(ROWS, "y ~ x", "bernoulli").posterior().newTarget();

  static Stream<Options> integrators() {
    Options fixed = Options.DEFAULT.with(STEP_SIZE, 1.0);
    return Stream.of(
        fixed.parse(INTEGRATOR, "gaussian-split"),
        fixed.parse(INTEGRATOR, "subset-split").with(SUBSETS, 3),
        fixed.parse(INTEGRATOR, "nested").with(SUBSETS, 3),
        fixed.parse(INTEGRATOR, "surrogate").with(SUBSETS, 2));
  }

  private Plan plan(Options options) {
    return Planner.choose(target, options, 1).plan();
  }

  private static PhasePoint at(Target target, WhitenedSpace space, double[] phase) {
    PhasePoint point = new PhasePoint(2);
    System.arraycopy(phase, 0, point.position, 0, 2);
    System.arraycopy(phase, 2, point.momentum, 0, 2);
    space.evaluate(target, point);
    return point;
  }

  private static double[] phase(PhasePoint point) {
    return DoubleStream.concat(Arrays.stream(point.position), Arrays.stream(point.momentum))
        .toArray();
  }

  private PhasePoint flow(
      Integrator integrator, WhitenedSpace space, double[] phase, double stepSize, int steps) {
    PhasePoint point = at(target, space, phase);
    IntStream.range(0, steps).forEach(i -> integrator.step(point, stepSize));
    integrator.finish(point);
    return point;
  }

  @ParameterizedTest
  @MethodSource("integrators")
  void isReversibleAndKeepsVolume(Options options) {
    Plan plan = plan(options);
    WhitenedSpace space = plan.modes[0].space();
    Integrator integrator = plan.newIntegrator(target, space);
    integrator.begin(random);
    double[] start = {0.4, -0.7, 0.9, 0.5};
    double[] end = phase(flow(integrator, space, start, 0.6, 4));
    assertThat(Math.abs(end[0] - start[0])).isGreaterThan(0.01);
    assertThat(phase(flow(integrator, space, end, -0.6, 4))).containsExactly(start, within(1e-11));
    assertThat(Targets.jacobian(phase -> phase(flow(integrator, space, phase, 0.6, 4)), start))
        .isCloseTo(1, within(1e-7));
  }

  /** The subset split is symmetric only on average over its orders, and so is of first order. */
  @ParameterizedTest
  @CsvSource({"gaussian-split,4", "nested,4", "subset-split,2"})
  void energyErrorVanishesWithTheStep(String name, double ratio) {
    Plan plan = plan(Options.DEFAULT.with(STEP_SIZE, 1.0).parse(INTEGRATOR, name));
    WhitenedSpace space = plan.modes[0].space();
    Integrator integrator = plan.newIntegrator(target, space);
    double[] start = {0.4, -0.7, 0.9, 0.5};
    double energy = at(target, space, start).energy();
    assertThat(
            (flow(integrator, space, start, 0.002, 500).energy() - energy)
                / (flow(integrator, space, start, 0.001, 1000).energy() - energy))
        .isCloseTo(ratio, within(0.1));
  }

  @Test
  void theGaussianSplitIsExactOnANormal() {
    Target normal = Targets.normal(5, 0.1, 30);
    WhitenedSpace space = ModeSearch.of(normal, random).modes().get(0).space();
    PhasePoint point = at(normal, space, new double[] {1, 2, 3, 4});
    new GaussianSplit(normal, space).step(point, Math.PI / 2);
    assertThat(phase(point)).containsExactly(new double[] {3, 4, -1, -2}, within(1e-6));
  }

  /** Exact draws by rejection sampling. */
  private static List<double[]> exactDraws(
      Target target, Mode mode, int count, RandomStream random) {
    List<double[]> draws = new ArrayList<>();
    double[][] points = new double[1][];
    double[] value = new double[1];
    while (draws.size() < count) {
      // Laplace's distribution, twice as wide as the normal approximation, bounds these tails.
      double[] z =
          DoubleStream.generate(
                  () -> (random.below(2) == 0 ? 2 : -2) * Math.log1p(-random.uniform()))
              .limit(2)
              .toArray();
      points[0] = new double[2];
      mode.space().toModel(z, points[0]);
      target.logDensities(points, value);
      double logRatio = value[0] - mode.logDensity() + (Math.abs(z[0]) + Math.abs(z[1])) / 2 - 0.7;
      assertThat(logRatio).isNegative();
      if (random.uniform() < Math.exp(logRatio)) {
        draws.add(z);
      }
    }
    return draws;
  }

  private static List<double[]> exact;

  /**
   * Starts chains from exact draws and asks whether a few transitions change the mean or the size
   * of either coordinate, their agreement in sign, or the mean log density. A correct sampler fails
   * about once in 250,000 times.
   */
  private boolean keepsTarget(
      Plan plan, double stepSize, BiFunction<Integrator, WhitenedSpace, Transition> make) {
    exact = exact == null ? exactDraws(target, plan.modes[0], 12_000, random) : exact;
    WhitenedSpace space = plan.modes[0].space();
    Transition transition = make.apply(plan.newIntegrator(target, space), space);
    Transition.Outcome outcome = new Transition.Outcome();
    double[] sums = new double[6];
    double[] squares = new double[6];
    int moves = 0;
    for (double[] z : exact) {
      PhasePoint point = at(target, space, Arrays.copyOf(z, 4));
      random.fillNormal(point.momentum);
      double before = point.logDensity;
      for (int i = 0; i < 3; i++) {
        transition.apply(point, stepSize, random, outcome);
        moves += outcome.moved ? 1 : 0;
      }
      space.evaluate(target, point);
      double[] changes = {
        point.position[0] - z[0],
        point.position[1] - z[1],
        point.logDensity - before,
        Math.abs(point.position[0]) - Math.abs(z[0]),
        Math.abs(point.position[1]) - Math.abs(z[1]),
        Math.signum(point.position[0] * point.position[1]) - Math.signum(z[0] * z[1])
      };
      Vectors.addScaled(sums, 1, changes);
      Arrays.setAll(squares, k -> squares[k] + changes[k] * changes[k]);
    }
    assertThat(moves).as("a sampler that never moves would pass").isGreaterThan(exact.size());
    return IntStream.range(0, sums.length)
        .allMatch(k -> Math.abs(sums[k]) < 5 * Math.sqrt(squares[k]));
  }

  @ParameterizedTest
  @MethodSource("integrators")
  void keepsTheTargetButNotWithoutTheAcceptStep(Options options) {
    Plan plan = plan(options);
    assertThat(keepsTarget(plan, 2.2, (integrator, space) -> new StaticHmc(integrator, 2, 1)))
        .isTrue();
    assertThat(
            keepsTarget(
                plan,
                2.2,
                (integrator, space) ->
                    (point, stepSize, stream, outcome) -> {
                      stream.fillNormal(point.momentum);
                      integrator.begin(stream);
                      integrator.step(point, stepSize);
                      integrator.finish(point);
                      outcome.moved = true;
                    }))
        .isFalse();
  }

  static Stream<Options> combinations() {
    return integrators()
        .flatMap(
            options ->
                VariationsTest.shapes(options.with(STEPS, 2))
                    .filter(
                        shape ->
                            shape.get(SHORT_CUT) == Variations.Cut.NONE
                                || !Set.of("subset-split", "surrogate")
                                    .contains(Options.label(options.integrator()))));
  }

  @ParameterizedTest
  @MethodSource("combinations")
  void keepsTheTargetUnderEveryVariation(Options options) {
    Plan plan = plan(options);
    assertThat(
            keepsTarget(
                plan,
                1.1,
                (integrator, space) -> plan.newTransition(target, space, integrator, false)))
        .isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian-split", "nested"})
  void keepsTheTargetUnderNuts(String name) {
    assertThat(
            keepsTarget(
                plan(Options.DEFAULT.with(STEP_SIZE, 1.0).parse(INTEGRATOR, name)),
                1,
                (integrator, space) -> new Nuts(integrator, 2, 10)))
        .isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 9})
  void lobattoKicksKeepTheTarget(int steps) {
    assertThat(
            keepsTarget(
                plan(integrators().findFirst().orElseThrow()),
                3.0 / steps,
                (integrator, space) ->
                    new StaticHmc(
                        new LobattoKicks((GaussianSplit) integrator, new PhasePoint(2)), steps, 0)))
        .isTrue();
  }

  /** Each coordinate is the log of a gamma variate of shape 30, standardised at its mode. */
  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5, 6, 7, 8})
  void lobattoKicksLoseLessEnergyWhereEachCoordinateIsNearNormal(int steps) {
    double root = Math.sqrt(30);
    int size = 2000;
    Target many =
        Targets.of(
            size,
            (z, gradient) -> {
              Arrays.setAll(gradient, i -> -root * Math.expm1(z[i] / root));
              return Arrays.stream(z).map(each -> root * each - 30 * Math.exp(each / root)).sum();
            });
    WhitenedSpace space = new WhitenedSpace(new double[size], Metric.unit(size));
    GaussianSplit split = new GaussianSplit(many, space);
    double[] errors = new double[2];
    for (int i = 0; i < 20; i++) {
      PhasePoint start = new PhasePoint(size);
      Arrays.setAll(start.position, j -> root * Math.log(random.gamma(30) / 30));
      random.fillNormal(start.momentum);
      space.evaluate(many, start);
      for (int k = 0; k < errors.length; k++) {
        PhasePoint point = new PhasePoint(size);
        PhasePoint end = new PhasePoint(size);
        point.copyFrom(start);
        (k == 0 ? new EndPoint(split, end) : new LobattoKicks(split, end))
            .follow(point, Math.PI / 2 / steps, steps, random, new Transition.Outcome());
        errors[k] += Math.pow(end.energy() - start.energy(), 2);
      }
    }
    assertThat(errors[1]).isLessThan(errors[0] / 4);
  }

  @Test
  void theQuarterTurnKeepsTheTarget() {
    assertThat(
            keepsTarget(
                plan(Options.DEFAULT),
                0,
                (integrator, space) ->
                    new QuarterTurn(target, space, new QuarterTurn.Queue(2), () -> 1)))
        .isTrue();
  }
}
