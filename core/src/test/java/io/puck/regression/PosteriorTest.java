package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.math.Vectors;
import io.puck.sampler.Sampling;
import io.puck.sampler.options.Options;
import io.puck.table.CsvText;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

/** Whole regressions, against posteriors that are known in closed form or by quadrature. */
class PosteriorTest {
  private static Sampling fit(CsvText data, String formula, String family, String... priors) {
    return Sampling.of(
        Regressions.of(data, formula, family, priors).posterior().newTarget(), Options.DEFAULT);
  }

  private static void assertQuadrature(
      Sampling run, int variable, double low, double high, DoubleUnaryOperator logDensity) {
    double[] moments = new double[3];
    for (int i = 0; i < 20_000; i++) {
      double x = low + (high - low) * (i + 0.5) / 20_000;
      Vectors.addScaled(moments, Math.exp(logDensity.applyAsDouble(x)), new double[] {1, x, x * x});
    }
    double mean = moments[1] / moments[0];
    run.assertMoments(variable, mean, Math.sqrt(moments[2] / moments[0] - mean * mean));
  }

  @Test
  void aResponseWithNoEventsFitsUnderItsPrior() {
    Sampling run = fit(CsvText.of("y", 50, i -> "0"), "y ~ 1", "bernoulli");
    assertQuadrature(run, 0, -25, 5, a -> -50 * Special.softplus(a) - a * a / 12.5);
  }

  @Test
  void separatedDataFitUnderTheirPrior() {
    Sampling run =
        fit(
            CsvText.of("y,x", 20, i -> i % 2 == 0 ? "no,-1" : "yes,1"),
            "y ~ 0 + x",
            "bernoulli",
            "b ~ normal(0, 5)");
    assertQuadrature(run, 0, -5, 40, b -> -20 * Special.softplus(-b) - b * b / 50);
  }

  @Test
  void boundedPriorsBoundTheirParameters() {
    CsvText data = CsvText.of("y,x", 4, i -> (i - 1) + ",1");
    assertQuadrature(
        fit(data, "y ~ 0", "gaussian", "sigma ~ uniform(1, 3)"),
        0,
        1,
        3,
        s -> -4 * Math.log(s) - 3 / (s * s));
    assertQuadrature(
        fit(data, "I(y + 1) ~ 0 + x", "poisson", "b ~ exponential(2)"),
        0,
        0,
        5,
        b -> 4 * b - 4 * Math.exp(b));
  }

  @Test
  void poissonOnAnUnscaledSkewedPredictorConverges() {
    RandomStream random = RandomStream.of(10, 1);
    fit(
            CsvText.of(
                "y,x",
                250,
                i -> {
                  double x = Math.min(450, 20 * Math.exp(1.5 * random.normal()));
                  return Math.round(Math.exp(2 + 0.007 * x + random.normal())) + "," + x;
                }),
            "y ~ x",
            "poisson")
        .assertMixed();
  }

  /** The slopes' difference is 1 with a tiny error, so the group's offset at year 0 is -2010. */
  @Test
  void defaultPriorsDoNotShrinkAnInteractionWithAnUncentredPredictor() {
    RandomStream random = RandomStream.of(11, 1);
    CsvText data =
        CsvText.of(
            "y,year,g",
            400,
            i -> {
              int year = 2000 + random.below(21);
              return (1e6 + (i % 2) * (year - 2010) + 0.1 * random.normal())
                  + ","
                  + year
                  + ","
                  + "ab".charAt(i % 2);
            });
    Sampling run = fit(data, "y ~ year * g", "gaussian");
    run.assertMixed();
    assertThat(run.summaries().get(2).mean()).isCloseTo(-2010, within(20.0));
  }

  @Test
  void collinearColumnsStillMix() {
    fit(Regressions.simulated(300), "r ~ x + I(2 * x) + I(0 * x)", "gaussian").assertMixed();
  }
}
