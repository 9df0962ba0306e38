package io.puck.model.density;

import io.puck.math.Cholesky;
import io.puck.math.Curvature;
import io.puck.math.Dense;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A linear change of coordinates for a target with a few leading ones of any scale, and very many
 * more that are near standard normal already.
 *
 * @param scales of the leading coordinates
 * @param mixing undoes their correlations; empty if they are too many
 * @param directions orthonormal ones among the rest, with their {@code stretches}
 */
public record Whitening(
    double[] centre, double[] scales, double[][] mixing, double[][] directions, double[] stretches)
    implements Serializable {
  private static final int MOST_MIXED = 1000;
  private static final double DIFFERENCE = 1e-6;

  /** The leading coordinates are scaled to their priors, and so are not much flatter than this. */
  private static final double LEAST_CURVATURE = 0.25;

  private static final double LEAST_EIGENVALUE = 1e-6;
  private static final int LANCZOS_STEPS = 40;

  /** A direction whose variance is off by less than this factor is not worth its cost. */
  private static final double TOLERATED = 2;

  /**
   * By the curvature at a point, which need not be a mode. It takes a gradient for each leading
   * coordinate.
   */
  public static Whitening at(
      ToDoubleBiFunction<double[], double[]> density, double[] centre, int leading) {
    Curvature curvature = new Curvature(density, centre, 0);
    boolean mixes = leading <= MOST_MIXED;
    double[][] hessian = new double[mixes ? leading : 0][];
    double[] scales = new double[leading];
    for (int i = 0; i < leading; i++) {
      double[] column =
          Arrays.copyOf(curvature.changeBy(i, DIFFERENCE * (1 + Math.abs(centre[i]))), leading);
      Arrays.setAll(column, j -> Double.isFinite(column[j]) ? -column[j] : 0);
      column[i] = Math.max(Math.abs(column[i]), LEAST_CURVATURE);
      scales[i] = 1 / Math.sqrt(column[i]);
      if (mixes) {
        hessian[i] = column;
      }
    }
    for (int i = 0; i < hessian.length; i++) {
      for (int j = 0; j < leading; j++) {
        hessian[i][j] *= scales[i] * scales[j];
      }
    }
    double[][] mixing = mixes ? Dense.eigen(hessian).map(Whitening::stretch) : hessian;
    return new Whitening(centre.clone(), scales, mixing, new double[0][], new double[0]);
  }

  private static double stretch(double curvature) {
    return 1 / Math.sqrt(Math.max(Math.abs(curvature), LEAST_EIGENVALUE));
  }

  /** Also corrects the directions among the rest that are furthest from standard. */
  public Whitening withStretches(ToDoubleBiFunction<double[], double[]> density) {
    Dense.Eigen extremes =
        new Curvature(density, centre, scales.length)
            .extremes(LANCZOS_STEPS, RandomStream.of(0, 0));
    double[] values = extremes.values();
    int[] kept =
        IntStream.range(0, values.length)
            .filter(k -> values[k] > TOLERATED || (values[k] > 0 && values[k] < 1 / TOLERATED))
            .toArray();
    return new Whitening(
        centre,
        scales,
        mixing,
        Arrays.stream(kept).mapToObj(k -> extremes.vectors()[k]).toArray(double[][]::new),
        Arrays.stream(kept).mapToDouble(k -> stretch(values[k])).toArray());
  }

  /** The leading ones of these coordinates, at a position of the model's. */
  public double[] leadingOf(double[] position) {
    double[] scaled =
        IntStream.range(0, scales.length)
            .mapToDouble(i -> (position[i] - centre[i]) / scales[i])
            .toArray();
    return mixing.length == 0
        ? scaled
        : Cholesky.of(mixing).map(factor -> factor.solve(scaled)).orElse(scaled);
  }

  /** The log of the volume that a unit cube of the leading coordinates has in the model's. */
  public double logVolume() {
    return DoubleStream.concat(
            Arrays.stream(scales),
            mixing.length == 0 ? DoubleStream.empty() : Arrays.stream(Dense.eigen(mixing).values()))
        .map(Math::log)
        .sum();
  }

  public void toModel(double[] position, double[] result) {
    toModel(position, result, new double[Kernel.LANES]);
  }

  private void toModel(double[] position, double[] result, double[] lanes) {
    symmetricPart(position, result, lanes);
    for (int i = 0; i < scales.length; i++) {
      result[i] *= scales[i];
    }
    Vectors.addScaled(result, 1, centre);
  }

  private void symmetricPart(double[] vector, double[] result, double[] lanes) {
    Vectors.copy(vector, result);
    for (int i = 0; i < mixing.length; i++) {
      result[i] = Vectors.dot(mixing[i], vector);
    }
    for (int k = 0; k < directions.length; k++) {
      Vectors.addScaled(
          result,
          (stretches[k] - 1) * Vectors.dot(directions[k], 0, vector, 0, vector.length, lanes),
          directions[k]);
    }
  }

  /** The target in these coordinates. */
  public Target apply(Target target, Target.Standardised shape) {
    double[] inner = new double[centre.length];
    double[] slopes = new double[centre.length];
    double[] lanes = new double[Kernel.LANES];
    return new Target() {
      @Override
      public int dimension() {
        return centre.length;
      }

      @Override
      public double logDensity(double[] position, double[] gradient) {
        toModel(position, inner, lanes);
        double logDensity = target.logDensity(inner, slopes);
        for (int i = 0; i < scales.length; i++) {
          slopes[i] *= scales[i];
        }
        symmetricPart(slopes, gradient, lanes);
        return logDensity;
      }

      @Override
      public Optional<Standardised> standardised() {
        return Optional.of(shape);
      }

      @Override
      public String coordinateName(int coordinate) {
        return target.coordinateName(coordinate);
      }

      @Override
      public List<String> outputNames() {
        return target.outputNames();
      }

      @Override
      public void outputs(double[] position, double[] outputs) {
        toModel(position, inner, lanes);
        target.outputs(inner, outputs);
      }
    };
  }
}
