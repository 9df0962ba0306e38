package io.puck.regression;

import static io.puck.sampler.options.SamplerOptions.CHAINS;
import static io.puck.sampler.options.SamplerOptions.DRAWS;
import static io.puck.sampler.options.SamplerOptions.INTEGRATOR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.model.BadInputException;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.Target;
import io.puck.sampler.Sampling;
import io.puck.sampler.options.Options;
import io.puck.table.CsvText;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class GroupTest {
  /** Effects by g, crossed with h, and a response for each family. */
  private static CsvText grouped(int rows, int levels) {
    RandomStream random = RandomStream.of(5, 1);
    double[] effects = new double[levels];
    random.fillNormal(effects);
    return CsvText.of(
        "g,h,x,f,w,r,b,k,o,c,p",
        rows,
        i -> {
          int g = i % 2 == 0 ? i / 2 % levels : random.below(Math.max(1, levels / 4));
          double x = random.normal();
          double eta = 0.5 * x + 0.7 * effects[g];
          int k = random.poisson(Math.exp(eta));
          return Stream.of(
                  "L " + g,
                  random.below(5),
                  3 + x,
                  "abc".charAt(random.below(3)),
                  2 * random.uniform(),
                  eta + random.normal(),
                  random.uniform() < Special.sigmoid(eta) ? 1 : 0,
                  k,
                  1 + Math.min(k, 3),
                  "uvw".charAt(Math.min(k, 2)),
                  Special.sigmoid(eta + random.normal()))
              .map(String::valueOf)
              .collect(Collectors.joining(","));
        });
  }

  private static final CsvText DATA = grouped(300, 12);

  private static Target target(CsvText data, String formula, String family, String... priors) {
    return Regressions.of(data, formula, family, priors).posterior().newTarget();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "r ~ x + (1 | g);gaussian",
        "r | weights(w) ~ x + f + (1 + x + f | g) + (1 | h);student",
        "b ~ x + (x || g) + (0 + x | h);bernoulli",
        "k ~ 0 + f + (1 | g / h) + offset(x / 9);negbinomial",
        "r | weights(w) ~ x * f + (x | g / h) + (1 | f);gaussian",
        "p ~ 0 + (1 | g) + (0 + x | h);lognormal",
        "o ~ x + (x | h / f);cumulative(probit)",
        "k ~ x + (1 | g);zero_inflated_negbinomial",
        "p ~ x + (x | g);beta",
        "o ~ x + f + (1 | g);cumulative",
        "o ~ x + f;cumulative(probit)",
        "c | weights(w) ~ x * f;categorical",
        "c ~ x + f + (1 + x | g);categorical"
      })
  void gradientsMatchFiniteDifferences(String formula, String family) {
    GradientCheck.require(target(DATA, formula, family), RandomStream.of(1, 1));
    GradientCheck.require(
        Regressions.legacy(DATA, formula, family).posterior().newTarget(), RandomStream.of(1, 1));
  }

  /** The second has a bounded coefficient, and so each term standardised apart. */
  @ParameterizedTest
  @ValueSource(strings = {"b ~ student_t(3, 1, 0.2)", "b ~ uniform(-9, 9)"})
  void priorsOnUncentredEffectsGiveThePosteriorThatUncentredCoordinatesDo(String slopes) {
    String formula = "r | weights(w) ~ x + (x | h) + (1 | h:f)";
    String[] priors = {slopes, "sd ~ gamma(4, 8)", "cor ~ lkj(3)"};
    Target centred = target(DATA, formula, "gaussian", priors);
    GradientCheck.require(centred, RandomStream.of(1, 1));
    Options options = Options.DEFAULT.with(DRAWS, 2000);
    Sampling.of(centred, options)
        .assertAgrees(
            Sampling.of(
                Regressions.legacy(DATA, formula, "gaussian", priors).posterior().newTarget(),
                options));
  }

  @Test
  void namesAreThoseOfBrms() {
    assertThat(target(DATA, "r ~ (1 + f | g) + (1 | g:h) + (x || h)", "gaussian").outputNames())
        .startsWith(
            "b_Intercept",
            "sigma",
            "sd_g__Intercept",
            "sd_g__fb",
            "sd_g__fc",
            "cor_g__Intercept__fb",
            "cor_g__Intercept__fc",
            "cor_g__fb__fc",
            "sd_g:h__Intercept",
            "sd_h__Intercept",
            "sd_h__x",
            "r_g[L.0,Intercept]",
            "r_g[L.0,fb]")
        .contains("r_g:h[L.0_4,Intercept]", "r_h[4,x]");
    assertThat(target(DATA, "c ~ x + (1 | h)", "categorical").outputNames())
        .startsWith(
            "b_muv_Intercept",
            "b_muv_x",
            "b_muw_Intercept",
            "b_muw_x",
            "sd_h__muv_Intercept",
            "sd_h__muw_Intercept",
            "r_h__muv[0,Intercept]");
    assertThat(target(DATA, "o ~ x", "cumulative").outputNames())
        .containsExactly("b_x", "b_Intercept[1]", "b_Intercept[2]", "b_Intercept[3]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '"',
      value = {
        "r ~ x + 1 | g;gaussian;;in parentheses",
        "r ~ x * (1 | g);gaussian;;cannot be part of an interaction",
        "r ~ (1 | log(x));gaussian;;names the groups",
        "r ~ (1 | r);gaussian;;names the groups",
        "r ~ (1 | gg);gaussian;;Did you mean 'g'?",
        "r ~ (0 | g);gaussian;;has 0 coefficients",
        "r ~ (1 | g) + (x | g);gaussian;;Two group terms let Intercept vary",
        "r ~ (1 | g);gaussian;cor ~ lkj(2);no parameter or class 'cor'",
        "r ~ (x | g);gaussian;cor ~ normal(0, 1);take lkj",
        "r ~ (1 | g);gaussian;sd ~ uniform(-2, -1);allows no value above 0",
        "c ~ x;cumulative;;needs the order",
        "k ~ x;cumulative;;a whole number of at least 1",
        "o ~ 0 + x;cumulative;;needs the intercept",
        "o ~ x;cumulative;Intercept ~ uniform(0, 1);on the whole line",
        "b ~ x;beta;;above 0 and below 1",
        "r ~ x;categorical;;from 2 to 100 categories"
      })
  void badModelsAreNamed(String formula, String family, String prior, String message) {
    assertThatThrownBy(
            () -> target(DATA, formula, family, Stream.ofNullable(prior).toArray(String[]::new)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  /**
   * In a one-way normal model the effects and the mean integrate out, which leaves a grid over two
   * scales. The cases run from levels that say almost nothing to ones that say much.
   */
  @ParameterizedTest
  @CsvSource({"24,12,auto", "60,4,auto", "2000,40,auto", "200,20,leapfrog"})
  void theOneWayModelHasItsExactPosterior(int rows, int levels, String integrator) {
    CsvText data = grouped(rows, levels);
    Map<String, List<Double>> groups =
        data.text()
            .lines()
            .skip(1)
            .map(line -> line.split(",", -1))
            .collect(
                Collectors.groupingBy(
                    cells -> cells[0],
                    Collectors.mapping(
                        cells -> Double.parseDouble(cells[5]), Collectors.toList())));
    List<double[]> cells = new ArrayList<>();
    List<double[]> statistics = groups.values().stream().map(GroupTest::statistics).toList();
    for (double sd = 0.005; sd < 9; sd += 0.01) {
      for (double sigma = 0.3; sigma < 3; sigma += 0.005) {
        cells.add(integrated(statistics, sd, sigma));
      }
    }
    double peak = cells.stream().mapToDouble(cell -> cell[0]).max().orElseThrow();
    IntToDoubleFunction total =
        k ->
            cells.stream()
                .mapToDouble(cell -> Math.exp(cell[0] - peak) * (k == 0 ? 1 : cell[k]))
                .sum();
    Sampling sampling =
        Sampling.of(
            target(
                data,
                "r ~ (1 | g)",
                "gaussian",
                "Intercept ~ normal(0, 2)",
                "sd ~ normal(0, 1)",
                "sigma ~ lognormal(0, 0.25)"),
            Options.DEFAULT.with(DRAWS, 4000).parse(INTEGRATOR, integrator));
    for (int variable = 0; variable < 3; variable++) {
      double mean = total.applyAsDouble(1 + 2 * variable) / total.applyAsDouble(0);
      sampling.assertMoments(
          variable,
          mean,
          Math.sqrt(total.applyAsDouble(2 + 2 * variable) / total.applyAsDouble(0) - mean * mean));
    }
  }

  /** The count, mean and sum of squares about it. */
  private static double[] statistics(List<Double> values) {
    double mean = values.stream().mapToDouble(y -> y).average().orElseThrow();
    return new double[] {
      values.size(), mean, values.stream().mapToDouble(y -> (y - mean) * (y - mean)).sum()
    };
  }

  /** The log posterior, and then the first two moments of the mean, sigma and sd. */
  private static double[] integrated(List<double[]> groups, double sd, double sigma) {
    double logDensity = -sd * sd / 2 - Math.log(sigma) - 8 * Math.pow(Math.log(sigma), 2);
    double precision = 0.25;
    double pull = 0;
    for (double[] group : groups) {
      double variance = sd * sd + sigma * sigma / group[0];
      logDensity -=
          (group[0] - 1) * Math.log(sigma)
              + group[2] / (2 * sigma * sigma)
              + Math.log(variance) / 2
              + group[1] * group[1] / (2 * variance);
      precision += 1 / variance;
      pull += group[1] / variance;
    }
    double mean = pull / precision;
    return new double[] {
      logDensity + pull * mean / 2 - Math.log(precision) / 2,
      mean,
      mean * mean + 1 / precision,
      sigma,
      sigma * sigma,
      sd,
      sd * sd
    };
  }

  /** Under LKJ(2), each correlation of three variables has variance 1/6. */
  @Test
  void rowsWithNoWeightLeaveTheCorrelationsAtTheirPrior() {
    Sampling sampling =
        Sampling.of(
            target(
                grouped(40, 3),
                "b | weights(w * 1e-12) ~ (f | g)",
                "bernoulli",
                "cor ~ lkj(2)",
                "sd ~ gamma(20, 10)"),
            Options.DEFAULT.with(DRAWS, 2000));
    IntStream.range(1, 4).forEach(i -> sampling.assertMoments(i, 2, Math.sqrt(0.2)));
    IntStream.range(4, 7).forEach(i -> sampling.assertMoments(i, 0, Math.sqrt(1.0 / 6)));
    IntStream.range(7, 16).forEach(i -> sampling.assertMoments(i, 0, Math.sqrt(4.2)));
  }

  @Test
  void manyCrossedLevelsCostAFewPassesADraw() {
    Sampling sampling =
        Sampling.of(
            target(grouped(6000, 300), "b ~ x + (1 | g) + (1 | g:f)", "bernoulli"),
            Options.DEFAULT.with(CHAINS, 2));
    sampling.assertMixed();
    assertThat(sampling.meanStatistic("n_leapfrog__")).isLessThan(16);
    assertThat(sampling.meanStatistic("divergent__")).isLessThan(0.001);
  }
}
