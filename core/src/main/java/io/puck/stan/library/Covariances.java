package io.puck.stan.library;

import java.util.List;

/** Covariance functions. Distances between data are worked out once. */
final class Covariances {
  private Covariances() {}

  static void addTo(Entries library) {
    library.macro("matrix points__(real[] x)", "to_matrix(to_row_vector(x))");
    library.macro("matrix points__(vector[] x)", "columns__(x)");
    library.macro(
        "matrix points__(vector[] x, real[] l)",
        "diag_pre_multiply(inv(to_vector(l)), columns__(x))");
    library.define(
        "matrix squared_distances__(matrix a:number, matrix b:number)",
        """
        matrix[cols(a), cols(b)] d = rep_matrix(0, cols(a), cols(b));
        for (k in 1:common__(rows(a), rows(b))) {
          d += square(rep_matrix(a[k]', cols(b)) - rep_matrix(b[k], cols(a)));
        }
        return d;
        """);
    library.formula("E matern32__(E r)", "(1 + r) * exp(-r)");
    library.formula("E matern52__(E r)", "(1 + r + square(r) / 3) * exp(-r)");
    stationary(library, "gp_exp_quad_cov", "exp(D * (-0.5 / square(l)))");
    stationary(library, "gp_exponential_cov", "exp(sqrt(D) * -inv(l))");
    stationary(library, "gp_matern32_cov", "matern32__(sqrt(D) * (sqrt(3) / l))");
    stationary(library, "gp_matern52_cov", "matern52__(sqrt(D) * (sqrt(5) / l))");
    library.alias("cov_exp_quad", "gp_exp_quad_cov", 3);
    library.alias("cov_exp_quad", "gp_exp_quad_cov", 4);
    for (String type : List.of("real[]", "vector[]")) {
      add(
          library,
          "gp_periodic_cov",
          type,
          "real sigma:above_zero, real l:above_zero, real period:above_zero",
          "square(sigma) * exp(square(sin(sqrt(squared_distances__(points__(x), points__(x2))) *"
              + " (pi() / period))) * (-2 / square(l)))");
      add(
          library,
          "gp_dot_prod_cov",
          type,
          "real sigma:nonnegative",
          "square(sigma) + points__(x)' * points__(x2)");
    }
  }

  /** A function of the squared distances D and the length scale l. */
  private static void stationary(Entries library, String name, String shape) {
    String body = "square(sigma) * " + shape;
    for (String type : List.of("real[]", "vector[]")) {
      add(
          library,
          name,
          type,
          "real sigma:above_zero, real l:above_zero",
          body.replace("D", "squared_distances__(points__(x), points__(x2))"));
    }
    add(
        library,
        name,
        "vector[]",
        "real sigma:above_zero, real[] l:above_zero",
        body.replace("(l)", "(1)")
            .replace("/ l", "/ 1")
            .replace("D", "squared_distances__(points__(x, l), points__(x2, l))"));
  }

  private static void add(Entries library, String name, String type, String rest, String body) {
    String start = "matrix " + name + "(" + type + " x, ";
    library.macro(start + rest + ")", body.replace("x2", "x"));
    library.macro(start + type + " x2, " + rest + ")", body);
  }
}
