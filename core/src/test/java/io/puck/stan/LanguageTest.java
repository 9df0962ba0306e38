package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.Target;
import io.puck.stan.runtime.StanTarget;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.codehaus.janino.util.ClassFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What programs mean, where agreement with Stan's log density cannot show it. */
class LanguageTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          print(-2 ^ 2, " ", 2 ^ 3 ^ 2, " ", 2 ^ -1, " ", 7 / 2, " ", 1 - 2 - 3, " ", !0 + 1); => -4 512 0.5 3 -4 2
          print(1 < 2 == 1, 0 ? 1 : 0 ? 2 : 3, 1 || 1 %/% 0, 0 && 1 %/% 0, 2 && 3); => 13101
          print(1_000, " ", 1.e3, " ", .5, " ", 1234567, " ", 1234567.0, " ", 1e-7); => 1000 1000 0.5 1234567 1.23457e+06 1e-07
          print([[1, 2], [3, 4.5]], {{1}, {2}}, [1, 2]', []); => [[1,2],[3,4.5]][[1],[2]][1,2][]
          int n; real x; vector[1] v; print(n, x, v); => -2147483648nan[nan]
          real x = not_a_number(); print(x < 1, x > 1, x <= 1, x >= 1, x == x, x != x, fmax(x, 2)); => 0000012
          int a = 1, b = a + 1; a *= 5; a /= b; print(a, b); => 22
          vector[2] a = [1, 2]'; vector[2] b = a; b[1] = 9; print(a, b); => [1,2][9,2]
          array[3] int k = {2, 3, 1}; k[k] = k; print(k, k[3:2], size(k[4:])); => [1,2,3][]0
          for (x in [[1, 2], [3, 4]]) { if (x == 3) break; if (x == 1) continue; print(x); } => 2
          profile("p") { real x = x; print(x); } => nan
          print("a\\n $x %s // */ \\u0022"); => a\\n $x %s // */ \\u0022
          print(abs(-2), abs({-1, 2}), -{1, 2}, size(rep_array(1, 0, 3)), dims(rep_array([1], 2))); => 2[1,2][-1,-2]0[2,1]
          """)
  void statementsPrint(String statements, String expected) {
    assertThat(Programs.printed("", statements)).isEqualTo(expected);
  }

  @Test
  void overloadsTakeTheFewestPromotionsAndMayCallEachOther() {
    String functions =
        """
        int odd(int n);
        int even(int n) { return n == 0 || odd(n - 1); }
        int odd(int m) { return m != 0 && even(m - 1); }
        int which(int x, real y) { return 1; }
        int which(real x, real y) { return 2; }
        real log(vector x, int base) { return sum(log(x)) / log(base); }
        real twice_rng(real x) { return x + 0 * normal_rng(0, 1); }
        """;
    assertThat(
            Programs.printed(
                functions,
                "print(even(10), odd(10), which(1, 1), which(1.0, 1), log([8]', 2),"
                    + " twice_rng(7));"))
        .isEqualTo("101237");
  }

  @Test
  void outputsAreNamedAndOrderedAsStanDoes() {
    Target target =
        Programs.target(
            """
            parameters { real<lower=0> s; }
            transformed parameters { matrix[2, 2] z = s * [[1, 2], [3, 4]]; vector[0] none; }
            model { real unseen = 1; }
            generated quantities { array[2] row_vector[2] r = {z[2], z[1]}; int k = 7; }
            """);
    assertThat(Programs.outputs(target, 0).toString())
        .isEqualTo(
            "{s=1.0, z[1,1]=1.0, z[2,1]=3.0, z[1,2]=2.0, z[2,2]=4.0, r[1,1]=3.0, r[2,1]=1.0,"
                + " r[1,2]=4.0, r[2,2]=2.0, k=7.0}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          x ~ normal(0, 2); => -0.5
          target += normal_lupdf(x | 0, 2); => -0.5
          target += normal_lpdf(x | 0, 2); => -2.112085713764618
          3 ~ poisson(2); [1, 2] ~ multi_normal([0, 0], [[1, 0], [0, 1]]); => 0
          x ~ mine(2); => -0.5
          target += mine_lpdf(x | 2); => -2.112085713764618
          real s = 2; x ~ normal(0, s); => -1.1931471805599454
          x ~ normal(0, 2) T[3, ]; => -Infinity
          x ~ normal(0, 2) T[negative_infinity(), 0 + positive_infinity()]; => -0.5
          """)
  void onlyConstantsAreDropped(String model, double expected) {
    Target target =
        Programs.target(
            "functions { real mine_lpdf(real y, real s) { return normal_lupdf(y | 0, s); } }"
                + " parameters { real x; } model {"
                + model
                + "}");
    assertThat(Programs.logDensity(target, 2)).isCloseTo(expected, within(1e-14));
  }

  @Test
  void theTargetCanBeReadAndDifferentiated() {
    Target target =
        Programs.target(
            """
            functions { real doubled_jacobian(real x) { jacobian += x; return 2 * x; } }
            parameters { real<lower=0> s; vector[2] v; }
            transformed parameters { real d = doubled_jacobian(v[1]); }
            model { v ~ normal(d, s); target += sin(target()) * s; v ~ cauchy(0, 1); }
            """);
    GradientCheck.require(target, RandomStream.of(1, 1));
    assertThat(Programs.logDensity(target, 0, 1, 2))
        .isCloseTo(0.5 + Math.sin(0.5) - Math.log(10), within(1e-14));
  }

  @Test
  void workOnDataAloneIsNotTakenForWorkOnParameters() {
    StanTarget target =
        Programs.target(
            """
            functions { real loud(real x) { print("called"); return x; } }
            transformed data { vector[2] y = [1, 2]'; }
            parameters { real x; }
            model { target += x * loud(sum(y)); if (x > 5) target += sum(y[{3}]); target += sum(exp(y) * x); }
            """);
    List<String> lines = new ArrayList<>();
    target.printTo(lines::add);
    assertThat(Programs.logDensity(target, 2)).isEqualTo(2 * Programs.logDensity(target, 1));
    assertThat(lines).hasSize(2);
    assertThatThrownBy(() -> Programs.logDensity(target, 6))
        .hasMessageContaining("index 3 is outside 1 to 2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          model { 1 ~ normal(0, x); } => in normal_lpdf, sigma is -1, but must be positive
          model { [1, 2] ~ normal(0, [1, x]); } => sigma is -1
          model { {1, 2} ~ bernoulli(0.5); } => y is 2, but must be between 0 and 1
          model { 1 ~ categorical([x, 2]'); } => not a valid simplex
          model { [0]' ~ multi_normal([0]', [[x]]); } => positive definite
          model { reject("x is ", x); } => x is -1
          transformed parameters { vector<lower=0>[2] y = [1, x]'; } => y[2] is -1, but must be at least 0
          transformed parameters { simplex[2] y = [x, 1]'; } => y is not a valid simplex
          """)
  void aValueOutsideItsDomainRejectsThePoint(String blocks, String reason) {
    Target target = Programs.target("parameters { real x; }\n" + blocks);
    assertThat(Programs.logDensity(target, -1)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(target.lastRejection().orElseThrow()).contains("test.stan, line 2", reason);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      quoteCharacter = '`',
      textBlock =
          """
          target += v[4]; => index 4 is outside 1 to 3
          target += v[{1, 0}] * 2; => index 0 is outside
          target += v[2:5]; => index 5 is outside
          int k; target += v[k]; => has no value yet
          target += same(v)[1] + v[9]; => index 9
          vector[2] w = v; => the sizes [2] and [3] do not match
          v ~ normal([1, 2], 1); => normal_lpdf: the sizes [3] and [2] do not match
          target += [[1, 2]] * v; => a matrix product
          vector[-1] w; => cannot be negative
          matrix[100000, 100000] w; => too many elements
          target += {v, v[:2]}; => differ in size
          fatal_error("stop at ", 3); => stop at 3
          """)
  void aBadIndexOrSizeIsFatalAndGivesItsLine(String statements, String reason) {
    Target target =
        Programs.target(
            "functions { vector same(vector x) { return x; } }\n"
                + "parameters { vector[3] v; } model {\n"
                + statements
                + "\n}");
    assertThatThrownBy(() -> Programs.logDensity(target, 1, 2, 3))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("test.stan, line 3", reason, "^");
  }

  @Test
  void endlessRecursionIsAnError() {
    assertThatThrownBy(
            () -> Programs.printed("int f(int n) { return f(n + 1) + 1; }", "print(f(0));"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("too deeply");
  }

  @Test
  void aRejectionInTheGeneratedQuantitiesLosesOnlyThose() {
    StanTarget target =
        Programs.target("parameters { real x; } generated quantities { real<lower=0> y = x; }");
    List<String> lines = new ArrayList<>();
    target.printTo(lines::add);
    assertThat(Programs.outputs(target, -1))
        .containsEntry("x", -1.0)
        .containsEntry("y", Double.NaN);
    assertThat(Programs.outputs(target, -2)).containsEntry("x", -2.0);
    assertThat(Programs.outputs(target, 3)).containsEntry("y", 3.0);
    assertThat(lines).singleElement().asString().contains("y is -1");
  }

  @Test
  void theOldArraySyntaxWorksWithAWarning() {
    String code =
        "functions { real f(real[,] x) { return x[2, 1]; } }\n"
            + "generated quantities { real x[2, 1] = {{1}, {2}}; real y = f(x); }";
    assertThat(Programs.compile(code).warnings())
        .singleElement()
        .asString()
        .contains("line 1, column 24", "array[N] real x");
    assertThat(Programs.outputs(Programs.target(code), 0)).containsEntry("y", 2.0);
  }

  /** Jumps, shared variables and recursion must all survive being cut across methods. */
  @Test
  void aLongProgramIsCutIntoMethodsThatTheJitTakes() throws IOException {
    String steps = "total += sin(total) * x / 500;\n".repeat(300);
    String sum =
        IntStream.range(0, 400)
            .mapToObj(i -> "exp(v * x / " + (i + 1) + ")")
            .collect(Collectors.joining(" + "));
    String code =
        """
        functions { real f(real x, int depth) {
          real total = depth;
          for (i in 1:5) {
            STEPS
            if (i == 1) continue;
            if (depth > 0) total += f(x, depth - 1);
            STEPS
            if (depth == 1) return total;
            if (i == 3) break;
          }
          return total + depth;
        } }
        parameters { real x; vector[2] v; }
        model { target += f(x, 2); target += SUM; }
        """
            .replace("STEPS", steps)
            .replace("SUM", sum);
    Target target = Programs.target(code);
    assertThat(Programs.logDensity(target, 0.3, 0, 0))
        .isCloseTo(longFunction(0.3, 2) + 800, within(1e-9));
    GradientCheck.require(target, new double[] {0.3, 0.1, -0.2});
    for (ClassFile.MethodInfo method :
        new ClassFile(new ByteArrayInputStream(Programs.compile(code).compiled().classFile()))
            .methodInfos) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      method.getAttributes()[0].store(new DataOutputStream(bytes));
      assertThat(ByteBuffer.wrap(bytes.toByteArray()).getInt(10))
          .as("the bytes of %s", method.getName())
          .isBetween(1, 7999);
    }
  }

  private static double longFunction(double x, int depth) {
    DoubleUnaryOperator steps =
        start ->
            DoubleStream.iterate(start, total -> total + Math.sin(total) * x / 500)
                .skip(300)
                .findFirst()
                .orElseThrow();
    double total = steps.applyAsDouble(depth);
    for (int i = 2; i <= 3; i++) {
      total =
          steps.applyAsDouble(
              steps.applyAsDouble(total) + (depth > 0 ? longFunction(x, depth - 1) : 0));
      if (depth == 1) {
        return total;
      }
    }
    return total + depth;
  }

  @Test
  void aLongLoopReusesItsTemporaries() {
    StanTarget target =
        Programs.target(
            """
            generated quantities { real total = 0; for (i in 1:100000) {
              vector[10000] v = rep_vector(i, 10000);
              if (v[1] > 1) continue;
              total += v[2];
            } }
            """);
    assertThat(Programs.outputs(target, 0)).containsEntry("total", 1.0);
  }
}
