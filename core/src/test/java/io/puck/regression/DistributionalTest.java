package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.Target;
import io.puck.table.CsvText;
import java.util.List;
import java.util.stream.DoubleStream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Formulas for any parameter, and what may be said of the response. */
class DistributionalTest {
  private static final CsvText DATA = Regressions.simulated(300);

  private static List<String> names(String formula, String family) {
    return Regressions.of(DATA, formula, family).posterior().newTarget().outputNames();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          gaussian # bf(r | weights(w) ~ x + f, sigma ~ z * g + offset(w))
          student # bf(r ~ x + (1 | i | f), sigma ~ z + (1 + z | i | f), nu ~ g)
          student(link_sigma = softplus) # bf(r | se(w, sigma = TRUE) ~ 0 + Intercept + f, sigma ~ z, nu = 4)
          gaussian # r | se(z) + cens(b) ~ x + (1 | f)
          skew_normal # bf(r | cens(-b) + trunc(ub = 9) ~ z, alpha ~ g)
          weibull(softplus) # bf(p | cens(2 * b, p + z) ~ z, shape ~ z)
          hurdle_gamma # bf(I(p * b) | cens(g == "u") ~ z + (1 | n), hu ~ f + (1 | n), shape ~ z)
          hurdle_negbinomial # bf(k | trunc(ub = 600) ~ z, shape + hu ~ z)
          zero_inflated_poisson # bf(k ~ z + (1 | f / g), zi ~ (1 | f))
          beta_binomial(cloglog) # bf(cbind(k, n - k) ~ z, phi ~ g)
          tweedie # bf(I(p * b) ~ z, phi ~ z, power ~ g)
          categorical # bf(f ~ z + (1 | i | g), muc ~ w + (1 | i | g))
          cumulative(cloglog) # factor(f, levels = c("c", "a", "b")) ~ I(z > 1) + (1 | g)
          """)
  void gradientMatchesDifferences(String family, String formula) {
    GradientCheck.require(
        Regressions.of(DATA, formula, family).posterior().newTarget(), RandomStream.of(7, 1));
  }

  @Test
  void theDensityIsThatOfBrms() {
    Target target =
        Regressions.of(
                DATA,
                "bf(r | cens(b) + trunc(lb = -9) ~ z, sigma ~ g + offset(w))",
                "gaussian",
                "Intercept ~ normal(1, 2)",
                "b ~ normal(0, 3)",
                "Intercept_sigma ~ normal(0, 4)",
                "b_sigma ~ normal(0, 5)")
            .posterior()
            .newTarget();
    List<String[]> rows = DATA.text().lines().skip(1).map(line -> line.split(",", -1)).toList();
    RandomStream random = RandomStream.of(8, 1);
    double[] gaps = new double[4];
    for (int i = 0; i < gaps.length; i++) {
      double[] position = DoubleStream.generate(() -> random.uniform(-0.2, 0.2)).limit(4).toArray();
      double[] b = new double[4];
      target.outputs(position, b);
      double expected = -b[1] * b[1] / 18 - b[3] * b[3] / 50;
      double[] centres = new double[2];
      for (String[] row : rows) {
        double mean = b[0] + b[1] * Double.parseDouble(row[1]);
        double log = b[2] + (row[3].equals("v") ? b[3] : 0);
        Vectors.addScaled(centres, 1.0 / rows.size(), new double[] {mean, log});
        NormalDistribution normal =
            NormalDistribution.of(mean, Math.exp(log + Double.parseDouble(row[4])));
        double y = Double.parseDouble(row[6]);
        expected +=
            (row[8].equals("1") ? Math.log(normal.survivalProbability(y)) : normal.logDensity(y))
                - Math.log(normal.survivalProbability(-9));
      }
      expected -= Math.pow(centres[0] - 1, 2) / 8 + centres[1] * centres[1] / 32;
      gaps[i] = target.logDensity(position, new double[4]) - expected;
      assertThat(gaps[i]).isCloseTo(gaps[0], within(1e-8));
    }
  }

  @Test
  void variablesHaveTheNamesOfBrms() {
    assertThat(
            names(
                "bf(r ~ 0 + Intercept + f + (1 | p | g), nu ~ 1, sigma ~ z + (1 | p | g))",
                "student"))
        .containsExactly(
            "b_Intercept",
            "b_fb",
            "b_fc",
            "b_sigma_Intercept",
            "b_sigma_z",
            "b_nu_Intercept",
            "sd_g__Intercept",
            "sd_g__sigma_Intercept",
            "cor_g__Intercept__sigma_Intercept",
            "r_g[u,Intercept]",
            "r_g__sigma[u,Intercept]",
            "r_g[v,Intercept]",
            "r_g__sigma[v,Intercept]");
    assertThat(
            names(
                "k ~ I(x >= z + 99 & !(g == 'u')) + relevel(factor(f), ref = 'b') + factor(b,"
                    + " levels = c(1, 0)) + ifelse(w > 1, abs(r), log1p(p))",
                "poisson"))
        .containsExactly(
            "b_Intercept",
            "b_Ix>EQzP99&!gEQEQuTRUE",
            "b_relevelfactorfrefEQba",
            "b_relevelfactorfrefEQbc",
            "b_factorblevelsEQc100",
            "b_ifelsew>1absrlog1pp");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          gaussian # bf(r ~ x, zi ~ x) # has no parameter 'zi' to model or fix. It has: sigma
          gaussian # r ~ x, sigma ~ x # inside bf()
          gaussian # bf(r ~ a * exp(c * x), a + c ~ 1, nl = TRUE) # do not have nl =
          gaussian # r ~ gp(x) # do not have gp(). Give --stan
          gaussian # mvbind(r, p) ~ x # do not have mvbind()
          gaussian # r | mi() ~ x # do not have mi()
          gaussian # r ~ (1 | mm(f, g)) # do not have mm()
          gaussian # r ~ Intercept + x # write 0 + Intercept
          gaussian # bf(r | se(z) ~ x, sigma ~ x) # se(..., sigma = TRUE)
          gaussian # r | trunc(lb = 0) ~ x # trunc() is from 0 to Inf, but the response is -
          gaussian # r | cens(n) ~ x # must be -1, 0, 1 or 2
          gaussian # r | cens(2 * b) ~ x # needs a larger end
          gaussian # r ~ factor(f, levels = c('a', 'b')) # holds 'c', which
          gaussian # r ~ relevel(f, 'd') # has no level 'd'
          gaussian # r ~ I(log(r) > 0) # is undefined
          binomial # k | trials(n) + cens(1) ~ x # beyond which the response cannot lie
          poisson # k | se(z) ~ x # se() goes with
          tweedie # p | cens(b) ~ x # cens() does not go with
          asym_laplace # bf(r ~ x, quantile = 1) # outside its range
          cumulative # f ~ x # factor(f, levels = c(
          """)
  void whatCannotBeFittedIsExplained(String family, String formula, String message) {
    assertThatThrownBy(() -> names(formula, family))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aMissingEndIsRefusedSinceItWouldDropTheRowsThatAreNotInAnInterval() {
    assertThatThrownBy(
            () ->
                Regressions.of(
                    new CsvText("y,c,e\n1,none,NA\n2,interval,3\n1,i,4\n"),
                    "y | cens(c, e) ~ 1",
                    "gamma"))
        .hasMessageContaining("Column 'e' has missing values");
  }
}
