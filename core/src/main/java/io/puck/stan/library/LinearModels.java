package io.puck.stan.library;

import java.util.List;
import java.util.Optional;

/** The {@code _glm} functions. A matrix of predictors goes through the vector kernels. */
public final class LinearModels {
  private static final List<String> FAMILIES =
      List.of("bernoulli", "binomial", "poisson", "negbinomial", "gaussian");
  private static final String PREDICTOR = "matrix x, real|vector alpha, vector beta";
  private static final String ONE_ROW = "row_vector x, real|vector alpha, vector beta";

  private LinearModels() {}

  /**
   * Of a function that the others come down to. Its arguments are y, the trials, x, alpha, beta and
   * the auxiliary.
   */
  public static Optional<String> family(Entry entry) {
    return FAMILIES.stream()
        .filter(family -> entry.name().equals("glm_" + family + "__"))
        .findFirst();
  }

  static void addTo(Entries library) {
    for (String family : FAMILIES) {
      library.runtime(
          "real glm_"
              + family
              + "__(real|vector|real[] y, real|real[] N, matrix x, real|vector alpha, vector beta,"
              + " real auxiliary)",
          "Glm.logLikelihood(this, \"" + family + "\", $y, $N, $x, $alpha, $beta, $auxiliary)");
    }
    library.macro("int[] each__(int y, int n)", "rep_array(y, n)");
    library.macro("int[] each__(int[] y, int n)", "y");
    library.macro(
        "real log_factorials__(ints y, int n)",
        "keep__() ? sum(lgamma(to_vector(each__(y, n)) + 1)) : 0");
    library.sum("real log_choices__(ints N, ints y) where N - y:nonnegative", "lchoose(N, y)");

    library.macro(
        "real bernoulli_logit_glm_lpmf(ints y:probability, " + PREDICTOR + ")",
        glm("bernoulli", "1", "1"));
    library.macro(
        "real bernoulli_logit_glm_lpmf(ints y, " + ONE_ROW + ")",
        "bernoulli_logit_lupmf(y | alpha + x * beta)");
    library.macro(
        "int[] bernoulli_logit_glm_rng(matrix|row_vector x, vector alpha, vector beta)",
        "bernoulli_logit_rng(alpha + x * beta)");
    library.macro(
        "real binomial_logit_glm_lpmf(ints y:nonnegative, ints N, " + PREDICTOR + ")",
        glm("binomial", "N", "1") + " + log_choices__(N, each__(y, rows(x)))");
    library.macro(
        "real binomial_logit_glm_lpmf(ints y, ints N, " + ONE_ROW + ")",
        "binomial_logit_lupmf(y | N, alpha + x * beta)");
    library.macro(
        "real poisson_log_glm_lpmf(ints y:nonnegative, " + PREDICTOR + ")",
        glm("poisson", "1", "1") + " - log_factorials__(y, rows(x))");
    library.macro(
        "real poisson_log_glm_lpmf(ints y, " + ONE_ROW + ")",
        "poisson_log_lupmf(y | alpha + x * beta)");
    String counts = "neg_binomial_2_log_lupmf(y | alpha + x * beta, phi)";
    library.macro(
        "real neg_binomial_2_log_glm_lpmf(ints y:nonnegative, " + PREDICTOR + ", real phi)",
        glm("negbinomial", "1", "phi") + " - log_factorials__(y, rows(x))");
    library.macro(
        "real neg_binomial_2_log_glm_lpmf(ints y, " + PREDICTOR + ", vector phi)", counts);
    library.macro(
        "real neg_binomial_2_log_glm_lpmf(ints y, " + ONE_ROW + ", real|vector phi)", counts);
    String normal = "normal_lupdf(y | alpha + x * beta, sigma)";
    library.macro(
        "real normal_id_glm_lpdf(real|vector y, " + PREDICTOR + ", real sigma)",
        glm("gaussian", "1", "sigma") + " - (keep__() ? rows(x) * log_root_2pi__() : 0)");
    library.macro(
        "real normal_id_glm_lpdf(real|vector y, " + PREDICTOR + ", vector sigma)", normal);
    library.macro(
        "real normal_id_glm_lpdf(real|vector y, " + ONE_ROW + ", real|vector sigma)", normal);

    library.macro(
        "real ordered_logistic_glm_lpmf(ints y, matrix|row_vector x, vector beta, vector c)",
        "ordered_logistic_rows__(y, x * beta, as_ordered__(c))");
    library.macro(
        "real categorical_logit_glm_lpmf(ints y, row_vector x, vector alpha, matrix beta)",
        "categorical_logit_lupmf(y | alpha + (x * beta)')");
    library.define(
        "real categorical_logit_glm_lpmf(ints y, matrix x, vector alpha, matrix beta)",
        """
        matrix[rows(x), cols(beta)] eta = x * beta;
        real total = 0;
        for (i in 1:common__(rows(x), count__(y))) total += categorical_logit_lpmf(nth__(y, i) | alpha + eta[i]');
        return total;
        """);
  }

  private static String glm(String family, String trials, String auxiliary) {
    return "glm_" + family + "__(y, " + trials + ", x, alpha, beta, " + auxiliary + ")";
  }
}
