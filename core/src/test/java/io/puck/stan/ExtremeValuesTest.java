package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Extremes;
import io.puck.math.Extremes.Point;
import io.puck.math.Saddlepoint;
import io.puck.model.density.Target;
import io.puck.sampler.Sampling;
import io.puck.sampler.options.Options;
import io.puck.stan.library.Entry;
import io.puck.stan.library.Library;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each title in the table is some statements of a model whose parameters are the vector x. */
class ExtremeValuesTest {
  private static final List<Extremes> TABLE = Extremes.read("stan");

  static Stream<Extremes> all() {
    return TABLE.stream();
  }

  static Stream<Extremes> lowerTails() {
    return all().filter(each -> each.title().contains("_lcdf("));
  }

  /** The densities that have tails, all of which are vectorised. */
  static Stream<Extremes> densities() {
    return all()
        .filter(
            each ->
                !Library.named(each.title().replaceAll("target \\+= |lp.f\\(.*", "") + "lcdf")
                    .isEmpty());
  }

  private static void check(Extremes extremes, String statements) {
    Target target =
        Programs.target(
            "parameters { vector[%d] x; } model { %s }"
                .formatted(extremes.kinds().length(), statements));
    extremes.check(target::logDensity);
  }

  @ParameterizedTest
  @MethodSource("all")
  void valuesAndGradientsAreExact(Extremes extremes) {
    check(extremes, extremes.title());
  }

  /** A loop takes the terms in scalars outside, so it adds them in another order. */
  @ParameterizedTest
  @MethodSource("densities")
  void soAreThoseOfALoop(Extremes extremes) {
    check(extremes, extremes.title().replaceFirst("(to_int\\(x\\[1]\\)|x\\[1])", "{$1}"));
  }

  @ParameterizedTest
  @MethodSource("lowerTails")
  void soAreDistributionFunctions(Extremes extremes) {
    check(extremes.map(ExtremeValuesTest::exp), extremes.title().replace("_lcdf", "_cdf"));
  }

  private static Point exp(Point log) {
    double value = Math.exp(log.value());
    return new Point(
        log.arguments(), value, Arrays.stream(log.slopes()).map(slope -> slope * value).toArray());
  }

  @Test
  void everyTailIsInTheTable() {
    assertThat(Library.entries().filter(entry -> !entry.isInternal()).map(Entry::name))
        .filteredOn(name -> name.matches(".*_lc?cdf"))
        .allMatch(name -> all().anyMatch(each -> each.title().contains(" " + name + "(")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          beta_binomial_lpmf(4 | 10, 1e19, 2e19); -1.48013
          exp_mod_normal_lpdf(0.5 | 0, 1, 1e9); -1.04394
          skew_normal_lcdf(-3 | 0, 1, 5); -125.222
          skew_normal_lccdf(3 | 0, 1, -4); -84.081
          gamma_lpdf(1 | 1e18, 1e18); 19.8043
          weibull_lcdf(1e-10 | 40, 1); -921.034
          gumbel_lccdf(900 | 0, 1); -900
          log_falling_factorial(1e17, 3); 117.432
          gamma_lpdf(0 | 1e18, 1e18); -inf
          gamma_lpdf(0 | 1, 2); 0.693147
          inv_gamma_lpdf(0 | 1e18, 1e18); -inf
          beta_lpdf(1 | 1e18, 1e18); -inf
          weibull_lpdf(0 | 1, 2); -0.693147
          dirichlet_lpdf([0, 1]' | [1, 1e18]'); 41.4465
          """)
  void constantsAreRightToo(String expression, String expected) {
    assertThat(Programs.printed("", "print(" + expression + ");")).isEqualTo(expected);
  }

  /** Each of these changes form at a large shape, and must drop the same constant in both. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{0.9, 1.1} ~ gamma(a, 1e4)",
        "{0.9, 1.1} ~ inv_gamma(a, 1e4)",
        "{9e3, 1e4} ~ chi_square(2 * a)",
        "{0.3, 0.4} ~ beta(a, 2e4)",
        "{3, 4} ~ beta_binomial(9, a - 5, 5)",
        "[0.7, 0.3]' ~ dirichlet([a, 5e3]')",
        "[[1e4]] ~ wishart(a, [[1]])"
      })
  void thereIsNoStepBetweenForms(String statement) {
    Target target = Programs.target("parameters { real a; } model { " + statement + "; }");
    assertThat(Programs.logDensity(target, Math.nextUp(Saddlepoint.LARGE)))
        .isCloseTo(Programs.logDensity(target, Saddlepoint.LARGE), within(1e-9));
  }

  /** The mean and standard deviation are by quadrature, in mpmath. */
  @Test
  void aFarTruncationIsSampled() {
    String code =
        "parameters { real mu; } model { mu ~ normal(0, 1); 50.3 ~ normal(mu, 1) T[50, 51]; }";
    Sampling.of(Programs.target(code), Options.DEFAULT).assertMoments(0, 0.27990, 0.99980);
  }

  @Test
  void aProgramsOwnUpperTailServesAFarTruncation() {
    Target target =
        Programs.target(
            """
            functions {
              real wait_lpdf(real y, real rate) { return log(rate) - rate * y; }
              real wait_lcdf(real y, real rate) { return log1m_exp(-rate * y); }
              real wait_lccdf(real y, real rate) { return -rate * y; }
            }
            parameters { real rate; }
            model { 900 ~ wait(rate) T[900, 901]; }
            """);
    assertThat(Programs.logDensity(target, 1)).isCloseTo(-Math.log1p(-1 / Math.E), within(1e-12));
  }
}
