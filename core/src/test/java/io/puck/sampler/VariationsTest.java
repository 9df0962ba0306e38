package io.puck.sampler;

import static io.puck.sampler.options.SamplerOptions.BOUNDS;
import static io.puck.sampler.options.SamplerOptions.DRAWS;
import static io.puck.sampler.options.SamplerOptions.METRIC;
import static io.puck.sampler.options.SamplerOptions.PERSISTENCE;
import static io.puck.sampler.options.SamplerOptions.SAMPLER;
import static io.puck.sampler.options.SamplerOptions.SCALE;
import static io.puck.sampler.options.SamplerOptions.SHORT_CUT;
import static io.puck.sampler.options.SamplerOptions.STEPS;
import static io.puck.sampler.options.SamplerOptions.STEP_SIZE;
import static io.puck.sampler.options.SamplerOptions.TEMPERING;
import static io.puck.sampler.options.SamplerOptions.TEMPERING_PICK;
import static io.puck.sampler.options.SamplerOptions.WARMUP;
import static io.puck.sampler.options.SamplerOptions.WINDOW;
import static io.puck.sampler.options.SamplerOptions.WINDOW_WEIGHTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.model.density.Target;
import io.puck.model.density.Targets;
import io.puck.regression.Regressions;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.integrator.BoundedTarget;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.options.Options;
import io.puck.sampler.planning.Choice;
import io.puck.sampler.planning.Planner;
import io.puck.sampler.transition.Transition;
import io.puck.stan.StanPosterior;
import io.puck.stan.StanProgram;
import io.puck.stan.data.StanValues;
import io.puck.stan.runtime.Initials;
import io.puck.stan.syntax.SourceFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Neal's variations, on a curved target and on a bounded one. {@link IntegratorTest} has them with
 * the splits.
 */
class VariationsTest {
  private static final String BOUNDED =
      "parameters { real<lower=2> a; real<lower=-1, upper=3> b; real<upper=a> c; } model { a - 2 ~"
          + " exponential(2); a - c ~ exponential(1); }";

  private final RandomStream random = RandomStream.of(Long.getLong("seed", 5), 1);

  /** Every kind of static trajectory, each also with persistence. */
  static Stream<Options> shapes(Options none) {
    return Stream.of(
            none,
            none.with(WINDOW, 3),
            none.with(WINDOW_WEIGHTS, List.of(6.0, 1.0, 2.0, 0.5)),
            none.with(TEMPERING, 1.3),
            none.with(TEMPERING, 1.3).parse(TEMPERING_PICK, "along"),
            none.parse(SHORT_CUT, "reject"),
            none.parse(SHORT_CUT, "reverse"))
        .flatMap(each -> Stream.of(each, each.with(PERSISTENCE, 0.8)));
  }

  static Stream<Options> methods() {
    Options given = Options.DEFAULT;
    return Stream.concat(
        shapes(given.parse(SAMPLER, "hmc").with(STEPS, 5)),
        Stream.of(
            given.parse(SAMPLER, "langevin"),
            given.parse(SAMPLER, "langevin").with(PERSISTENCE, 0.9),
            given.parse(SAMPLER, "random-walk"),
            given.parse(SAMPLER, "walnuts")));
  }

  /**
   * Starts chains from exact draws, momentum included, and says whether a few transitions leave
   * them exact. If {@code broken}, the density that the accept step sees is halved, with the true
   * gradient.
   */
  private boolean keepsTarget(
      Options options,
      Target exact,
      Supplier<double[]> draw,
      Predicate<List<double[]>> fits,
      boolean broken) {
    Target target =
        broken
            ? Targets.withAxes(
                Targets.of(2, (q, gradient) -> exact.logDensity(q, gradient) / 2), exact.axes())
            : exact;
    Plan plan = new Plan(options.resolve(2, 1), List.of());
    Target seen = plan.settings().variations().view(target);
    WhitenedSpace space =
        new WhitenedSpace(new double[2], new Metric.Diagonal(new double[] {0.8, 1.3}));
    Transition transition = plan.newTransition(seen, space, plan.newIntegrator(seen, space), false);
    Transition.Outcome outcome = new Transition.Outcome();
    PhasePoint point = new PhasePoint(2);
    List<double[]> ends = new ArrayList<>();
    int moves = 0;
    for (int chain = 0; chain < 20_000; chain++) {
      Vectors.copy(draw.get(), space.centre);
      Arrays.fill(point.position, 0);
      random.fillNormal(point.momentum);
      space.evaluate(seen, point);
      for (int i = 0; i < 4; i++) {
        transition.apply(point, 0.8, random, outcome);
        moves += outcome.moved ? 1 : 0;
      }
      ends.add(point.modelPosition.clone());
    }
    assertThat(moves).as("a sampler that never moves would pass").isGreaterThan(ends.size() / 4);
    return fits.test(ends);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void keepsTheTargetButNotWithABrokenAcceptStep(Options options) {
    assertThat(keepsTarget(options, Banana.TARGET, () -> Banana.draw(random), Banana::fits, false))
        .isTrue();
    assertThat(keepsTarget(options, Banana.TARGET, () -> Banana.draw(random), Banana::fits, true))
        .isFalse();
  }

  static Stream<Options> reflected() {
    return Stream.concat(methods(), Stream.of(Options.DEFAULT.parse(SAMPLER, "nuts")))
        .map(options -> options.parse(BOUNDS, "reflect"));
  }

  /** The densities are (1 + y) e^(-y - y^2 / 2) above 0, and 1/2 + y between 0 and 1. */
  @ParameterizedTest
  @MethodSource("reflected")
  void reflectionKeepsABoundedTarget(Options options) {
    Target target =
        Targets.withAxes(
            Targets.of(
                2,
                (q, gradient) -> {
                  double a = Math.exp(q[0]);
                  double b = Special.sigmoid(q[1]);
                  gradient[0] = 1 + a / (1 + a) - a - a * a;
                  gradient[1] = 1 - 2 * b + b * (1 - b) / (0.5 + b);
                  return q[0] + Math.log1p(a) - a - a * a / 2 + Math.log(b * (1 - b) * (0.5 + b));
                }),
            List.of(new Target.Axis(1, 1), new Target.Axis(2, 1)));
    Supplier<double[]> draw =
        () ->
            new double[] {
              Math.sqrt(1 - 2 * Math.log1p(-random.uniform())) - 1,
              Math.sqrt(0.25 + 2 * random.uniform()) - 0.5
            };
    Predicate<List<double[]>> fits =
        ends ->
            Banana.isUniform(ends.stream().mapToDouble(y -> -Math.expm1(-y[0] - y[0] * y[0] / 2)))
                && Banana.isUniform(ends.stream().mapToDouble(y -> (y[1] + y[1] * y[1]) / 2));
    assertThat(keepsTarget(options, target, draw, fits, false)).isTrue();
    assertThat(keepsTarget(options, target, draw, fits, true)).isFalse();
  }

  private static Target stan(String program) {
    StanProgram compiled =
        StanProgram.compile(new SourceFile("test", program), SourceFile.Includes.NONE);
    return StanPosterior.of(
            compiled,
            StanPosterior.prepare(compiled, new StanValues(), 1),
            Initials.RANDOM,
            List.of(),
            1)
        .newTarget();
  }

  @Test
  void aStanProgramsBoundsAreReflectedEvenWhereTheyMove() {
    BoundedTarget boxed = new BoundedTarget(stan(BOUNDED));
    assertThat(boxed.axes()).extracting(Target.Axis::unit).containsExactly(1.0, 4.0, 1.0);
    double[] gradient = new double[3];
    assertThat(
            boxed.logDensity(new double[] {1.5, 0.2, 3}, gradient)
                - boxed.logDensity(new double[] {0.5, 0.9, 1}, gradient))
        .isCloseTo(-4, within(1e-12));
    assertThat(gradient).containsExactly(new double[] {-2, 0, -1}, within(1e-12));

    Sampling run =
        Sampling.of(stan(BOUNDED), Options.DEFAULT.with(DRAWS, 4000).parse(BOUNDS, "reflect"));
    run.assertMoments(0, 2.5, 0.5);
    run.assertMoments(1, 1, 4 / Math.sqrt(12));
    run.assertMoments(2, 1.5, Math.hypot(0.5, 1));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void recoversASkewedTargetAndGoesOnFromAStoredState(Options options) {
    Sampling run = Sampling.of(Banana.TARGET, options.with(DRAWS, 20_000));
    run.assertMoments(0, -0.5772156649, Math.PI / Math.sqrt(6));

    ByteWriter stored = new ByteWriter();
    run.choice().withDraws(200).write(stored);
    Plan plan = Choice.read(new ByteReader(stored.toBytes())).plan();
    Chain chain = Chain.start(Banana.TARGET, plan, 1);
    double[][] columns = new double[chain.width()][200];
    while (!chain.isFinished()) {
      chain = Chain.resume(Banana.TARGET, plan, chain.state());
      chain.step(columns, 0);
    }
    assertThat(run.chains().get(0).columns()[0]).startsWith(columns[0]);
  }

  @ParameterizedTest
  @CsvSource({"hmc,0.65", "langevin,0.57", "random-walk,0.23"})
  void eachSamplerTunesToItsOwnAcceptance(String sampler, double acceptance) {
    Target normal = Targets.normal(0, DoubleStream.iterate(1, sd -> sd + 1).limit(40).toArray());
    assertThat(
            Sampling.of(normal, Options.DEFAULT.parse(SAMPLER, sampler).with(WARMUP, 3000))
                .meanStatistic("accept_stat__"))
        .isCloseTo(acceptance, within(0.06));
  }

  @Test
  void givenScalesAreInTheParametersOwnUnits() {
    Options options = Options.DEFAULT.parse(SAMPLER, "hmc").with(STEPS, 3).with(STEP_SIZE, 0.5);
    Sampling run =
        Sampling.of(
            Targets.normal(0, 1e-3, 1e3),
            options
                .with(SCALE, Map.of("x0", 1e-3))
                .with(SCALE, Map.of("x1", 1e3))
                .with(WARMUP, 2000));
    run.assertMoments(1, 0, 1e3);
    assertThat(run.meanStatistic("accept_stat__")).isGreaterThan(0.9);

    Target regression =
        Regressions.of(Regressions.simulated(500), "r ~ 0 + z", "gaussian").posterior().newTarget();
    double[] step =
        ((Metric.Diagonal)
                Options.DEFAULT
                    .with(SCALE, Map.of("b_z", 7.0))
                    .resolve(1, 1)
                    .variations()
                    .fixedMetric(regression))
            .scales();
    double[][] values = new double[2][2];
    regression.outputs(new double[2], values[0]);
    regression.outputs(step, values[1]);
    assertThat(values[1][0] - values[0][0]).isCloseTo(7, within(1e-9));
  }

  @Test
  void contradictionsAreNamed() {
    Options given = Options.DEFAULT;
    Map.of(
            given.parse(SAMPLER, "nuts").with(WINDOW, 2), "--window goes with --sampler hmc",
            given.with(WINDOW, 2).parse(SHORT_CUT, "reject"),
                "only one of --window and --short-cut",
            given.with(TEMPERING, 1.1), "--tempering needs --steps",
            given.parse(SAMPLER, "random-walk").with(PERSISTENCE, 0.5), "--persistence goes with",
            given.parse(METRIC, "dense").parse(BOUNDS, "reflect"), "--bounds goes with",
            given.parse(BOUNDS, "reflect"), "no parameter with a bound",
            given.with(SCALE, Map.of("x2", 1.0)), "no parameter 'x2'")
        .forEach(
            (options, message) ->
                assertThatThrownBy(() -> Planner.choose(Banana.TARGET, options, 1))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(message));
  }
}
