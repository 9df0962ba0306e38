package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.model.density.GradientCheck;
import io.puck.model.density.Target;
import io.puck.stan.library.Entry;
import io.puck.stan.library.Library;
import io.puck.stan.syntax.Type;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Tests that are driven by the library's table, so that no entry can go without. */
class LibraryTest {
  private static final int DRAWS = 20_000;

  /** Those whose arguments or results the examples here cannot stand for. */
  private static boolean isRecorded(Entry entry) {
    return entry.area().matches("(Complex|Constraining|Wiener).*")
        || entry.signature().result().contains("&")
        || entry.name().matches("lambert_wm1|hypergeometric_(3F2|pFq)");
  }

  @Test
  void theOthersHaveRecordedValues() throws IOException {
    String programs = String.join("", FunctionValuesTest.lines());
    assertThat(
            Library.entries()
                .filter(entry -> !entry.isInternal() && isRecorded(entry))
                .map(Entry::name))
        .allMatch(name -> programs.contains(name));
  }

  static Stream<String> functions() {
    return Library.entries()
        .filter(entry -> !entry.isInternal() && entry.pure() && !isRecorded(entry))
        .map(Entry::name)
        .distinct();
  }

  /** Each signature is called with all its reals as parameters, with each alone, and with none. */
  @ParameterizedTest
  @MethodSource("functions")
  void gradientsMatchFiniteDifferences(String name) {
    StringBuilder parameters = new StringBuilder("real scale;\n");
    StringBuilder model = new StringBuilder("real k = 0;\n");
    int count = 0;
    for (Entry entry : Library.named(name).stream().filter(each -> !isRecorded(each)).toList()) {
      for (List<Example> call : Example.calls(entry)) {
        List<String> names = new ArrayList<>();
        for (Example example : call) {
          names.add(example.declaration().isEmpty() ? example.literal() : "a" + ++count);
          parameters.append(
              example.declaration().isEmpty() ? "" : example.declaration() + " a" + count + ";\n");
        }
        Type result =
            entry
                .signature()
                .match(call.stream().map(Example::type).toList())
                .orElseThrow()
                .result();
        Set<String> calls = new LinkedHashSet<>(List.of(Example.call(name, names)));
        for (int active = -1; active < call.size(); active++) {
          List<String> arguments = new ArrayList<>(call.stream().map(Example::literal).toList());
          if (active >= 0) {
            arguments.set(active, names.get(active));
          }
          calls.add(Example.call(name, arguments));
        }
        calls.forEach(text -> model.append(addEach(text, result)));
      }
    }
    Target target = Programs.target("parameters {\n" + parameters + "} model {\n" + model + "}");
    double[] position = new SplittableRandom(1).doubles(target.dimension(), -1, 1).toArray();
    double logDensity = Programs.logDensity(target, position);
    assertThat(target.lastRejection()).isEmpty();
    assertThat(logDensity).isFinite();
    GradientCheck.require(target, position);
  }

  /** Adds each element with its own weight. Constants such as infinity are left out. */
  private static String addEach(String value, Type type) {
    StringBuilder loops = new StringBuilder();
    String element = value;
    for (int depth = 0; depth < type.arrays() + Math.min(1, type.kind().rank); depth++) {
      loops.append("for (e" + depth + " in " + element + ") ");
      element = "e" + depth;
    }
    String term =
        value.matches("\\w*(infinity|not_a_number)\\(\\)") ? "is_inf(" + value + ")" : element;
    return loops + "{ k += 1; target += sin(k) * scale * (" + term + "); }\n";
  }

  static Stream<String> distributions() {
    return functions()

        // Von Mises draws lie about their mean, and its tails from -pi to pi.
        .filter(name -> name.endsWith("_lcdf") && !name.startsWith("von_mises"))
        .map(name -> name.replace("_lcdf", ""));
  }

  private static List<String> parameters(String family) {
    return Example.calls(Library.named(family + "_lcdf").get(0)).get(0).stream()
        .skip(1)
        .map(Example::literal)
        .toList();
  }

  private static String at(String function, String variate, List<String> parameters) {
    return Example.call(function, Stream.concat(Stream.of(variate), parameters.stream()).toList());
  }

  /**
   * The distribution function of the draws is uniform. Kolmogorov's bound at 2.7 has a false-alarm
   * rate of one in a million. The density is its slope, and the two tails add up to 1.
   */
  @ParameterizedTest
  @MethodSource("distributions")
  void drawsTailsAndDensityAgree(String family) {
    List<String> parameters = parameters(family);
    boolean discrete = !Library.named(family + "_lpmf").isEmpty();
    String cdf = at(family + "_cdf", "y", parameters);
    String below = at(family + "_cdf", discrete ? "y - 1" : "y - 1e-8 * abs(y)", parameters);
    Target target =
        Programs.target(
            """
            generated quantities { real u; real tails; real mass; real rise; {
              %s y = %s;
              u = %s + uniform_rng(0, 1) * (%s - %s);
              tails = %s + exp(%s);
              mass = exp(%s) * %s;
              rise = %s - %s;
            } }
            """
                .formatted(
                    discrete ? "int" : "real",
                    Example.call(family + "_rng", parameters),
                    below,
                    cdf,
                    below,
                    cdf,
                    at(family + "_lccdf", "y", parameters),
                    at(family + (discrete ? "_lpmf" : "_lpdf"), "y", parameters),
                    discrete ? "1" : "1e-8 * abs(y)",
                    cdf,
                    below));
    double[] uniforms = new double[DRAWS];
    double[] draw = new double[4];
    for (int i = 0; i < DRAWS; i++) {
      target.outputs(new double[1], draw);
      uniforms[i] = draw[0];
      if (i < 200) {
        assertThat(draw[1]).isCloseTo(1, within(1e-13));
        assertThat(draw[3]).isCloseTo(draw[2], within(1e-14 + 1e-5 * draw[2]));
      }
    }
    Arrays.sort(uniforms);
    double distance =
        IntStream.range(0, DRAWS)
            .mapToDouble(i -> Math.abs(uniforms[i] - (i + 0.5) / DRAWS))
            .max()
            .orElseThrow();
    assertThat(distance * Math.sqrt(DRAWS)).isLessThan(2.7);
  }

  /** Statistics whose means are 0, for the draws that have no distribution function. */
  private static final List<String> CENTRED =
      List.of(
          "bernoulli_logit_rng(0.7) - inv_logit(0.7)",
          "binomial_rng(1000, 0.3) - 300",
          "square(binomial_rng(1000, 0.3) - 300) - 210",
          "poisson_log_rng(5) - exp(5)",
          "neg_binomial_2_log_rng(1, 2) - e()",
          "hypergeometric_rng(5, 4, 6) - 2",
          "cos(von_mises_rng(3, 2) - 3) - 0.697774658",
          "sin(von_mises_rng(3, 2) - 3)",
          "gamma_rng(0.01, 1) - 0.01",
          "dot_product(square(normal_rng(m, {1, 2, 3})), {1, 1, 1}) - 28",
          "prod(normal_rng(zeros_vector(2), 1))",
          "categorical_rng(p) - 2.3",
          "categorical_logit_rng(log(p)) - 2.3",
          "multinomial_rng(p, 10)[2] - 3",
          "multinomial_logit_rng(log(p), 10)[3] - 5",
          "square(dirichlet_rng(m)[2]) - 1.0 / 7",
          "square(dirichlet_multinomial_rng(m, 2)[2]) - 20.0 / 21",
          "(ordered_logistic_rng(0.5, m) == 2) - exp(ordered_logistic_lpmf(2 | 0.5, m))",
          "(ordered_probit_rng(0.5, m) == 2) - exp(ordered_probit_lpmf(2 | 0.5, m))",
          "bernoulli_logit_glm_rng(S, m, -p)[1] - inv_logit(1 - S[1] * p)",
          "prod(multi_normal_rng(m, S)[:2]) - 2.5",
          "prod(multi_normal_cholesky_rng({p, m}, L)[2, 2:]) - 6.2",
          "prod(multi_student_t_rng(10, m', S)[:2]) - 2.625",
          "square(multi_student_t_cholesky_rng(10, m, L)[3]) - 12.75",
          "wishart_rng(5, S)[1, 2] - 2.5",
          "square(wishart_rng(5, S)[2, 3]) - 16.2",
          "tcrossprod(wishart_cholesky_rng(5, L))[3, 3] - 15",
          "inv_wishart_rng(14, S)[1, 2] - 0.05",
          "tcrossprod(inv_wishart_cholesky_rng(14, L))[3, 3] - 0.3",
          "square(lkj_corr_rng(4, 2)[3, 4]) - 1.0 / 7",
          "square(lkj_corr_cholesky_rng(4, 2)[2, 1]) - 1.0 / 7",
          "(hmm_latent_rng(S, G, p)[2] == 3) - hmm_hidden_state_prob(S, G, p)[3, 2]");

  /** Within five standard errors, which fails by chance about once in 50,000 runs. */
  @Test
  void otherDrawsHaveTheRightMoments() {
    Target target =
        Programs.target(
            """
            transformed data {
              vector[3] m = [1, 2, 3]';
              vector[3] p = [0.2, 0.3, 0.5]';
              matrix[3, 3] S = [[2, 0.5, 0], [0.5, 1, 0.2], [0, 0.2, 3]];
              matrix[3, 3] L = cholesky_decompose(S);
              matrix[3, 3] G = [[0.5, 0.4, 0.1], [0.1, 0.2, 0.7], [0.3, 0.3, 0.4]];
            }
            generated quantities { array[%d] real x = {%s}; }
            """
                .formatted(CENTRED.size(), String.join(",\n", CENTRED)));
    double[] sums = new double[CENTRED.size()];
    double[] squares = new double[sums.length];
    double[] draw = new double[sums.length];
    for (int i = 0; i < DRAWS; i++) {
      target.outputs(new double[1], draw);
      Arrays.setAll(sums, k -> sums[k] + draw[k]);
      Arrays.setAll(squares, k -> squares[k] + draw[k] * draw[k]);
    }
    for (int k = 0; k < sums.length; k++) {
      assertThat(sums[k] / Math.sqrt(squares[k])).as(CENTRED.get(k)).isBetween(-5.0, 5.0);
    }
    Set<String> withTails =
        distributions().map(family -> family + "_rng").collect(Collectors.toSet());
    assertThat(
            Library.entries()
                .filter(entry -> !entry.isInternal() && !entry.pure())
                .map(Entry::name))
        .allMatch(
            name ->
                withTails.contains(name)
                    || CENTRED.stream()
                        .anyMatch(text -> text.matches("(.*\\W)?" + name + "\\(.*")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          binomial_logit_lpmf(0 | 1, 820.362); -820.362
          binomial_logit_lpmf(1 | 1, 1221.56); 0
          bernoulli_logit_lpmf(0 | 820.362); -820.362
          neg_binomial_2_log_lpmf(39 | 4, 6e16); -5.22991
          neg_binomial_2_lpmf(39 | exp(4), 6e16); -5.22991
          normal_lcdf(-40 | 0, 1); -804.608
          normal_lccdf(40 | 0, 1); -804.608
          student_t_lpdf(1 | 1e300, 0, 1); -1.41894
          student_t_lcdf(0 | 3, 0, 1); -0.693147
          gamma_lccdf(2000 | 3, 1); -1985.49
          gamma_lcdf(0 | 0.001, 1); -inf
          poisson_lcdf(-1 | 2); -inf
          binomial_lcdf(7 | 5, 0.5); 0
          binomial_lpmf(0 | 4, 0); 0
          poisson_lpmf(0 | 0); 0
          uniform_lpdf(2 | 0, 1); -inf
          log_mix(0, -1, negative_infinity()); -inf
          log_sum_exp({negative_infinity(), negative_infinity()}); -inf
          normal_lpdf(rep_vector(0, 0) | 0, 1); 0
          exp(hmm_marginal([[0, 1]], [[1]], [1]')); 2.71828
          """)
  void awkwardValuesAreRight(String expression, String expected) {
    assertThat(Programs.printed("", "print(" + expression + ");")).isEqualTo(expected);
  }

  /** Run with -Dwrite=true to bring the page up to date. */
  @Test
  void theCoveragePageIsCurrent() throws IOException {
    Path page = Path.of("../docs/stan-functions.md");
    if (Boolean.getBoolean("write")) {
      Files.writeString(page, CoveragePage.text());
    }
    assertThat(Files.readString(page)).isEqualTo(CoveragePage.text());
  }
}
