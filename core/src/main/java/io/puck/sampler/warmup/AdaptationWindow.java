package io.puck.sampler.warmup;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.Vectors;
import io.puck.sampler.metric.PhasePoint;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** The draws and gradients of a stretch of warm-up, from which a metric is estimated. */
public final class AdaptationWindow {

  private static final double MOST_SPREADS = 3;

  private final int mostKept;
  private final Spread draws;
  private final Spread gradients;
  private int count;

  /** Only a metric with correlations needs the draws themselves. The latest are kept. */
  public AdaptationWindow(int dimension, int mostKept) {
    this.mostKept = mostKept;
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

    void add(double[] x, int count, int mostKept) {
      for (int i = 0; i < x.length; i++) {
        double deviation = x[i] - mean[i];
        mean[i] += deviation / count;
        squares[i] += deviation * (x[i] - mean[i]);
      }
      if (mostKept > 0) {
        kept.add(x.clone());
      }
      if (kept.size() > mostKept) {
        kept.remove(0);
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

  public void add(PhasePoint point) {
    count++;
    draws.add(point.modelPosition, count, mostKept);
    gradients.add(point.modelGradient, count, mostKept);
  }

  /**
   * Sets each variance to sd of draws over sd of gradients, where that is positive and finite. On a
   * straight tail the gradient hardly varies, so no scale grows far past the spread of the draws.
   */
  public void updateScales(double[] scales) {
    for (int i = 0; i < scales.length; i++) {
      double scale = Math.sqrt(Math.sqrt(draws.squares()[i]) / Math.sqrt(gradients.squares()[i]));
      if (scale > 0 && Double.isFinite(scale)) {
        scales[i] =
            Math.min(
                scale, Math.max(scales[i], MOST_SPREADS * Math.sqrt(draws.squares()[i] / count)));
      }
    }
  }

  double[] mean() {
    return draws.mean();
  }

  List<double[]> keptDraws() {
    return draws.kept();
  }

  /** Of each coordinate. */
  double[] deviations() {
    return Vectors.map(draws.squares(), sum -> Math.sqrt(sum / count));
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
