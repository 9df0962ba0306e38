package io.puck.diagnostics;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Statistics of a response, and of data sets that a fit has simulated. Rows may come in any parts.
 */
public final class Replications implements Serializable {
  private static final long serialVersionUID = 1;

  private static final List<String> NAMES = List.of("mean", "sd", "min", "max", "share of zeros");

  /** The observed data come first. */
  private final double[] means;

  private final double[] squares;
  private final double[] least;
  private final double[] most;
  private final double[] zeros;
  private double rows;

  /**
   * One statistic.
   *
   * @param tail the share of simulations that are at least as far out on the observed side
   */
  public record Check(String name, double observed, double q5, double q95, double tail) {
    public boolean isSurprising() {
      return tail < 0.01;
    }
  }

  public Replications(int simulations) {
    this.means = new double[simulations + 1];
    this.squares = new double[means.length];
    this.zeros = new double[means.length];
    this.least =
        DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(means.length).toArray();
    this.most = Arrays.stream(least).map(x -> -x).toArray();
  }

  public void add(double observed, double[] simulated) {
    for (int s = 0; s < means.length; s++) {
      double y = s == 0 ? observed : simulated[s - 1];
      merge(s, 1, y, 0, y, y, y == 0 ? 1 : 0);
    }
    rows++;
  }

  public Replications plus(Replications other) {
    for (int s = 0; other.rows > 0 && s < means.length; s++) {
      merge(
          s,
          other.rows,
          other.means[s],
          other.squares[s],
          other.least[s],
          other.most[s],
          other.zeros[s]);
    }
    rows += other.rows;
    return this;
  }

  /** Chan, Golub and LeVeque's update. */
  private void merge(
      int s, double count, double mean, double square, double low, double high, double zero) {
    double gap = mean - means[s];
    means[s] += gap * count / (rows + count);
    squares[s] += square + gap * gap * rows * count / (rows + count);
    least[s] = Math.min(least[s], low);
    most[s] = Math.max(most[s], high);
    zeros[s] += zero;
  }

  /** Leaves out any statistic that is the same in every data set. */
  public List<Check> checks() {
    List<double[]> statistics =
        List.of(
            means,
            Arrays.stream(squares).map(sum -> Math.sqrt(sum / (rows - 1))).toArray(),
            least,
            most,
            Arrays.stream(zeros).map(count -> count / rows).toArray());
    return IntStream.range(0, NAMES.size())
        .filter(k -> Arrays.stream(statistics.get(k)).distinct().count() > 1)
        .mapToObj(k -> check(NAMES.get(k), statistics.get(k)))
        .toList();
  }

  private static Check check(String name, double[] values) {
    double[] sorted = Arrays.stream(values).skip(1).sorted().toArray();
    // Equal statistics may differ by rounding, since the rows were added in different orders.
    double slack = 1e-12 * Math.abs(values[0]);
    long above = Arrays.stream(sorted).filter(x -> x >= values[0] - slack).count();
    long below = Arrays.stream(sorted).filter(x -> x <= values[0] + slack).count();
    return new Check(
        name,
        values[0],
        Summary.quantile(sorted, 0.05),
        Summary.quantile(sorted, 0.95),
        (double) Math.min(above, below) / sorted.length);
  }
}
