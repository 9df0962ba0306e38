package io.puck.sampler.warmup;

import io.puck.math.Cancellation;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.sampler.metric.WhitenedSpace;
import java.util.List;

/**
 * Minus the Hessian of the log density, averaged over some draws, in scaled coordinates. One
 * point's would not do: a hierarchical posterior curves, and its mode may be far from its mass.
 */
final class MeanHessian {
  static final int POINTS = 4;
  private static final double DIFFERENCE = 1e-4;

  /** Between a draw's log density and its image's, over the root of the dimension. */
  private static final double MOST_FALL = 10;

  final double[] scales;
  private final Target target;
  private final WhitenedSpace space;
  private final double[][] points;
  private final double[][] gradients;
  private final double[] moved;
  private final double[] gradient;

  /** Its work is counted in the space's passes. */
  private MeanHessian(Target target, WhitenedSpace space, double[] scales) {
    this.target = target;
    this.space = space;
    this.scales = scales.clone();
    this.points = new double[POINTS][];
    this.gradients = new double[POINTS][scales.length];
    this.moved = new double[scales.length];
    this.gradient = new double[scales.length];
  }

  /** At some of a window's draws. */
  static MeanHessian atDraws(
      Target target, WhitenedSpace space, AdaptationWindow window, double[] scales) {
    MeanHessian hessian = new MeanHessian(target, space, scales);
    for (int k = 0; k < POINTS; k++) {
      hessian.place(k, draw(window, 2 * k));
    }
    return hessian;
  }

  /** At others, and at their mirror images in the mean, which cancel most of the noise. */
  static MeanHessian atPairs(
      Target target, WhitenedSpace space, AdaptationWindow window, double[] scales) {
    MeanHessian hessian = new MeanHessian(target, space, scales);
    for (int k = 0; k < POINTS; k += 2) {
      double[] draw = draw(window, 2 * k + 3);
      double[] image = Vectors.map(window.mean(), mean -> 2 * mean);
      Vectors.addScaled(image, -1, draw);
      double height = hessian.place(k, draw);
      // The image of a draw may be where no draw would go.
      if (!(Math.abs(hessian.place(k + 1, image) - height)
          < MOST_FALL * Math.sqrt(scales.length))) {
        hessian.place(k + 1, draw(window, 2 * k + 1));
      }
    }
    return hessian;
  }

  private static double[] draw(AdaptationWindow window, int which) {
    List<double[]> draws = window.keptDraws();
    return draws.get((draws.size() - 1) * which / (2 * POINTS - 1));
  }

  private double place(int k, double[] point) {
    points[k] = point;
    return evaluate(point, gradients[k]);
  }

  private double evaluate(double[] point, double[] into) {
    Cancellation.check();
    space.passes++;
    return target.logDensity(point, into);
  }

  /** Its product with a vector, which takes a pass for each draw. */
  double[] times(double[] direction) {
    double[] product = new double[scales.length];
    for (int k = 0; k < POINTS; k++) {
      add(k, direction, 1.0 / POINTS, product);
    }
    return product;
  }

  /** The same at one of the draws. An entry that the direction cannot affect is exactly 0. */
  double[] timesAt(int draw, double[] direction) {
    double[] product = new double[scales.length];
    add(draw, direction, 1, product);
    return product;
  }

  private void add(int k, double[] direction, double weight, double[] product) {
    for (int i = 0; i < moved.length; i++) {
      moved[i] = points[k][i] + DIFFERENCE * scales[i] * direction[i];
    }
    double factor = Double.isFinite(evaluate(moved, gradient)) ? weight / DIFFERENCE : Double.NaN;
    for (int i = 0; i < moved.length; i++) {
      product[i] += factor * scales[i] * (gradients[k][i] - gradient[i]);
    }
  }
}
