package io.puck.regression.design;

import io.puck.math.Dense;
import io.puck.model.density.Spelling;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How far the columns of the design repeat one another.
 *
 * @param inflation for each column, its spread over the spread that the others leave unexplained
 */
public record Collinearity(double[] inflation, List<String> warnings) {
  /** The eigenvectors of more columns than this would take longer than most fits. */
  private static final int MOST_COLUMNS = 1000;

  /** An eigenvalue of the correlation matrix below this is zero but for rounding. */
  private static final double SINGULAR = 1e-9;

  static boolean isChecked(int columns) {
    return columns <= MOST_COLUMNS;
  }

  /** Among some of the design's columns, with a name for each of those. */
  public static Collinearity of(
      Moments moments, Centring centring, int[] columns, List<String> names) {
    List<String> warnings = new ArrayList<>();
    double[] inflation = new double[names.size()];
    Arrays.fill(inflation, 1);
    int[] varying =
        IntStream.range(0, names.size()).filter(j -> centring.spreads()[columns[j]] > 0).toArray();
    if (varying.length < names.size()) {
      warnings.add(
          "Constant columns: "
              + Spelling.list(
                  IntStream.range(0, names.size())
                      .filter(j -> centring.spreads()[columns[j]] == 0)
                      .mapToObj(names::get)
                      .toList())
              + ". The data say nothing about their coefficients, which will follow their priors."
              + " Remove them from the formula.");
    }
    if (!isChecked(centring.spreads().length)) {
      warnings.add(
          "With more than "
              + MOST_COLUMNS
              + " coefficients, columns are not checked for collinearity. Make sure that none is a"
              + " combination of others.");
    } else if (varying.length > 1) {
      Dense.Eigen eigen =
          Dense.eigen(
              correlations(
                  Dense.square(moments.products()),
                  moments.counted(),
                  centring,
                  Arrays.stream(varying).map(j -> columns[j]).toArray()));
      List<String> collinear = new ArrayList<>();
      for (int j = 0; j < varying.length; j++) {
        double lost = 0;
        double variance = 0;
        for (int k = 0; k < varying.length; k++) {
          double share = eigen.vectors()[k][j] * eigen.vectors()[k][j];
          lost += eigen.values()[k] < SINGULAR ? share : 0;
          variance += eigen.values()[k] < SINGULAR ? 0 : share / eigen.values()[k];
        }
        inflation[varying[j]] = Math.sqrt(Math.max(variance, 1));
        if (lost > 1e-6) {
          collinear.add(names.get(varying[j]));
        }
      }
      if (!collinear.isEmpty()) {
        warnings.add(
            "Collinear columns: "
                + Spelling.list(collinear)
                + ". Some are combinations of the others, so only the priors tell their"
                + " coefficients apart. Remove the redundant ones from the formula.");
      }
    }
    return new Collinearity(inflation, warnings);
  }

  private static double[][] correlations(
      double[][] sums, double rows, Centring centring, int[] columns) {
    double[][] correlations = new double[columns.length][columns.length];
    for (int i = 0; i < columns.length; i++) {
      for (int j = 0; j < columns.length; j++) {
        int a = columns[i];
        int b = columns[j];
        double covariance = sums[a][b] / rows - centring.pending()[a] * centring.pending()[b];
        correlations[i][j] = covariance / centring.spreads()[a] / centring.spreads()[b];
      }
    }
    return correlations;
  }
}
