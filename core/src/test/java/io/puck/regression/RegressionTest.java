package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Target;
import io.puck.regression.design.Block;
import io.puck.table.CsvText;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegressionTest {
  private static final CsvText DATA = Regressions.simulated(700);

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          gaussian # r | weights(w) ~ x * f + z
          student # r ~ x + f:g + offset(z)
          bernoulli # b ~ poly(x, 2) * f
          bernoulli(probit) # b | weights(w) ~ 0 + f + z
          binomial # k | trials(n) + weights(w) ~ x + z + log(z) + I(z^2) + sqrt(z)
          binomial(probit) # k | trials(n) ~ 1
          poisson # k ~ x + g + offset(log(n))
          negbinomial # k ~ x + f / z
          gamma # p ~ x + f
          lognormal # p ~ x + f
          """)
  void gradientMatchesDifferencesAndKernelsAgree(String family, String formula) {
    Regression regression = Regressions.of(DATA, formula, family);
    Target fastest = regression.newTarget(Kernels.fastest());
    RandomStream random = RandomStream.of(7, 1);
    GradientCheck.require(fastest, random);
    GradientCheck.require(regression.posterior().newTarget(), random);
    double[] position = StartingPoints.draw(fastest, random);
    double[][] gradients = new double[2][position.length];
    assertThat(fastest.logDensity(position, gradients[0]))
        .isEqualTo(regression.newTarget(Kernels.scalar()).logDensity(position, gradients[1]));
    assertThat(gradients[0]).isEqualTo(gradients[1]);
  }

  /** The density written out from the reported coefficients, with dummy columns, as brms has it. */
  @Test
  void densityIsThatOfBrmsWithTheInterceptPriorOnCentredPredictors() {
    Target target =
        Regressions.of(
                DATA,
                "k | weights(w) ~ z * g + offset(log(n))",
                "poisson",
                "Intercept ~ normal(1, 0.5)",
                "b ~ normal(0, 2)",
                "b_gv ~ normal(3, 1)")
            .posterior()
            .newTarget();
    List<String[]> rows = DATA.text().lines().skip(1).map(line -> line.split(",", -1)).toList();
    RandomStream random = RandomStream.of(8, 1);
    double[] gaps = new double[4];
    for (int i = 0; i < gaps.length; i++) {
      double[] position = StartingPoints.draw(target, random);
      double[] b = new double[4];
      target.outputs(position, b);
      double expected = -(b[1] * b[1] + b[3] * b[3]) / 8 - (b[2] - 3) * (b[2] - 3) / 2;
      double centred = 0;
      for (String[] row : rows) {
        double z = Double.parseDouble(row[1]);
        double eta = b[0] + b[1] * z + (row[3].equals("v") ? b[2] + b[3] * z : 0);
        centred += eta / rows.size();
        eta += Math.log(Double.parseDouble(row[5]));
        expected += Double.parseDouble(row[4]) * (Double.parseDouble(row[9]) * eta - Math.exp(eta));
      }
      expected -= 2 * (centred - 1) * (centred - 1);
      gaps[i] = target.logDensity(position, new double[4]) - expected;
      assertThat(gaps[i]).isCloseTo(gaps[0], within(1e-12 * Math.abs(expected) + 1e-8));
    }
  }

  @Test
  void factorsAreStoredAsCodes() {
    Block block = Regressions.of(DATA, "r ~ x + f * g", "gaussian").design().blocks[0];
    assertThat(block.x).hasSize(Kernel.ROWS);
    assertThat(block.codes.length).isEqualTo(3);
  }

  @Test
  void collinearAndConstantColumnsAreNamed() {
    assertThat(
            Regressions.of(DATA, "r ~ x + z + w + I(x - 2 * z) + I(0 * x + 0.1) + f", "gaussian")
                .warnings())
        .satisfiesExactly(
            warning -> assertThat(warning).startsWith("Constant columns: b_I0MUxP0.1."),
            warning -> assertThat(warning).startsWith("Collinear columns: b_x, b_z, b_IxM2MUz."));
    assertThat(Regressions.of(DATA, "r ~ z + f:g", "gaussian").warnings())
        .singleElement()
        .asString()
        .contains("b_fa:gu", "b_fc:gv")
        .doesNotContain("b_z");
    assertThat(Regressions.of(new CsvText("y,g\n1,a\n2,a\n"), "y ~ g", "gaussian").warnings())
        .singleElement()
        .asString()
        .contains("'g' is constant");
    assertThat(Regressions.of(DATA, "r ~ x * f + I(x^2)", "gaussian").warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      textBlock =
          """
          y ~ 1 # bernoulli # row 3 (line 4): the response y is 2, but --family bernoulli needs 0 or 1
          x ~ 1 # poisson # row 1 (line 2): the response x is 1.5
          y ~ 1 # gamma # the response y is 0, but --family gamma needs a number above 0
          y | trials(1) ~ 1 # binomial # from 0 to the number of trials, 1
          y | trials(x) ~ 1 # binomial # trials(x) is 1.5
          y ~ 1 # binomial # needs the number of trials
          y | trials(5) ~ 1 # poisson # trials() goes with --family binomial
          y | weights(x) ~ 1 # gaussian # weights(x) is -1
          y | weights(0 * y) ~ 1 # gaussian # every weight is 0
          y ~ big # gaussian # row 3 (line 4): big is infinite (big = Inf)
          x ~ log(y) # gaussian # row 1 (line 2): log(y) is infinite (y = 0)
          y ~ sqrt(x) # gaussian # sqrt(x) is undefined (x = -1)
          y ~ log(g) # gaussian # 'g' holds text
          g ~ x # gaussian # --family gaussian needs numbers
          g ~ x # bernoulli # has 3: 'a', 'b', 'c'
          y ~ poly(x, 3) # gaussian # needs at least 4 distinct
          y ~ scale(0 * x + 0.1) # gaussian # needs at least 2 distinct
          y ~ 0 # poisson # nothing to estimate
          """)
  void badValuesAreRefusedWithRowAndValue(String formula, String family, String message) {
    CsvText data = new CsvText("y,x,g,big\n0,1.5,a,1\n1,-1,b,2\n2,3,c,Inf\n");
    assertThatThrownBy(() -> Regressions.of(data, formula, family))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aPriorMustNameSomethingInTheModel() {
    assertThatThrownBy(() -> Regressions.of(DATA, "b ~ x", "bernoulli", "b_xx ~ normal(0, 1)"))
        .hasMessageContaining("Did you mean 'b_x'?");
    assertThatThrownBy(() -> Regressions.of(DATA, "b ~ x", "bernoulli", "sigma ~ normal(0, 1)"))
        .hasMessageContaining("no parameter or class 'sigma'");
  }

  @Test
  void defaultPriorsScaleWithTheData() {
    assertThat(
            Regressions.of(
                    new CsvText("y,x\n9000,0\n11000,0.02\n9000,0.02\n11000,0\n"),
                    "y ~ x",
                    "gaussian")
                .priors())
        .containsExactly(
            "Intercept ~ normal(10000, 2500) (default)",
            "b_x ~ normal(0, 250000) (default)",
            "sigma ~ student_t(3, 0, 2500) (default)");
  }
}
