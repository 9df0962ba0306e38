package io.puck.model.density;

import io.puck.math.Vectors;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/** Targets for tests, written as one function. */
public final class Targets {
  private Targets() {}

  /** A log density that overwrites its gradient. */
  public interface LogDensity {
    double at(double[] position, double[] gradient);
  }

  public static Target of(int dimension, LogDensity density) {
    return of(Collections.nCopies(dimension, Target.Axis.PLAIN), density);
  }

  public static Target withAxes(Target target, List<Target.Axis> axes) {
    return of(axes, target::logDensity);
  }

  private static Target of(List<Target.Axis> axes, LogDensity density) {
    int dimension = axes.size();
    return new Target() {
      @Override
      public List<Axis> axes() {
        return axes;
      }

      @Override
      public int dimension() {
        return dimension;
      }

      @Override
      public double logDensity(double[] position, double[] gradient) {
        return density.at(position, gradient);
      }

      @Override
      public String coordinateName(int coordinate) {
        return "x" + coordinate;
      }

      @Override
      public List<String> outputNames() {
        return IntStream.range(0, dimension).mapToObj(this::coordinateName).toList();
      }

      @Override
      public void outputs(double[] position, double[] outputs) {
        Vectors.copy(position, outputs);
      }
    };
  }

  /** Independent normals. */
  public static Target normal(double mean, double... scales) {
    return of(
        scales.length,
        (q, gradient) -> {
          double sum = 0;
          for (int i = 0; i < q.length; i++) {
            double z = (q[i] - mean) / scales[i];
            gradient[i] = -z / scales[i];
            sum -= z * z / 2;
          }
          return sum;
        });
  }

  /** The determinant of a map's Jacobian, by central differences. */
  public static double jacobian(UnaryOperator<double[]> map, double[] at) {
    double[][] rows = new double[at.length][at.length];
    for (int i = 0; i < at.length; i++) {
      for (double step : new double[] {1e-5, -1e-5}) {
        double[] moved = at.clone();
        moved[i] += step;
        Vectors.addScaled(rows[i], 0.5 / step, map.apply(moved));
      }
    }
    return new LUDecomposition(MatrixUtils.createRealMatrix(rows)).getDeterminant();
  }
}
