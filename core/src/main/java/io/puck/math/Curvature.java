package io.puck.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;

/**
 * Minus the Hessian of a function of very many, roughly whitened coordinates, known only by its
 * products: each is a difference of gradients. Coordinates before {@code from} are held still.
 */
public final class Curvature {
  private static final double DIFFERENCE = 1e-4;
  private static final int MOST_ITERATIONS = 30;
  private static final double TOLERANCE = 1e-3;
  private static final int NEWTON_STEPS = 5;
  private static final int MOST_HALVINGS = 40;
  private static final double SMALL_GAIN = 0.01;

  private final ToDoubleBiFunction<double[], double[]> function;
  private final double[] point;
  private final int from;
  private final double[] gradient;
  private final double value;

  /** The function overwrites its second argument with its gradient. */
  public Curvature(ToDoubleBiFunction<double[], double[]> function, double[] point, int from) {
    this.function = function;
    this.point = point.clone();
    this.from = from;
    this.gradient = new double[point.length];
    this.value = function.applyAsDouble(this.point, gradient);
  }

  /** Moves a point uphill by a few truncated Newton steps, and returns the gain. */
  public static double climb(ToDoubleBiFunction<double[], double[]> function, double[] point) {
    double gain = 0;
    double[] scratch = new double[point.length];
    for (int step = 0; step < NEWTON_STEPS; step++) {
      Curvature here = new Curvature(function, point, 0);
      double[] direction = here.solve(here.gradient);
      double rise = 0;
      for (int halving = 0;
          halving < MOST_HALVINGS && !(rise > 0 && Vectors.isFinite(scratch));
          halving++) {
        Vectors.copy(here.point, point);
        Vectors.addScaled(point, Math.scalb(1.0, -halving), direction);
        rise = function.applyAsDouble(point, scratch) - here.value;
      }
      if (!(rise > 0 && Vectors.isFinite(scratch))) {
        Vectors.copy(here.point, point);
        return gain;
      }
      gain += rise;
      if (rise < SMALL_GAIN) {
        break;
      }
    }
    return gain;
  }

  /** The rate at which the gradient changes with one coordinate, which may be one that is held. */
  public double[] changeBy(int coordinate, double step) {
    double[] direction = new double[point.length];
    direction[coordinate] = 1;
    return change(direction, step);
  }

  private double[] change(double[] direction, double step) {
    Cancellation.check();
    double[] moved = point.clone();
    Vectors.addScaled(moved, step, direction);
    double[] result = new double[point.length];
    double divisor = Double.isFinite(function.applyAsDouble(moved, result)) ? step : Double.NaN;
    Arrays.setAll(result, i -> i < from ? 0 : (result[i] - gradient[i]) / divisor);
    return result;
  }

  private double[] times(double[] direction) {
    double[] result = change(direction, DIFFERENCE / Math.sqrt(Vectors.dot(direction, direction)));
    Vectors.scale(result, -1);
    return result;
  }

  /** By conjugate gradients, which stop short at a direction that does not curve downwards. */
  public double[] solve(double[] right) {
    double[] solution = new double[right.length];
    double[] residual = right.clone();
    double[] direction = right.clone();
    double squares = Vectors.dot(residual, residual);
    double enough = TOLERANCE * TOLERANCE * squares;
    for (int iteration = 0; iteration < MOST_ITERATIONS && squares > enough; iteration++) {
      double[] product = times(direction);
      double curvature = Vectors.dot(direction, product);
      if (!(curvature > 0)) {
        return iteration == 0 ? direction : solution;
      }
      Vectors.addScaled(solution, squares / curvature, direction);
      Vectors.addScaled(residual, -squares / curvature, product);
      double next = Vectors.dot(residual, residual);
      Vectors.scale(direction, next / squares);
      Vectors.addScaled(direction, 1, residual);
      squares = next;
    }
    return solution;
  }

  /**
   * Ritz values and vectors from some steps of Lanczos's method, which finds the extreme ones
   * first.
   */
  public Dense.Eigen extremes(int steps, RandomStream random) {
    double[] start = new double[point.length];
    Arrays.setAll(start, i -> i < from ? 0 : random.normal());
    return lanczos(this::times, start, steps);
  }

  /**
   * The same for any symmetric matrix, given its products. The start is scaled to a length of 1.
   */
  public static Dense.Eigen lanczos(UnaryOperator<double[]> matrix, double[] start, int steps) {
    List<double[]> basis = new ArrayList<>();
    double[][] projected = new double[steps][steps];
    double[] next = start;
    for (double length = Math.sqrt(Vectors.dot(next, next));
        basis.size() < steps && length > TOLERANCE; ) {
      Vectors.scale(next, 1 / length);
      double[] product = matrix.apply(next);
      if (!Vectors.isFinite(product)) {
        break;
      }
      int last = basis.size();
      basis.add(next);
      // Twice, since once leaves the basis not quite orthogonal.
      for (int pass = 0; pass < 2 * (last + 1); pass++) {
        int k = pass % (last + 1);
        double along = Vectors.dot(basis.get(k), product);
        Vectors.addScaled(product, -along, basis.get(k));
        projected[k][last] += along;
        projected[last][k] = projected[k][last];
      }
      next = product;
      length = Math.sqrt(Vectors.dot(next, next));
    }
    int size = basis.size();
    if (size == 0) {
      return new Dense.Eigen(new double[0], new double[0][]);
    }
    double[] small = new double[size * size];
    Arrays.setAll(small, at -> projected[at / size][at % size]);
    double[] values = new double[size];
    SymmetricEigen.decompose(small, size, values, new double[size]);
    double[][] vectors = new double[size][start.length];
    for (int at = 0; at < small.length; at++) {
      Vectors.addScaled(vectors[at / size], small[at], basis.get(at % size));
    }
    return new Dense.Eigen(values, vectors);
  }
}
