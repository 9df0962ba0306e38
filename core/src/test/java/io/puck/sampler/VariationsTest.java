package io.puck.sampler;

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
  static Stream<Variations> shapes() {
    Variations none = Variations.NONE;
    return Stream.of(
            none,
            none.withWindow(3),
            none.withWindowWeights(List.of(6.0, 1.0, 2.0, 0.5)),
            none.withTempering(1.3),
            none.withTempering(1.3).withPick("along"),
            none.withShortCut("reject"),
            none.withShortCut("reverse"))
        .flatMap(each -> Stream.of(each, each.withPersistence(0.8)));
  }

  static Stream<Options> methods() {
    Options given = Options.DEFAULT;
    return Stream.concat(
        shapes().map(shape -> given.sampler("hmc").steps(5).varied(any -> shape)),
        Stream.of(
            given.sampler("langevin"),
            given.sampler("langevin").varied(each -> each.withPersistence(0.9)),
            given.sampler("random-walk")));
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
    Space space = new Space(new double[2], new Metric.Diagonal(new double[] {0.8, 1.3}));
    Transition transition = plan.newTransition(seen, space, plan.newIntegrator(seen, space), false);
    Transition.Outcome outcome = new Transition.Outcome();
    Point point = new Point(2);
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
    return Stream.concat(methods(), Stream.of(Options.DEFAULT.sampler("nuts")))
        .map(options -> options.varied(each -> each.withBounds("reflect")));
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
    Boxed boxed = new Boxed(stan(BOUNDED));
    assertThat(boxed.axes()).extracting(Target.Axis::unit).containsExactly(1.0, 4.0, 1.0);
    double[] gradient = new double[3];
    assertThat(
            boxed.logDensity(new double[] {1.5, 0.2, 3}, gradient)
                - boxed.logDensity(new double[] {0.5, 0.9, 1}, gradient))
        .isCloseTo(-4, within(1e-12));
    assertThat(gradient).containsExactly(new double[] {-2, 0, -1}, within(1e-12));

    Sampling run =
        Sampling.of(
            stan(BOUNDED), Options.DEFAULT.draws(4000).varied(each -> each.withBounds("reflect")));
    run.assertMoments(0, 2.5, 0.5);
    run.assertMoments(1, 1, 4 / Math.sqrt(12));
    run.assertMoments(2, 1.5, Math.hypot(0.5, 1));
  }

  @ParameterizedTest
  @MethodSource("methods")
  void recoversASkewedTargetAndGoesOnFromAStoredState(Options options) {
    Sampling run = Sampling.of(Banana.TARGET, options.draws(20_000));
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
            Sampling.of(normal, Options.DEFAULT.sampler(sampler).warmup(3000))
                .meanStatistic("accept_stat__"))
        .isCloseTo(acceptance, within(0.06));
  }

  @Test
  void givenScalesAreInTheParametersOwnUnits() {
    Options options = Options.DEFAULT.sampler("hmc").steps(3).stepSize(0.5);
    Sampling run =
        Sampling.of(
            Targets.normal(0, 1e-3, 1e3),
            options.varied(each -> each.withScale("x0", 1e-3).withScale("x1", 1e3)).warmup(2000));
    run.assertMoments(1, 0, 1e3);
    assertThat(run.meanStatistic("accept_stat__")).isGreaterThan(0.9);

    Target regression =
        Regressions.of(Regressions.simulated(500), "r ~ 0 + z", "gaussian").posterior().newTarget();
    double[] step =
        ((Metric.Diagonal) Variations.NONE.withScale("b_z", 7).fixedMetric(regression)).scales();
    double[][] values = new double[2][2];
    regression.outputs(new double[2], values[0]);
    regression.outputs(step, values[1]);
    assertThat(values[1][0] - values[0][0]).isCloseTo(7, within(1e-9));
  }

  @Test
  void contradictionsAreNamed() {
    Options given = Options.DEFAULT;
    Map.of(
            given.sampler("nuts").varied(each -> each.withWindow(2)),
                "--window goes with --sampler hmc",
            given.varied(each -> each.withWindow(2).withShortCut("reject")),
                "only one of --window and --short-cut",
            given.varied(each -> each.withTempering(1.1)), "--tempering needs --steps",
            given.sampler("random-walk").varied(each -> each.withPersistence(0.5)),
                "--persistence goes with",
            given.metric("dense").varied(each -> each.withBounds("reflect")), "--bounds goes with",
            given.varied(each -> each.withBounds("reflect")), "no parameter with a bound",
            given.varied(each -> each.withScale("x2", 1)), "no parameter 'x2'")
        .forEach(
            (options, message) ->
                assertThatThrownBy(() -> Planner.choose(Banana.TARGET, options, 1))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(message));
  }
}
