package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.NormalTail;
import io.puck.math.Special;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Models with several formulas and special terms, through a whole fit and what comes after it. */
class DistributionalFitTest {
  private static final String FORMULA =
      "bf(y | cens(c) ~ s(x, k = 5) + mo(m), sigma ~ x + offset(w) + (1 | g))";

  private static final Dataset<Row> DATA =
      LocalSpark.session()
          .range(0, 600, 1, 2)
          .selectExpr(
              "id % 2 as half",
              "id % 5 as g",
              "id % 3 as m",
              "rand(1) as x",
              "rand(2) / 4 as w",
              "cast(id % 7 = 0 as int) as c",
              "randn(3) as noise")
          .selectExpr("*", "sin(4 * x) + m * m / 4 + exp(x + w - 1) * noise as y");

  @Test
  void predictionsAndLogLikelihoodsAreThoseOfTheDraws() {
    Fit fit = Puck.formula("bf(y | cens(c) ~ mo(m), sigma ~ x + offset(w))").seed(1).fit(DATA);
    assertThat(fit.converged()).isTrue();
    List<Row> draws = fit.draws().collectAsList();
    List<Row> rows = fit.predict(DATA).takeAsList(3);
    List<Row> loo = fit.loo(DATA).pointwise().takeAsList(3);
    for (int i = 0; i < rows.size(); i++) {
      Row row = rows.get(i);
      double mean = 0;
      double inverse = 0;
      for (Row draw : draws) {
        double mu =
            value(draw, "b_Intercept")
                + 2 * value(draw, "bsp_mom") * new double[] {0, value(draw, "simo_mom1[1]"), 1}[i];
        double sigma =
            Math.exp(
                value(draw, "b_sigma_Intercept")
                    + value(draw, "b_sigma_x") * value(row, "x")
                    + value(row, "w"));
        double z = (value(row, "y") - mu) / sigma;
        mean += mu / draws.size();
        inverse +=
            1
                / (i == 0
                    ? NormalTail.cdf(-z)
                    : Math.exp(-z * z / 2 - Special.LOG_SQRT_2PI) / sigma)
                / draws.size();
      }
      assertThat(value(row, "mean")).isCloseTo(mean, within(1e-10));
      // Smoothing hardly changes importance weights that are so even.
      assertThat(value(loo.get(i), "elpd_loo")).isCloseTo(-Math.log(inverse), within(0.005));
    }
  }

  private static double value(Row row, String column) {
    return row.getDouble(row.fieldIndex(column));
  }

  @Test
  void eachGroupHasItsOwnCurveAndNoise(@TempDir Path out) {
    Fit fit =
        Puck.formula(FORMULA).by("half").out(out.toString()).chains(2).draws(200).seed(1).fit(DATA);
    assertThat(fit.summary().filter("variable = 'b_sigma_x' and q95 > 0.5 and q5 < 1.5").count())
        .isEqualTo(2);
  }

  /** The bounds are 5 standard errors at an effective sample size of 1,000. */
  @Test
  void withThePriorsAloneTheDrawsFollowThem() {
    Fit fit =
        Puck.formula(FORMULA)
            .priorOnly()
            .prior("b_sigma ~ normal(3, 2)")
            .prior("sds ~ exponential(2)")
            .prior("sd_sigma ~ exponential(1)")
            .prior("simo ~ dirichlet(3, 1)")
            .seed(1)
            .fit(DATA);
    Row means =
        fit.draws()
            .selectExpr(
                "avg(b_sigma_x)",
                "avg(sds_sx_1)",
                "avg(`simo_mom1[1]`)",
                "avg(pow(`s_sx_1[2]` / sds_sx_1, 2))",
                "avg(pow(`r_g__sigma[3,Intercept]` / sd_g__sigma_Intercept, 2))")
            .first();
    double[] expected = {3, 0.5, 0.75, 1, 1};
    double[] sds = {2, 0.5, 0.194, 1.42, 1.42};
    for (int k = 0; k < expected.length; k++) {
      assertThat(means.getDouble(k)).isCloseTo(expected[k], within(5 * sds[k] / Math.sqrt(1000)));
    }
    assertThatThrownBy(() -> fit.loo(DATA)).hasMessageContaining("--prior-only");
  }
}
