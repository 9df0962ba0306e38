package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.model.density.GradientCheck;
import io.puck.model.density.Target;
import io.puck.stan.runtime.Globals;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A replay gives what the program gives, wherever it is asked. */
class TraceTest {
  private static final String START =
      """
      functions {
        vector cubic(vector v) { return v .* v .* v - 2; }
        real steps(int y, real theta, vector cuts) {
          return categorical_lpmf(y | softmax(cumulative_sum(append_row(0, theta - cuts))));
        }
      }
      transformed data {
        int N = 613;
        vector[N] x = sin(linspaced_vector(N, 1, N));
        vector[N] y = x + cos(100 * x);
        matrix[N, 3] X = append_col(x, append_col(square(x), y));
        array[N] int g;
        array[N] int k;
        array[N] int hit;
        for (n in 1:N) { g[n] = 1 + (n * n) % 17; k[n] = 1 + n % 4; hit[n] = y[n] > 0.2; }
      }
      parameters {
        real a; vector[3] b; real<lower=0> s; real<lower=-1, upper=s> r; real<upper=2> u;
        vector<offset=a, multiplier=s>[17] e; simplex[4] p; ordered[3] c; cholesky_factor_corr[3] L;
      }
      """;

  private static final String[] FUNCTIONS = {
    "# + #", "# - #", "# .* #", "# ./ (2 + square(#))", "exp(-square(#))", "log1p(square(#))",
        "log(1 + abs(#))",
    "sqrt(1 + square(#))", "inv_logit(#)", "log1p_exp(#)", "log_sum_exp(#, #)", "tanh(#)",
        "fmax(#, #)", "a * (#)",
    "pow(inv_logit(#), s)", "pow(#, 3)", "reverse(#)", "cumulative_sum(#) / N", "(#)[g]",
        "# - max(#)", "softmax(#)"
  };
  private static final String[] LEAVES = {
    "x", "e[g]", "X * b", "p[k]", "a + r * y", "rep_vector(u, N)"
  };

  private static void assertReplays(String code, double radius) {
    Target whole = Programs.target(code);
    Target replayed =
        Programs.replayed(code).orElseThrow(() -> new AssertionError("No trace of " + code));
    SplittableRandom random = new SplittableRandom(1);
    for (int k = 0; k < 15; k++) {
      Programs.assertSame(
          replayed, whole, random.doubles(whole.dimension(), -radius, radius).toArray());
      assertThat(replayed.lastRejection()).isEqualTo(whole.lastRejection());
    }
    GradientCheck.require(replayed, random.doubles(whole.dimension(), -0.5, 0.5).toArray());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "hit ~ bernoulli_logit(e[g] + X * b);",
        "for (n in 1:N) y[n] ~ student_t(2 + s, e[g[n]] + X[n] * b, exp(a + r * x[n]));",
        "for (n in 1:N) if (hit[n]) target += weibull_lccdf(1 + x[n] | s, exp(X[n] * b)); else k[n]"
            + " ~ poisson(s * p[k[n]]);",
        "for (n in 1:N) target += log_mix(p[1], normal_lpdf(y[n] | c[1], s), cauchy_lpdf(y[n] |"
            + " c[2], 1));",
        "for (n in 1:N) target += log_sum_exp(log(p) + append_row(y[n] * c, negative_infinity()));",
        "for (n in 1:N) target += steps(k[n], e[g[n]] * x[n], b);",
        "k ~ ordered_logistic(X * b, c); k ~ neg_binomial_2(exp(e[g]), s); exp(y) ~ lognormal(a,"
            + " s);",
        "hit ~ binomial(k, inv_logit(e[g])); exp(e) ~ gamma(s, 2); y ~ normal(a, s) T[-3, ];",
        "vector[N] h = e[g]; for (n in 2:N) h[n] += tanh(r) * h[n - 1]; y ~ normal(0, exp(h /"
            + " 50));",
        "for (n in 1:40) X[n] ~ multi_normal(b, quad_form_diag(L * L', exp(c / 9)));",
        "matrix[17, 17] K = add_diag(gp_exp_quad_cov(to_array_1d(x[:17]), s, 1), 1); target +="
            + " sum(log(eigenvalues_sym(K))) + sum(K * K * e);",
        "hit ~ bernoulli_logit_glm(X, e[g], b); target += sum(cos(X * L)) + x' * X * b;"
      })
  void modelsAreReplayed(String model) {
    assertReplays(START + "model {" + model + "}", 1);
  }

  @Test
  void soAreRandomExpressions() {
    SplittableRandom random = new SplittableRandom(Long.getLong("seed", 1));
    for (int round = 0; round < Integer.getInteger("rounds", 8); round++) {
      assertReplays(
          START
              + "model { vector[N] v = %s; y ~ normal(v, 1 + s); target += sum(sin(v .* (%s))); }"
                  .formatted(expression(random, 3), expression(random, 2)),
          1);
    }
  }

  private static String expression(SplittableRandom random, int depth) {
    String[] forms = depth == 0 ? LEAVES : FUNCTIONS;
    return Pattern.compile("#")
        .matcher(forms[random.nextInt(forms.length)])
        .replaceAll(match -> "(" + expression(random, depth - 1) + ")");
  }

  /** No point of the audit is as far out as these branches. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "if (a > 2.5) target += a;",
        "if (a > 2.5) reject(a);",
        "for (n in 1:N) if (b[1] * x[n] < -3) target += b[2];",
        "int i = to_int(abs(a) / 3) + 1; target += e[i];",
        "target += e[to_int(to_array_1d(abs(b) / 3 + 1))[2]];",
        "real t = a; while (t > 3) t -= 1; target += t;",
        "target += floor(a) * b[1] + (b[2] < -2.5 ? b[3] : 0);",
        "y ~ normal(0, 3 + a * x);",
        "k ~ categorical(p + rep_vector(fmax(0, a - 3), 4));",
        "target += 0 * log(3 - a);",
        "target += log_determinant_spd([[9, a * 3], [a * 3, 9]]);",
        "if (a > 3) target += 0.1 * target();",
        "hit ~ bernoulli_logit(exp(2 * a) * x);"
      })
  void theProgramHasTheLastWordBeyondItsGuards(String model) {
    assertReplays(START + "model { y ~ normal(X * b, 1);" + model + "}", 5);
  }

  @Test
  void theConstraintsOfTransformedParametersAreKept() {
    assertReplays(
        START
            + "transformed parameters { vector<lower=-3, upper=3 + s>[N] v = a * x; ordered[2] o ="
            + " [b[1], 3]'; positive_ordered[2] q = [3 + b[2], 9]'; }",
        5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "for (n in 1:N) if (y[n] > a) target += b[1];",
        "print(a);",
        "target += 0.1 * target();",
        "target += sort_asc(e)[3];",
        "target += a * solve_newton(cubic, [1]')[1];",
        "vector[1] guess = [1]'; target += a * solve_newton(cubic, guess)[1];",
        "real t = 0; for (i in 1:3000000) t = sin(t + a); target += t;"
      })
  void someProgramsAreNotTraced(String model) {
    assertThat(Programs.replayed(START + "model {" + model + "}")).isEmpty();
  }

  @Test
  void aReplayAllocatesNothing() {
    Target target =
        Programs.replayed(
                START
                    + "model { for (n in 1:N) target += steps(k[n], tanh(e[g[n]] * x[n]) +"
                    + " log1p_exp(X[n] * b), b); L ~ lkj_corr_cholesky(2); }")
            .orElseThrow();
    Programs.assertAllocatesNothing(target, new double[target.dimension()]);
  }

  @Test
  void aFitTracesAllButSmallPrograms() {
    assertThat(
            ((Globals) Programs.posterior(START + "model { y ~ normal(e[g] + a * x, s); }").data())
                .recordings)
        .hasSize(1);
    assertThat(
            ((Globals) Programs.posterior(START + "model { y[1] ~ normal(a, s); }").data())
                .recordings)
        .isEmpty();
  }
}
