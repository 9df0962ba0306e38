package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.model.density.GradientCheck;
import io.puck.regression.design.Design;
import io.puck.table.CsvText;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Smooths, monotonic terms, and priors that have bounds or parameters. */
class SpecialTermsTest {
  private static final CsvText DATA = Regressions.simulated(300);

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
              gaussian # r ~ s(x) + s(z, bs = "cc", k = 6) + mo(ordered(f, levels = c("c", "a", "b"))) # simo ~ dirichlet(c(2, 3))
              poisson # k ~ g + s(z, by = g, k = 4) + mo(b) + (1 | f) # sds ~ exponential(1)
              student # bf(r ~ s(x, k = 5), sigma ~ s(log(z), k = 4)) # sds_sigma ~ normal(0, 1), ub = 2
              gaussian # r ~ x + z + f + (1 + z | g) # b ~ horseshoe(3, par_ratio = 0.1)
              gamma # p ~ s(x, k = 5) + (1 | f) # sds ~ exponential(1)
          categorical # f ~ x + z # b ~ horseshoe()
              bernoulli # b ~ x + z # b ~ normal(0, 1), lb = -1, ub = 3
          """)
  void gradientMatchesDifferences(String family, String formula, String prior) {
    GradientCheck.require(
        Regressions.of(DATA, formula, family, prior).posterior().newTarget(),
        RandomStream.of(7, 1));
  }

  @Test
  void variablesHaveTheNamesOfBrms() {
    assertThat(
            Regressions.of(DATA, "bf(r ~ s(z, by = g, k = 3) + x, sigma ~ mo(b))", "gaussian")
                .posterior()
                .newTarget()
                .outputNames())
        .containsExactly(
            "b_Intercept",
            "b_x",
            "bs_sz:gu_1",
            "bs_sz:gv_1",
            "s_szgu_1[1]",
            "s_szgv_1[1]",
            "b_sigma_Intercept",
            "bsp_sigma_mob",
            "simo_sigma_mob1[1]",
            "sds_szgu_1",
            "sds_szgv_1");
  }

  /**
   * The prior variance of the curve at the first row, and the line there, are those of brms's Zs
   * and Xs.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          s(x) # 100 # 0.4844870445 # 0.2201179937 # 1e-06
          s(x, k = 20) # 100 # 1.402375731 # 0.2511085102 # 1e-06
          s(x, bs = "cc") # 100 # 583.5213168 # 0 # 1e-06
          s(x) # 1900 # 0.5048342948 # 0.2243766528 # 0.02
          """)
  void aSmoothHasTheScaleOfMgcv(
      String smooth, int rows, double variance, double line, double share) {
    Design design =
        Regressions.of(
                CsvText.of("y,x", rows, i -> i % 3 + "," + Math.exp(2 * Math.sin(i + 1.0))),
                "y ~ " + smooth,
                "poisson")
            .design();
    double[] row =
        IntStream.range(0, design.coefficients)
            .mapToDouble(j -> design.blocks[0].x[j * Kernel.ROWS])
            .toArray();
    int lines = line == 0 ? 0 : 1;
    assertThat(Arrays.stream(row).skip(lines).map(x -> x * x).sum())
        .isCloseTo(variance, within(share * variance));
    assertThat(lines == 0 ? 0 : row[0]).isCloseTo(line, within(share * line));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          r ~ s(x, z) # b ~ normal(0, 1) # do not have s() of several variables
          r ~ s(x) * f # b ~ normal(0, 1) # in an interaction
          r ~ s(b) # b ~ normal(0, 1) # needs at least k distinct
          r ~ s(x, by = b) # b ~ normal(0, 1) # by = factor(b)
          r ~ mo(f) # b ~ normal(0, 1) # mo(ordered(f, levels
          r ~ mo(b) # simo ~ dirichlet(1, 2) # needs one concentration, or 1
          r ~ x # b_x ~ horseshoe() # a whole class
          r ~ x # b ~ horseshoe(scale = 1) # it takes df, scale_global
          r ~ x # b ~ exponential(1), ub = 0 # leave it some values
          """)
  void whatCannotBeFittedIsExplained(String formula, String prior, String message) {
    assertThatThrownBy(() -> Regressions.of(DATA, formula, "gaussian", prior))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
