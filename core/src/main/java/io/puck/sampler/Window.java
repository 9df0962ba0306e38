package io.puck.sampler;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The draws and gradients of a stretch of warm-up, from which a metric is estimated. */
final class Window {

  private final boolean keepsDraws;
  private final Spread draws;
  private final Spread gradients;
  private int count;

  /** Only a metric with correlations needs the draws themselves. */
  Window(int dimension, boolean keepsDraws) {
    this.keepsDraws = keepsDraws;
    this.draws = new Spread(new double[dimension], new double[dimension], new ArrayList<>());
    this.gradients = new Spread(new double[dimension], new double[dimension], new ArrayList<>());
  }

  /** Welford's running mean and sum of squares. */
  private record Spread(double[] mean, double[] squares, List<double[]> kept) {
    void write(ByteWriter out) {
      out.vector(mean).vector(squares).list(kept, out::vector);
    }

    void restore(ByteReader in) {
      in.fill(mean);
      in.fill(squares);
      kept.addAll(in.list(in::vector));
    }

    void add(double[] x, int count, boolean keep) {
      for (int i = 0; i < x.length; i++) {
        double deviation = x[i] - mean[i];
        mean[i] += deviation / count;
        squares[i] += deviation * (x[i] - mean[i]);
      }
      if (keep) {
        kept.add(x.clone());
      }
    }

    double[][] centred(IntToDoubleFunction scale) {
      double[][] rows = new double[kept.size()][mean.length];
      for (int k = 0; k < rows.length; k++) {
        for (int i = 0; i < mean.length; i++) {
          rows[k][i] = (kept.get(k)[i] - mean[i]) * scale.applyAsDouble(i);
        }
      }
      return rows;
    }
  }

  int count() {
    return count;
  }

  void add(Point point) {
    count++;
    draws.add(point.modelPosition, count, keepsDraws);
    gradients.add(point.modelGradient, count, keepsDraws);
  }

  /** Sets each variance to sd of draws over sd of gradients, where that is positive and finite. */
  void updateScales(double[] scales) {
    for (int i = 0; i < scales.length; i++) {
      double scale = Math.sqrt(Math.sqrt(draws.squares()[i]) / Math.sqrt(gradients.squares()[i]));
      if (scale > 0 && Double.isFinite(scale)) {
        scales[i] = scale;
      }
    }
  }

  double[][] scaledDraws(double[] scales) {
    return draws.centred(i -> 1 / scales[i]);
  }

  double[][] scaledGradients(double[] scales) {
    return gradients.centred(i -> scales[i]);
  }

  void write(ByteWriter out) {
    draws.write(out.integer(count));
    gradients.write(out);
  }

  /** Into a window that is still empty. */
  void restore(ByteReader in) {
    count = in.integer();
    draws.restore(in);
    gradients.restore(in);
  }
}
