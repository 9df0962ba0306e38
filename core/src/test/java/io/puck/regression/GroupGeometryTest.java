package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.puck.diagnostics.Summary;
import io.puck.math.RandomStream;
import io.puck.model.density.Target;
import io.puck.sampler.Sampling;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.SamplerOptions;
import io.puck.table.CsvText;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Mixed models whose posterior hides from a single climb, or from one term at a time. */
class GroupGeometryTest {
  private final RandomStream random = RandomStream.of(3, 1);

  private double[] normals(int count) {
    double[] values = new double[count];
    random.fillNormal(values);
    return values;
  }

  private static Sampling fit(CsvText data, String formula, String family, String... priors) {
    Target target = Regressions.of(data, formula, family, priors).posterior().newTarget();
    return Sampling.of(target, Options.DEFAULT.parse(SamplerOptions.SAMPLER, "walnuts"));
  }

  @ParameterizedTest
  @CsvSource({"2015,gaussian", "1.7e9,gaussian", "2015,student"})
  void aSlopeDoesNotDependOnWhereItsColumnsZeroIs(double origin, String family) {
    double[] effects = normals(20);
    CsvText data =
        CsvText.of(
            "t,year,g,y",
            80,
            i -> {
              double t = i % 8 - 3.5;
              return t
                  + ","
                  + (origin + t)
                  + ",s"
                  + i / 8
                  + ","
                  + (50 + 2 * effects[i / 8] + effects[10 + i / 8] * t + random.normal());
            });
    Sampling centred = fit(data, "y ~ t + (t | g)", family);
    Sampling far = fit(data, "y ~ year + (year | g)", family);
    far.assertMixed();
    Map.of("sigma", "sigma", "b_t", "b_year", "sd_g__t", "sd_g__year")
        .forEach(
            (name, other) -> {
              Summary want = centred.summary(name);
              Summary got = far.summary(other);
              assertThat(got.mean())
                  .isCloseTo(want.mean(), within(5 * Math.hypot(got.mcseMean(), want.mcseMean())));
              assertThat(got.sd())
                  .isCloseTo(want.sd(), within(5 * Math.hypot(got.mcseSd(), want.mcseSd())));
            });
    assertThat(far.summary("sd_g__Intercept").mean() / far.summary("sd_g__year").mean())
        .isCloseTo(origin, withinPercentage(1));
  }

  private CsvText around(double level) {
    double[] effects = normals(20);
    return CsvText.of("y,g", 600, i -> (level + effects[i % 20] + random.normal()) + ",g" + i % 20);
  }

  /**
   * Either the intercept defies its prior, at a cost of 200 in log density, or the effects are
   * huge.
   */
  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "student"})
  void aPriorThatConflictsWithTheDataHasItsMassInLargeEffects(String family) {
    Sampling run = fit(around(200), "y ~ (1 | g)", family, "Intercept ~ normal(0, 10)");
    assertThat(run.findings().pass()).isTrue();
    assertThat(run.summary("b_Intercept").mean()).isBetween(8.0, 16.0);
    assertThat(run.summary("sd_g__Intercept").mean()).isBetween(160.0, 200.0);
  }

  @Test
  void whereBothExplanationsHaveMassTheRunDoesNotConverge() {
    CsvText data = around(200);
    // Between these priors the mass goes from one mode to the other, by 3 in its log at each step.
    Sampling run =
        DoubleStream.iterate(14, sd -> sd < 18, sd -> sd + 0.25)
            .mapToObj(
                sd ->
                    Regressions.of(
                            data, "y ~ (1 | g)", "gaussian", "Intercept ~ normal(0, " + sd + ")")
                        .posterior()
                        .newTarget())
            .filter(target -> !target.standardised().orElseThrow().rivals().isEmpty())
            .map(target -> Sampling.of(target, Options.DEFAULT).remedied(target))
            .findFirst()
            .orElseThrow();
    assertThat(run.attempt().isDivided()).isTrue();
    assertThat(run.findings().pass()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"y,gaussian", "k,poisson"})
  void nestedTermsWithFewLevelsMixAtOnce(String response, String family) {
    double[] effects = normals(20);
    CsvText data =
        CsvText.of(
            "lot,drum,y,k",
            60,
            i -> {
              double eta = 4 + 0.5 * effects[i / 12] + 0.7 * effects[5 + i / 4];
              return i / 12
                  + ","
                  + i / 4 % 3
                  + ","
                  + (eta + 0.05 * random.normal())
                  + ","
                  + random.poisson(Math.exp(eta));
            });
    Sampling run = fit(data, response + " ~ (1 | lot / drum)", family);
    run.assertMixed();
    assertThat(run.meanStatistic("n_leapfrog__")).isLessThan(16);
  }
}
