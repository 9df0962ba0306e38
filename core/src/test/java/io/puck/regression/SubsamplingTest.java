package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.math.Vectors;
import io.puck.model.density.Ball;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.Posterior;
import io.puck.model.density.Remainders;
import io.puck.model.density.Subsampling;
import io.puck.model.density.Target;
import io.puck.sampler.Sampling;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.integrator.GaussianSplit;
import io.puck.sampler.integrator.Leapfrog;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.mode.Mode;
import io.puck.sampler.mode.ModeSearch;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.SamplerOptions;
import io.puck.sampler.options.Settings;
import io.puck.sampler.planning.Planner;
import io.puck.sampler.transition.AdaptiveStep;
import io.puck.sampler.transition.Nuts;
import io.puck.sampler.transition.Refreshment;
import io.puck.sampler.transition.StaticHmc;
import io.puck.sampler.transition.SubsampledAccept;
import io.puck.sampler.transition.Transition;
import io.puck.table.CsvText;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SubsamplingTest {
  private static final long SEED = Long.getLong("seed", 1);
  private static final CsvText ROWS = Regressions.simulated(6000);

  /** A level of 25 rows, none of which has an event, among rows that no two are alike. */
  private static final CsvText TALL = tall();

  private static CsvText tall() {
    RandomStream random = RandomStream.of(7, 1);
    return CsvText.of(
        "y,x,f",
        52_000,
        i -> {
          double x = Math.exp(random.normal() / 2);
          boolean rare = i % 2080 == 9;
          return (!rare && random.uniform() < Special.sigmoid(x - 2) ? 1 : 0)
              + ","
              + x
              + ","
              + (rare ? "rare" : "ab".charAt(i % 2));
        });
  }

  private static Mode mode(Target target) {
    return ModeSearch.of(target, RandomStream.of(1, 0)).modes().get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "b | weights(w) ~ x * f + z,bernoulli,'b_z ~ uniform(-1, 4)'",
    "k | trials(n) ~ x + z:g,binomial(probit),'b ~ normal(0, 3)'",
    "k ~ 0 + z + f,poisson,'b_z ~ lognormal(0, 1)'",
    "k | weights(w) ~ x + f,negbinomial,'b ~ student_t(3, 0, 1)'",
    "p ~ x + g,gamma,'b ~ normal(0, 3)'",
    "b ~ s(x) + z,bernoulli,'b ~ normal(0, 3)'",
    "k ~ x + z + f,negbinomial,'b ~ horseshoe()'"
  })
  void drawnRowsEstimateWhatTheApproximationLeavesOut(String formula, String family, String prior) {
    Target target = Regressions.shuffled(ROWS, formula, family, prior).posterior().newTarget();
    Mode mode = mode(target);
    Subsampling subsampling = target.subsampling(mode.ball(), 0.01).orElseThrow();
    Target approximation = subsampling.approximation();
    Remainders remainders = approximation.remainders().orElseThrow();
    double[] from = new double[target.dimension()];
    double[] to = new double[from.length];
    mode.space()
        .toModel(IntStream.range(0, from.length).mapToDouble(i -> Math.cos(i)).toArray(), from);
    mode.space()
        .toModel(
            IntStream.range(0, from.length).mapToDouble(i -> 2 * Math.sin(i + 1)).toArray(), to);
    GradientCheck.require(approximation, to);
    GradientCheck.require(subsampling.estimate(), to);
    double left = rise(target, from, to) - rise(approximation, from, to);
    assertThat(remainders.change(from, to)).isCloseTo(left, within(1e-8));

    double[] changes = new double[Kernel.ROWS];
    double[] drawn =
        LongStream.range(0, 400)
            .boxed()
            .flatMapToDouble(
                page -> {
                  remainders.changes((SEED << 20) + page, from, to, changes);
                  return Arrays.stream(changes);
                })
            .toArray();
    double sd = remainders.rate() * Math.sqrt(Vectors.dot(drawn, drawn) / drawn.length);
    assertThat(Arrays.stream(drawn).map(Math::abs).max().orElseThrow())
        .isLessThan(remainders.size(from) + remainders.size(to));
    assertThat(remainders.rate() * Arrays.stream(drawn).average().orElseThrow())
        .isCloseTo(left, within(5 * sd / Math.sqrt(drawn.length)));
    assertThat(rise(subsampling.estimate(), from, to) - rise(approximation, from, to))
        .isCloseTo(left, within(5 * sd / 64));
  }

  private static double rise(Target target, double[] from, double[] to) {
    double[] gradient = new double[from.length];
    return target.logDensity(to, gradient) - target.logDensity(from, gradient);
  }

  /** The shorter radii send many steps to a full pass, and keep a shape above 0 within the ball. */
  @ParameterizedTest
  @CsvSource({
    "rare ~ x,bernoulli,11,false",
    "rare ~ x,bernoulli,2,true",
    "rare ~ x,bernoulli(probit),11,true",
    "rare | weights(w) ~ x + offset(w),poisson,4,false",
    "k ~ 1,negbinomial,2,false",
    "p ~ 1,gamma,3,false"
  })
  void skewedPosteriorsAreInvariantOnlyWithTheAcceptStep(
      String formula, String family, double radius, boolean nuts) {
    RandomStream random = RandomStream.of(5, 1);
    CsvText data =
        CsvText.of(
            "rare,k,p,x,w",
            40,
            i ->
                (i % 9 == 4 ? 1 : 0)
                    + ","
                    + random.poisson(6 * random.gamma(1))
                    + ","
                    + random.gamma(1)
                    + ","
                    + Math.sin(i)
                    + ","
                    + (1 + Math.cos(i) / 2));
    Target target = Regressions.shuffled(data, formula, family).posterior().newTarget();
    Mode mode = mode(target);
    Target approximation =
        target
            .subsampling(new Ball(mode.position(), mode.metric().rows(), radius), Double.MAX_VALUE)
            .orElseThrow()
            .approximation();
    WhitenedSpace space = mode.space();
    Transition proposal =
        nuts
            ? new Nuts(
                new Leapfrog(approximation, space),
                2,
                5,
                new AdaptiveStep(new Leapfrog(approximation, space), 2),
                Refreshment.INDEPENDENT)
            : new StaticHmc(new GaussianSplit(approximation, space), 2, 2);
    SubsampledAccept.Cursor cursor = new SubsampledAccept.Cursor();
    cursor.place = SEED << 32;
    Transition exact =
        new SubsampledAccept(
            proposal, approximation.remainders().orElseThrow(), space, cursor, false);
    List<double[]> starts = exactDraws(target, space);

    assertThat(drift(starts, approximation, space, exact)).isLessThan(5);
    assertThat(cursor.place - (SEED << 32)).isGreaterThan(starts.size());
    assertThat(drift(starts, approximation, space, proposal)).isGreaterThan(5);
  }

  /** From a fine grid over two whitened coordinates. */
  private static List<double[]> exactDraws(Target target, WhitenedSpace space) {
    int side = 200;
    double width = 16.0 / side;
    PhasePoint point = new PhasePoint(2);
    space.evaluate(target, point);
    double peak = point.logDensity;
    double[] masses = new double[side * side];
    for (int cell = 0; cell < masses.length; cell++) {
      point.position[0] = (Math.floorDiv(cell, side) + 0.5) * width - 8;
      point.position[1] = (cell % side + 0.5) * width - 8;
      space.evaluate(target, point);
      masses[cell] = (cell == 0 ? 0 : masses[cell - 1]) + Math.exp(point.logDensity - peak);
    }
    RandomStream random = RandomStream.of(SEED, 2);
    return IntStream.generate(
            () -> -1 - Arrays.binarySearch(masses, random.uniform() * masses[masses.length - 1]))
        .limit(20_000)
        .mapToObj(
            cell ->
                new double[] {
                  (Math.floorDiv(cell, side) + random.uniform()) * width - 8,
                  (cell % side + random.uniform()) * width - 8
                })
        .toList();
  }

  /**
   * The largest mean change in a coordinate or its square over two transitions, in standard errors.
   */
  private static double drift(
      List<double[]> starts, Target target, WhitenedSpace space, Transition transition) {
    RandomStream random = RandomStream.of(SEED, 3);
    PhasePoint point = new PhasePoint(2);
    Transition.Outcome outcome = new Transition.Outcome();
    double[] sums = new double[4];
    double[] squares = new double[4];
    for (double[] start : starts) {
      Vectors.copy(start, point.position);
      space.evaluate(target, point);
      transition.apply(point, 0.7, random, outcome);
      transition.apply(point, 0.7, random, outcome);
      for (int k = 0; k < sums.length; k++) {
        int power = 1 + k / 2;
        double change = Math.pow(point.position[k % 2], power) - Math.pow(start[k % 2], power);
        sums[k] += change;
        squares[k] += change * change;
      }
    }
    return IntStream.range(0, sums.length)
        .mapToDouble(k -> Math.abs(sums[k]) / Math.sqrt(squares[k]))
        .max()
        .orElseThrow();
  }

  /** The first has a rare level with no events, which is taken exactly. */
  @ParameterizedTest
  @CsvSource({"y ~ x + f,0.1", "'y ~ s(x, k = 4)',1"})
  void fewPassesGiveThePosteriorOfFullOnes(String formula, double passesEach) {
    Target target = Regressions.of(TALL, formula, "bernoulli").posterior().newTarget();
    Sampling sampling = Sampling.of(target, Options.DEFAULT);
    assertThat(sampling.choice().plan().isSubsampled()).isTrue();
    assertThat(sampling.attempt().passes()).isLessThan(passesEach * 4000);
    sampling.assertMixed();
    sampling.assertAgrees(
        Sampling.of(
            target,
            Options.DEFAULT
                .with(SamplerOptions.SAMPLER, Settings.Algorithm.WALNUTS)
                .with(SamplerOptions.CHAINS, 2)
                .with(SamplerOptions.WARMUP, 150)));
  }

  @Test
  void drawsAreTheSameWhereverTheRowsComeFromAndAfterAPause() {
    Target target = ShardedTest.sharded(TALL, "y ~ x", "bernoulli").posterior().newTarget();
    Plan plan = Planner.choose(target, Options.DEFAULT, SEED).plan();
    Subsampling subsampling = plan.subsampling(target);
    long[] first = {Chain.firstPage(plan, 2)};
    Chain whole = Chain.start(target, plan, 2);
    whole.run();

    Posterior<?> fetched = subsampling.fetch(first, 100).orElseThrow();
    Chain paused = Chain.start(fetched.newTarget(), plan, 2);
    IntStream.range(0, 333).forEach(i -> paused.advance());
    ByteWriter stored = ByteWriter.versioned();
    plan.write(stored);
    Chain resumed =
        Chain.resume(
            fetched.newTarget(),
            Plan.read(ByteReader.ofVersioned(stored.toBytes())),
            paused.state());
    resumed.run();
    assertThat(resumed.state()).isEqualTo(whole.state());

    Chain starved =
        Chain.start(
            subsampling.fetch(new long[] {first[0] + 1}, 1).orElseThrow().newTarget(), plan, 2);
    assertThatThrownBy(starved::run).isInstanceOf(Remainders.Shortage.class);
    assertThat(subsampling.fetch(first, 1 << 30)).isEmpty();
  }

  @Test
  void aChosenMethodKeepsItsFullPasses() {
    Target target = Regressions.of(TALL, "y ~ x", "bernoulli").posterior().newTarget();
    assertThat(
            Planner.choose(
                    target,
                    Options.DEFAULT.with(
                        SamplerOptions.INTEGRATOR, Settings.IntegratorKind.GAUSSIAN_SPLIT),
                    1)
                .plan()
                .isSubsampled())
        .isFalse();
  }
}
