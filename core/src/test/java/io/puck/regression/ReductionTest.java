package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Target;
import io.puck.sampler.Sampling;
import io.puck.sampler.options.Options;
import io.puck.table.CsvText;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every cheaper form of a regression has the density of its rows. */
class ReductionTest {
  private final RandomStream random = RandomStream.of(13, 1);

  private void assertSameDensity(Target reduced, Target rows) {
    for (int i = 0; i < 3; i++) {
      double[] position = StartingPoints.draw(rows, random);
      double[][] gradients = new double[2][position.length];
      double expected = rows.logDensity(position, gradients[0]);
      double tolerance = 1e-10 * (Math.abs(expected) + 1);
      assertThat(reduced.logDensity(position, gradients[1])).isCloseTo(expected, within(tolerance));
      assertThat(gradients[1]).containsExactly(gradients[0], within(10 * tolerance));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          gaussian # r | weights(w) ~ x * f + offset(z) # sufficient statistics
          gaussian # r ~ 0 + f + x + I(2 * x) # sufficient statistics
          gaussian # r ~ 0 # sufficient statistics
          lognormal # p ~ x + g # sufficient statistics
          bernoulli # b | weights(w) ~ f * g # 6 distinct
          bernoulli(probit) # b ~ f * n # distinct
          binomial # k | trials(n) ~ g # distinct
          poisson # k ~ f + offset(log(n)) # distinct
          negbinomial # k ~ f + g # distinct
          student # k ~ f + b # distinct
          """)
  void reducedRowsGiveTheSameDensity(String family, String formula, String note) {
    CsvText data = Regressions.simulated(3000);
    Regression reduced = Regressions.of(data, formula, family);
    assertThat(reduced.notes()).singleElement().asString().contains(note);
    assertSameDensity(
        reduced.posterior().newTarget(),
        Regressions.shuffled(data, formula, family).posterior().newTarget());
  }

  /** The residuals are 1e-8 of the response's spread, so y'y - b'X'y would have no digit left. */
  @Test
  void sufficientStatisticsKeepTheDigitsOfACloseFit() {
    CsvText data = CsvText.of("y,x", 5000, i -> (1e3 * i + 0.01 * random.normal()) + "," + i);
    Sampling run =
        Sampling.of(
            Regressions.of(data, "y ~ x", "gaussian").posterior().newTarget(), Options.DEFAULT);
    run.assertMixed();
    assertThat(run.summaries().get(2).mean()).isCloseTo(0.01, withinPercentage(5));
  }

  @ParameterizedTest
  @CsvSource({"k | weights(w) ~ x * f,negbinomial,7", "b ~ x + g,bernoulli,700", "r ~ x,student,2"})
  void subsetsSumToTheWholeAndBatchesMatchSingles(String formula, String family, int subsets) {
    Target target =
        Regressions.shuffled(Regressions.simulated(700), formula, family).posterior().newTarget();
    double[][] points = {StartingPoints.draw(target, random), StartingPoints.draw(target, random)};
    double[] whole = new double[target.dimension()];
    double[] values = new double[2];
    target.logDensities(points, values);
    assertThat(values)
        .containsExactly(target.logDensity(points[0], whole), target.logDensity(points[1], whole));
    double[] sum = new double[whole.length];
    double[] part = new double[whole.length];
    for (int m = 0; m < subsets; m++) {
      target.subsetGradient(points[1], m, subsets, part);
      Vectors.addScaled(sum, 1, part);
    }
    assertThat(sum).containsExactly(whole, within(1e-7));
  }
}
