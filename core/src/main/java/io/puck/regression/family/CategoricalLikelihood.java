package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.Support;
import java.util.Arrays;
import java.util.List;

/**
 * Unordered categories, each but the first with a linear predictor for its log odds against the
 * first.
 */
final class CategoricalLikelihood implements Likelihood {
  static final Distribution CATEGORICAL =
      Distribution.of(
          "categorical", Support.UNORDERED, List.of(Link.LOGIT), CategoricalLikelihood::new);

  private final Kernel kernel;
  private final double[] largest = new double[Kernel.ROWS];
  private final double[] total = new double[Kernel.ROWS];

  CategoricalLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    double[] logDensity = terms.logDensity();
    findLargest(predictors, largest);
    for (int i = 0; i < Kernel.ROWS; i++) {
      int category = (int) y[i];
      logDensity[i] = (category == 0 ? 0 : predictors[category - 1][i]) - largest[i];
      total[i] = -largest[i];
    }
    kernel.exp(total, total);
    for (int c = 0; c < predictors.length; c++) {
      double[] odds = terms.slopes()[c];
      Vectors.copy(predictors[c], odds);
      Vectors.addScaled(odds, -1, largest);
      kernel.exp(odds, odds);
      Vectors.addScaled(total, 1, odds);
    }
    for (int c = 0; c < predictors.length; c++) {
      double[] slope = terms.slopes()[c];
      for (int i = 0; i < Kernel.ROWS; i++) {
        slope[i] = (y[i] == c + 1 ? 1 : 0) - slope[i] / total[i];
      }
    }
    for (int i = 0; i < Kernel.ROWS; i++) {
      total[i] -= 1;
    }
    kernel.log1p(total, total);
    Vectors.addScaled(logDensity, -1, total);
  }

  /** The first category's 0 included. */
  private static void findLargest(double[][] predictors, double[] largest) {
    Arrays.fill(largest, 0);
    for (double[] eta : predictors) {
      for (int i = 0; i < largest.length; i++) {
        largest[i] = Math.max(largest[i], eta[i]);
      }
    }
  }

  @Override
  public boolean isLogConcave() {
    return true;
  }

  @Override
  public void mean(Predictive row) {
    findLargest(row.eta, row.work);
    Arrays.fill(row.means, 0);
    for (int k = 0; k < row.probabilities.length; k++) {
      double[] odds = row.probabilities[k];
      for (int s = 0; s < odds.length; s++) {
        odds[s] = (k == 0 ? 0 : row.eta[k - 1][s]) - row.work[s];
      }
      row.each.exp(odds, odds);
      Vectors.addScaled(row.means, 1, odds);
    }
    for (double[] odds : row.probabilities) {
      for (int s = 0; s < odds.length; s++) {
        odds[s] /= row.means[s];
      }
    }
    row.expectCategory();
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return row.drawCategory(draw, random);
  }

  @Override
  public double quantile(Predictive row, double mean, double probability) {
    return row.categoryQuantile(probability);
  }
}
