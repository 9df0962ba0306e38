package io.puck.regression;

import io.puck.math.Dense;
import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.math.Vectors;
import io.puck.model.density.Ball;
import io.puck.regression.design.Block;
import io.puck.regression.design.CrossProducts;
import io.puck.regression.design.Design;
import io.puck.regression.likelihood.BoundedLikelihood;
import io.puck.regression.likelihood.Likelihood;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The second-order expansions of a block's rows about a ball's centre, and the bounds on their
 * remainders.
 */
final class BlockExpansion {
  /** Allows for the rounding of the leverages. */
  private static final double MARGIN = 1.02;

  /** Of a remainder, relative to the terms that cancel in it. */
  private static final double ROUNDING = 0x1p-46;

  // Of the latest block.
  final double[] eta = new double[Kernel.ROWS];
  final Likelihood.Terms terms = new Likelihood.Terms(1, 1);
  final BoundedLikelihood.Hessian second = new BoundedLikelihood.Hessian();

  private final Kernel kernel = Kernels.fastest();
  private final Design design;
  private final Specification specification;
  private final Ball ball;
  private final BoundedLikelihood likelihood;
  private final LinearPredictor centre;
  private final double[][] etas = {eta};

  BlockExpansion(Design design, Specification specification, Ball ball) {
    this.design = design;
    this.specification = specification;
    this.ball = ball;
    this.likelihood = (BoundedLikelihood) specification.newLikelihood(kernel);
    this.centre = predictor(ball.centre());
    likelihood.setAuxiliaries(ball.centre(), specification.linearSize());
  }

  private LinearPredictor predictor(double[] values) {
    LinearPredictor predictor = new LinearPredictor(design, specification, 0, kernel);
    predictor.begin(values);
    return predictor;
  }

  void expand(Block block) {
    centre.predict(block, eta);
    likelihood.evaluate(block.response, block.trials(), etas, terms);
    likelihood.secondDerivatives(block.response, block.trials(), eta, second);
  }

  /**
   * Each row's c_i, which takes an expansion of its block. It is NaN or infinite where no bound
   * holds.
   */
  final class Bounds {
    private final LinearPredictor[] axes = new LinearPredictor[ball.centre().length];
    private final double[] along = new double[Kernel.ROWS];
    private final double[] reach = new double[Kernel.ROWS];
    private final double auxiliaryReach;

    Bounds() {
      double[][] columns = Dense.transpose(ball.factor());
      Arrays.setAll(axes, k -> predictor(columns[k]));
      double[] last = ball.factor()[axes.length - 1];
      this.auxiliaryReach =
          specification.auxiliaries() == 0 ? 0 : ball.radius() * Math.sqrt(Vectors.dot(last, last));
    }

    void fill(Block block, double[] bounds) {
      expand(block);
      Arrays.fill(reach, 0);
      for (LinearPredictor axis : axes) {
        axis.predictChange(block, along);
        for (int i = 0; i < Kernel.ROWS; i++) {
          reach[i] += along[i] * along[i];
        }
      }
      double radius = ball.radius();
      for (int i = 0; i < Kernel.ROWS; i++) {
        reach[i] = radius * Math.sqrt(reach[i]);
      }
      double[] trials = block.trials();
      double[] weights = block.weights();
      likelihood.remainderBounds(block.response, trials, eta, reach, auxiliaryReach, bounds);
      double scale = MARGIN / (radius * radius * radius);
      for (int i = 0; i < Kernel.ROWS; i++) {
        double sizes =
            Math.abs(terms.logDensity()[i])
                + (Math.abs(block.response[i]) + trials[i] - second.predictor()[i])
                    * (1 + Math.abs(eta[i]));
        bounds[i] = weights[i] == 0 ? 0 : weights[i] * (scale * bounds[i] + ROUNDING * sizes);
      }
      Block.clearOutside(bounds, 0, block.rows);
    }
  }

  /** A weighted sum of the expansions of the blocks that are added. */
  final class Sum {
    private final int size = ball.centre().length;
    private final LinearPredictor slopes = predictor(ball.centre());
    private final LinearPredictor mixed = predictor(ball.centre());
    private final CrossProducts products = new CrossProducts(design, kernel);
    private final double[] weighted = new double[Kernel.ROWS];
    private final double[] lanes = new double[Kernel.LANES];
    private double value;
    private double auxiliarySlope;
    private double auxiliarySecond;

    /** The block must be the latest that was expanded. Rows of weight 0 may have any expansion. */
    void add(Block block, double[] weights) {
      value += total(terms.logDensity(), weights);
      slopes.addSlopes(block, weigh(terms.slope(), weights));
      products.add(block, weigh(second.predictor(), weights));
      if (specification.auxiliaries() > 0) {
        auxiliarySlope += total(terms.auxiliarySlopes()[0], weights);
        auxiliarySecond += total(second.auxiliary(), weights);
        mixed.addSlopes(block, weigh(second.mixed(), weights));
      }
    }

    private double[] weigh(double[] values, double[] weights) {
      for (int i = 0; i < Kernel.ROWS; i++) {
        weighted[i] = weights[i] == 0 ? 0 : weights[i] * values[i];
      }
      return weighted;
    }

    private double total(double[] values, double[] weights) {
      return Vectors.dot(weigh(values, weights), 0, Block.ONES, 0, Kernel.ROWS, lanes);
    }

    Quadratic quadratic() {
      double[] gradient = new double[size];
      slopes.end(gradient);
      double[][] hessian = specification.centred(products.matrix(), size);
      if (specification.auxiliaries() > 0) {
        int last = size - 1;
        gradient[last] = auxiliarySlope;
        mixed.end(hessian[last]);
        IntStream.range(0, last).forEach(j -> hessian[j][last] = hessian[last][j]);
        hessian[last][last] = auxiliarySecond;
      }
      Arrays.stream(hessian).forEach(row -> Vectors.scale(row, -1));
      return new Quadratic(ball.centre(), value, gradient, hessian);
    }
  }
}
