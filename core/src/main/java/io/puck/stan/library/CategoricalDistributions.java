package io.puck.stan.library;

/** Distributions over categories, ordered or not, and over sequences of hidden states. */
final class CategoricalDistributions {
  private CategoricalDistributions() {}

  static void addTo(Entries library) {
    categorical(library);
    multinomial(library);
    ordered(library);
    hidden(library);
  }

  private static void categorical(Entries library) {
    library.define(
        "int category__(int y, int most)",
        """
        if (y < 1 || y > most) reject("the category is ", y, ", but must be between 1 and ", most, ".");
        return y;
        """);
    library.define(
        "real sum_at__(int[] y, vector x)",
        "real total = 0; for (k in y) total += x[category__(k, size(x))]; return total;");
    library.macro(
        "real categorical_lpmf(int y, vector theta)",
        "log(as_simplex__(theta)[category__(y, size(theta))])");
    library.macro(
        "real categorical_lpmf(int[] y, vector theta)", "sum_at__(y, log(as_simplex__(theta)))");
    library.macro(
        "real categorical_logit_lpmf(int y, vector beta:finite)",
        "beta[category__(y, size(beta))] - log_sum_exp(beta)");
    library.macro(
        "real categorical_logit_lpmf(int[] y, vector beta:finite)",
        "sum_at__(y, log_softmax(beta))");
    library.define(
        "int weighted_rng__(vector w)",
        """
        real u = unit_rng__() * sum(w);
        int last = 1;
        for (k in 1:size(w)) {
          if (w[k] > 0) last = k;
          u -= w[k];
          if (u < 0) break;
        }
        return last;
        """);
    library.macro("int categorical_rng(vector theta)", "weighted_rng__(as_simplex__(theta))");
    library.macro(
        "int categorical_logit_rng(vector beta:number)", "categorical_rng(softmax(beta))");
  }

  private static void multinomial(Entries library) {
    library.macro(
        "real orderings__(int[] y)", "lgamma(sum(y) + 1) - sum(lgamma(to_vector(y) + 1))");
    String orderings = "(keep__() ? orderings__(y) : 0) + ";
    library.macro(
        "real multinomial_lpmf(int[] y:nonnegative, vector theta)",
        orderings + "sum(lmultiply(to_vector(y), as_simplex__(theta)))");
    library.macro(
        "real multinomial_logit_lpmf(int[] y:nonnegative, vector beta:finite)",
        orderings + "dot_product(to_vector(y), log_softmax(beta))");
    library.macro(
        "real dirichlet_multinomial_lpmf(int[] y:nonnegative, vector alpha:positive)",
        orderings
            + "sum(log_rising_factorial(alpha, to_vector(y))) - log_rising_factorial(sum(alpha),"
            + " sum(y))");
    library.define(
        "int[] multinomial_rng(vector theta, int N:nonnegative)",
        """
        vector[size(theta)] later = reverse(cumulative_sum(reverse(as_simplex__(theta))));
        array[size(theta)] int y = zeros_int_array(size(theta));
        int left = N;
        for (k in 1:size(theta)) if (left > 0) {
          y[k] = binomial_rng(left, theta[k] / later[k]);
          left -= y[k];
        }
        return y;
        """);
    library.macro(
        "int[] multinomial_logit_rng(vector beta, int N)", "multinomial_rng(softmax(beta), N)");
    library.macro(
        "int[] dirichlet_multinomial_rng(vector alpha, int N)",
        "multinomial_rng(dirichlet_rng(alpha), N)");
  }

  private static void ordered(Entries library) {
    library.macro("vector nth_cuts__(vector c, int i)", "c");
    library.macro("vector nth_cuts__(vector[] c, int i)", "c[i]");
    library.macro("int count_cuts__(vector c)", "-1");
    library.macro("int count_cuts__(vector[] c)", "size(c)");
    // The difference is taken in the lower tail, where it does not cancel.
    library.formula(
        "real probit_between__(real high, real low, real eta)",
        "log_diff_exp(log_Phi__(low > eta ? eta - low : high - eta), log_Phi__(low > eta ? eta -"
            + " high : low - eta))");
    library.formula(
        "real logit_between__(real high, real low, real eta)",
        "log_inv_logit(high - eta) + log1m_inv_logit(low - eta) + log1m_exp(low - high)");
    ordered(library, "logistic", "log_inv_logit", "logit_between__", "logistic_rng(eta, 1)");
    ordered(library, "probit", "log_Phi__", "probit_between__", "normal_rng(eta, 1)");
  }

  private static void ordered(
      Entries library, String link, String cdf, String between, String latent) {
    library.define(
        "real ordered_" + link + "__(int y, real eta, vector c)",
        """
        if (category__(y, size(c) + 1) == 1) return CDF(c[1] - eta);
        if (y > size(c)) return CDF(eta - c[y - 1]);
        return BETWEEN(c[y], c[y - 1], eta);
        """
            .replace("CDF", cdf)
            .replace("BETWEEN", between));
    library.define(
        "real ordered_" + link + "_rows__(ints y, real|vector eta, vector|vector[] c)",
        """
        real total = 0;
        for (i in 1:abs(common__(common__(count__(y), count__(eta)), count_cuts__(c)))) {
          total += ordered_LINK__(nth__(y, i), nth__(eta, i), nth_cuts__(c, i));
        }
        return total;
        """
            .replace("LINK", link));
    String rows = "ordered_" + link + "_rows__(y, eta, as_ordered__(c))";
    library.macro("real ordered_" + link + "_lpmf(int y, real eta:finite, vector c)", rows);
    library.macro(
        "real ordered_" + link + "_lpmf(int[] y, real|vector eta:finite, vector|vector[] c)", rows);
    library.define(
        "int ordered_" + link + "_rng(real eta, vector c)",
        "real latent = "
            + latent
            + "; int y = 1; for (cut in as_ordered__(c)) y += latent > cut; return y;");
  }

  private static void hidden(Entries library) {
    String arguments = "(matrix log_omega, matrix Gamma, vector theta)";
    String start =
        """
        int K = rows(log_omega);
        int N = cols(log_omega);
        vector[K] next = as_simplex__(theta);
        matrix[K, K] into = as_row_stochastic_matrix__(Gamma)';
        """;
    String filter =
        start
            + """
            matrix[K, N] filtered;
            for (n in 1:N) {
              filtered[:, n] = normalise__(next .* exp(log_omega[:, n] - max(log_omega[:, n])));
              next = into * filtered[:, n];
            }
            """;
    library.formula("M log_weights__(M p)", "flat_log__(p)");
    library.define(
        "real hmm_by_logs__" + arguments,
        """
        int K = rows(log_omega);
        matrix[K, K] moves = log_weights__(Gamma);
        vector[K] paths = log_weights__(theta) + log_omega[:, 1];
        for (n in 2:cols(log_omega)) {
          vector[K] before = paths;
          paths = rep_vector(negative_infinity(), K);
          for (k in 1:K) {
            for (j in 1:K) paths[k] = log_sum_exp(paths[k], before[j] + moves[j, k]);
            paths[k] += log_omega[k, n];
          }
        }
        return log_sum_exp(paths);
        """);
    // The scaled filter underflows if the states that explain an observation are out of reach.
    library.define(
        "real hmm_marginal" + arguments,
        start
            + """
            real total = 0;
            for (n in 1:N) {
              real top = max(log_omega[:, n]);
              vector[K] joint = next .* exp(log_omega[:, n] - top);
              real mass = sum(joint);
              if (mass < 1e-100) return hmm_by_logs__(log_omega, Gamma, theta);
              total += top + log(mass);
              next = into * (joint / mass);
            }
            return total;
            """);
    library.define(
        "matrix hmm_hidden_state_prob" + arguments,
        filter
            + """
            next = ones_vector(K);
            for (n in descending__(N)) {
              filtered[:, n] = normalise__(filtered[:, n] .* next);
              next = normalise__(Gamma * (next .* softmax(log_omega[:, n])));
            }
            return filtered;
            """);
    library.define(
        "int[] hmm_latent_rng" + arguments,
        filter
            + """
            array[N] int states;
            for (n in descending__(N)) {
              states[n] = weighted_rng__(n == N ? filtered[:, n] : filtered[:, n] .* Gamma[:, states[n + 1]]);
            }
            return states;
            """);
  }
}
