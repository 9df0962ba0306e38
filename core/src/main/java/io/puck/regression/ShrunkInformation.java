package io.puck.regression;

import io.puck.math.Cholesky;
import io.puck.math.Curvature;
import io.puck.math.Vectors;
import io.puck.model.density.ConstrainedTarget;
import io.puck.model.density.Substitute;
import io.puck.regression.unknowns.Unknown;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Finds what the rows say of each shrunk coefficient, near a fit that has no group effects. */
final class ShrunkInformation {
  private static final int MOST_CLIMBS = 4;
  private static final double DIFFERENCE = 1e-5;
  private static final double RIDGE = 1e-8;

  private ShrunkInformation() {}

  /** The same model, with its coordinates set by that. */
  static Specification inform(Specification model, LogLikelihood whole) {
    if (model.map().shrinkages().isEmpty()) {
      return model;
    }
    int fixed = model.fixedSize();
    LogLikelihood rows = whole.subsample().map(Substitute::density).orElse(whole);
    LogLikelihood alone =
        (values, gradient) -> {
          double[] slopes = new double[fixed + model.effects()];
          double value = rows.at(Arrays.copyOf(values, slopes.length), slopes);
          Vectors.addScaled(gradient, 1, Arrays.copyOf(slopes, fixed));
          return value;
        };
    ConstrainedTarget target = model.withoutGroups().target(alone);
    double[] position = new double[fixed];
    for (int climb = 0; climb < MOST_CLIMBS; climb++) {
      if (Curvature.climb(target::logDensity, position) < 1) {
        break;
      }
    }
    double[] point = ((CoefficientMap) model.map().over(alone)).unfold(target.values(position));
    return model.informed(information(model, hessian(model, alone, point)));
  }

  /** Minus that of the coefficients, in the units of their scales. */
  private static double[][] hessian(Specification model, LogLikelihood rows, double[] point) {
    Curvature curvature =
        new Curvature(
            (values, gradient) -> {
              Arrays.fill(gradient, 0);
              return rows.at(values, gradient);
            },
            point,
            0);
    double[] scales =
        model.unknowns().stream().limit(model.linearSize()).mapToDouble(Unknown::scale).toArray();
    double[][] hessian = new double[scales.length][scales.length];
    for (int i = 0; i < scales.length; i++) {
      double scale = scales[i];
      double[] change = curvature.changeBy(i, DIFFERENCE * scale);
      Arrays.setAll(
          hessian[i], j -> Double.isFinite(change[j]) ? -change[j] * scale * scales[j] : 0);
    }
    return hessian;
  }

  /** What is left of each once the coefficients that are not shrunk have taken theirs. */
  private static double[] information(Specification model, double[][] hessian) {
    BitSet shrunk = new BitSet();
    model.map().shrinkages().forEach(each -> shrunk.set(each.from(), each.from() + each.size()));
    int[] free =
        IntStream.range(0, hessian.length)
            .filter(i -> !shrunk.get(i) && hessian[i][i] > 0)
            .toArray();
    IntFunction<double[]> withFree =
        i -> Arrays.stream(free).mapToDouble(j -> hessian[i][j]).toArray();
    Optional<Cholesky> factor =
        free.length == 0
            ? Optional.empty()
            : Cholesky.of(Arrays.stream(free).mapToObj(withFree).toArray(double[][]::new), RIDGE);
    double[] information = new double[hessian.length];
    shrunk.stream()
        .forEach(
            i -> {
              double taken =
                  factor
                      .map(each -> Vectors.dot(withFree.apply(i), each.solve(withFree.apply(i))))
                      .orElse(0.0);
              information[i] =
                  Math.max(0, hessian[i][i] - taken) / Math.pow(model.unknowns().get(i).scale(), 2);
            });
    return information;
  }
}
