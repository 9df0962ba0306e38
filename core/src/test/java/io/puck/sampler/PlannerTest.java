package io.puck.sampler;

import static io.puck.sampler.options.SamplerOptions.INTEGRATOR;
import static io.puck.sampler.options.SamplerOptions.METRIC;
import static io.puck.sampler.options.SamplerOptions.SAMPLER;
import static io.puck.sampler.options.SamplerOptions.SUBSETS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Dense;
import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.model.density.Target;
import io.puck.model.density.Targets;
import io.puck.regression.Regressions;
import io.puck.sampler.chain.ChainStart;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.mode.Mode;
import io.puck.sampler.mode.ModeSearch;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.Settings;
import io.puck.sampler.planning.Choice;
import io.puck.sampler.planning.Planner;
import io.puck.table.CsvText;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlannerTest {
  private static final CsvText TALL = Regressions.simulated(6000);

  private static Target regression(CsvText data, String formula, String family) {
    return Regressions.of(data, formula, family).posterior().newTarget();
  }

  /** A density on the line, with its slope by differences. */
  private static Target line(DoubleUnaryOperator logDensity) {
    return Targets.of(
        1,
        (q, gradient) -> {
          gradient[0] =
              (logDensity.applyAsDouble(q[0] + 1e-5) - logDensity.applyAsDouble(q[0] - 1e-5))
                  / 2e-5;
          return logDensity.applyAsDouble(q[0]);
        });
  }

  private static Choice auto(Target target) {
    return Planner.choose(target, Options.DEFAULT, Long.getLong("seed", 1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          bernoulli # b ~ x * f + z
          bernoulli(probit) # b ~ 0 + f + z
          binomial # k | trials(n) + weights(w) ~ x + g
          poisson # k ~ x + g + offset(log(n))
          negbinomial # k ~ x + f / z
          gamma # p ~ x + f
          gaussian # r | weights(w) ~ x * f
          """)
  void newtonFindsTheModeAndHessianThatDifferencesDo(String family, String formula) {
    Target target = regression(TALL, formula, family);
    ModeSearch search = ModeSearch.of(target, RandomStream.of(1, 0));
    Mode mode = search.modes().get(0);
    Mode plain =
        ModeSearch.of(Targets.of(target.dimension(), target::logDensity), RandomStream.of(1, 0))
            .modes()
            .get(0);
    assertThat(search.modes()).hasSize(1);
    assertThat(mode.whiten(plain.position())).containsOnly(new double[] {0}, within(0.01));
    double[][] a = mode.metric().rows();
    double[][] whitened = Dense.multiply(Dense.transpose(a), Dense.multiply(plain.curvature(), a));
    assertThat(Dense.eigen(whitened).values()).containsOnly(new double[] {1}, within(0.02));
    assertThat(search.passes()).isLessThan(target.isLogConcave() ? 20 : 600);
  }

  @Test
  void tallDataNeedFewPassesFromASubsamplesMode() {
    Target target = regression(Regressions.simulated(100_000), "k ~ x + f", "negbinomial");
    ModeSearch search = ModeSearch.of(target, RandomStream.of(1, 0));
    assertThat(search.modes()).hasSize(1);
    assertThat(search.passes()).isLessThan(100);
  }

  @Test
  void aNearNormalPosteriorGetsTheSplitAndAboutADrawForEachPass() {
    Sampling run = Sampling.of(regression(TALL, "b ~ x + z + f", "bernoulli"), Options.DEFAULT);
    assertThat(run.choice().plan().settings().integrator())
        .isEqualTo(Settings.IntegratorKind.GAUSSIAN_SPLIT);
    double passes =
        run.choice().passes()
            + run.chains().stream()
                .mapToDouble(chain -> chain.tally().warmupPasses() + chain.tally().samplingPasses())
                .sum();
    assertThat(run.summaries())
        .allSatisfy(
            summary ->
                assertThat(Math.min(summary.essBulk(), summary.essTail()) / passes)
                    .isGreaterThan(0.4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian-split", "subset-split", "nested", "surrogate"})
  void everyIntegratorAgreesWithNutsOnDataSortedByTheResponse(String integrator) {
    List<String> lines = TALL.text().lines().toList();
    CsvText sorted =
        new CsvText(
            lines.get(0)
                + "\n"
                + lines.stream()
                    .skip(1)
                    .sorted(Comparator.comparing(line -> line.split(",", -1)[8]))
                    .collect(Collectors.joining("\n")));
    Target target = Regressions.shuffled(sorted, "b ~ x + f", "bernoulli").posterior().newTarget();
    Sampling run = Sampling.of(target, Options.DEFAULT.parse(INTEGRATOR, integrator));
    Sampling nuts = Sampling.of(target, Options.DEFAULT.parse(SAMPLER, "nuts"));
    assertThat(run.meanStatistic("accept_stat__")).isGreaterThan(0.8);
    run.assertAgrees(nuts);
  }

  static Stream<Arguments> awkward() {
    return Stream.of(
        Arguments.of("skewed", line(x -> x - Math.exp(x))),
        Arguments.of("curved", Banana.TARGET),
        Arguments.of("heavy-tailed", line(x -> -3 * Math.log1p(x * x / 5))),
        Arguments.of(
            "normal with a faint wide skirt",
            line(x -> Special.logSumExp(-x * x / 2, -9 - x * x / 200))),
        Arguments.of("flat-topped", line(x -> -x * x * x * x)),
        Arguments.of(
            "separated",
            Regressions.of(
                    CsvText.of("y,x", 200, i -> (i < 100 ? 0 : 1) + "," + i),
                    "y ~ x",
                    "bernoulli",
                    "b ~ normal(0, 2.5)")
                .posterior()
                .newTarget()),
        Arguments.of(
            "a level with no events",
            regression(
                CsvText.of("y,g", 5000, i -> i < 30 ? "0,b" : i % 2 + ",a"), "y ~ g", "bernoulli")),
        Arguments.of("funnel", NealsFunnel.of(10)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("awkward")
  void anAwkwardPosteriorGetsNuts(String name, Target target) {
    Choice choice = auto(target);
    assertThat(choice.plan().settings().algorithm())
        .as("%s: %s", name, choice.reason())
        .isEqualTo(Settings.Algorithm.WALNUTS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "gaussian-split"})
  void oneModeDoesNotHideAnother(String integrator) {
    Target twin =
        line(x -> Special.logSumExp(-50 * (x - 2) * (x - 2), -1 - 50 * (x + 3) * (x + 3)));
    Sampling run = Sampling.of(twin, Options.DEFAULT.parse(INTEGRATOR, integrator));
    assertThat(run.choice().warnings()).anyMatch(warning -> warning.contains("at least 2 modes"));
    assertThat(run.summaries().get(0).rhat()).isGreaterThan(1.5);
  }

  @Test
  void aModeWithNoMassIsIgnored() {
    Sampling run =
        Sampling.of(
            line(x -> Special.logSumExp(-50 * (x - 2) * (x - 2), -40 - 50 * (x + 2) * (x + 2))),
            Options.DEFAULT);
    assertThat(run.choice().warnings()).isEmpty();
    run.assertMoments(0, 2, 0.1);
  }

  @Test
  void chainsStartOverDispersed() {
    Target target = regression(TALL, "b ~ x + z", "bernoulli");
    Plan plan = auto(target).plan();
    double meanSquare =
        IntStream.rangeClosed(1, 400)
            .mapToObj(c -> ChainStart.of(target, plan, c, RandomStream.of(1, c)).point().position)
            .mapToDouble(z -> Vectors.dot(z, z) / z.length)
            .average()
            .orElseThrow();
    assertThat(meanSquare).isBetween(3.0, 5.0);
  }

  @Test
  void invalidCombinationsAreRefused() {
    Options subset = Options.DEFAULT.parse(INTEGRATOR, "subset-split");
    Map.of(
            "goes with --sampler hmc", subset.parse(SAMPLER, "nuts"),
            "Leave out --metric", subset.parse(METRIC, "diagonal"),
            "--subsets goes with", Options.DEFAULT.with(SUBSETS, 4),
            "implement io.puck.model.RowModel", subset)
        .forEach(
            (message, options) ->
                assertThatThrownBy(() -> Planner.choose(Banana.TARGET, options, 1))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(message));
    assertThatThrownBy(
            () ->
                Planner.choose(
                    line(x -> x), Options.DEFAULT.parse(INTEGRATOR, "gaussian-split"), 1))
        .hasMessageContaining("needs the mode and Hessian");
  }
}
