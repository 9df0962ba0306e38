package io.puck.regression;

import io.puck.math.Cancellation;
import io.puck.math.Kernel;
import io.puck.math.Vectors;
import io.puck.regression.design.Block;
import io.puck.regression.design.Design;
import java.util.Arrays;

/**
 * The log likelihood of a categorical response: a linear predictor for each category but the first.
 */
final class CategoricalRows implements LogLikelihood {
  private final Design design;
  private final Kernel kernel;
  private final LinearPredictor[] predictors;
  private final double[][] etas;
  private final double[] largest = new double[Kernel.ROWS];
  private final double[] total = new double[Kernel.ROWS];
  private final double[] logDensity = new double[Kernel.ROWS];

  CategoricalRows(Design design, Specification specification, Kernel kernel) {
    this.design = design;
    this.kernel = kernel;
    this.predictors = new LinearPredictor[specification.predictors()];
    Arrays.setAll(predictors, c -> new LinearPredictor(design, specification, c, kernel));
    this.etas = new double[predictors.length][Kernel.ROWS];
  }

  @Override
  public double at(double[] values, double[] gradient) {
    return ofRows(values, 0, rows(), gradient);
  }

  @Override
  public int rows() {
    return design.rows();
  }

  @Override
  public double ofRows(double[] values, int from, int to, double[] gradient) {
    for (LinearPredictor predictor : predictors) {
      predictor.begin(values);
    }
    double sum = 0;
    for (int b = from / Kernel.ROWS; b * Kernel.ROWS < to; b++) {
      if (b % RowLikelihood.CHECK_PERIOD == 0) {
        Cancellation.check();
      }
      int start = b * Kernel.ROWS;
      sum += add(design.blocks[b], Math.max(from - start, 0), Math.min(to - start, Kernel.ROWS));
    }
    for (LinearPredictor predictor : predictors) {
      predictor.end(gradient);
    }
    return sum;
  }

  private double add(Block block, int from, int to) {
    Arrays.fill(largest, 0);
    for (int c = 0; c < predictors.length; c++) {
      predictors[c].predict(block, etas[c]);
      for (int i = 0; i < Kernel.ROWS; i++) {
        largest[i] = Math.max(largest[i], etas[c][i]);
      }
    }
    for (int i = 0; i < Kernel.ROWS; i++) {
      int category = (int) block.response[i];
      logDensity[i] = (category == 0 ? 0 : etas[category - 1][i]) - largest[i];
      total[i] = -largest[i];
    }
    kernel.exp(total, total);
    for (double[] eta : etas) {
      Vectors.addScaled(eta, -1, largest);
      kernel.exp(eta, eta);
      Vectors.addScaled(total, 1, eta);
    }
    for (int c = 0; c < predictors.length; c++) {
      double[] slope = etas[c];
      for (int i = 0; i < Kernel.ROWS; i++) {
        slope[i] = (block.response[i] == c + 1 ? 1 : 0) - slope[i] / total[i];
      }
      block.weigh(slope, from, to);
      predictors[c].addSlopes(block, slope);
    }
    Vectors.addScaled(total, -1, Block.ONES);
    kernel.log1p(total, total);
    Vectors.addScaled(logDensity, -1, total);
    Block.clearOutside(logDensity, from, to);
    return Vectors.dot(logDensity, block.weights());
  }
}
