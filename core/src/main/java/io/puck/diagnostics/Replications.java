package io.puck.diagnostics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;

/**
 * Statistics of a response, and of data sets that a fit has simulated. Rows may come in any parts.
 *
 * <p>The likelihood takes a row of weight w for w observations, so it is simulated that many times.
 */
public final class Replications implements Serializable {
  private static final long serialVersionUID = 1;

  /** A data set has about this many observations at most, or this many for each of its rows. */
  private static final int MOST_OBSERVATIONS = 50_000;

  private static final int MOST_PER_ROW = 4;

  private final double share;

  /** The observed data come first. */
  private final double[] means;

  private final double[] squares;
  private final double[] zeros;
  private final Extremes ofAll;

  /** Of one observation for each row. */
  private final Extremes ofFirst;

  private double weight;
  private double observations;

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

  private record Extremes(double[] least, double[] most) implements Serializable {
    static Extremes none(int sets) {
      return new Extremes(
          DoubleStream.generate(() -> Double.POSITIVE_INFINITY).limit(sets).toArray(),
          DoubleStream.generate(() -> Double.NEGATIVE_INFINITY).limit(sets).toArray());
    }

    void cover(int s, double low, double high) {
      least[s] = Math.min(least[s], low);
      most[s] = Math.max(most[s], high);
    }
  }

  /**
   * Starts with no rows.
   *
   * @param share the observations to simulate for each unit of weight, up to 1
   */
  public Replications(int simulations, double share) {
    this.share = share;
    this.means = new double[simulations + 1];
    this.squares = new double[means.length];
    this.zeros = new double[means.length];
    this.ofAll = Extremes.none(means.length);
    this.ofFirst = Extremes.none(means.length);
  }

  /** The share that can be simulated in good time, for rows of these weights. */
  public static double share(double[] weights) {
    long rows = Arrays.stream(weights).filter(each -> each > 0).count();
    return Math.min(
        1, Math.max(MOST_OBSERVATIONS, MOST_PER_ROW * rows) / Arrays.stream(weights).sum());
  }

  /**
   * Adds a row, unless its weight is 0.
   *
   * @param simulate gives a new observation of the row for each data set, whenever it is called
   */
  public void add(double observed, double rowWeight, Supplier<double[]> simulate) {
    long copies = rowWeight == 0 ? 0 : Math.max(1, Math.round(share * rowWeight));
    for (long copy = 0; copy < copies; copy++) {
      double[] simulated = simulate.get();
      double each = rowWeight / (double) copies;
      for (int s = 0; s < means.length; s++) {
        double y = s == 0 ? observed : simulated[s - 1];
        merge(s, each, y, 0, y == 0 ? each : 0);
        ofAll.cover(s, y, y);
        if (copy == 0) {
          ofFirst.cover(s, y, y);
        }
      }
      weight += each;
      observations++;
    }
  }

  public Replications plus(Replications other) {
    for (int s = 0; other.weight > 0 && s < means.length; s++) {
      merge(s, other.weight, other.means[s], other.squares[s], other.zeros[s]);
      ofAll.cover(s, other.ofAll.least[s], other.ofAll.most[s]);
      ofFirst.cover(s, other.ofFirst.least[s], other.ofFirst.most[s]);
    }
    weight += other.weight;
    observations += other.observations;
    return this;
  }

  /** Chan, Golub and LeVeque's update. */
  private void merge(int s, double added, double mean, double square, double zero) {
    double gap = mean - means[s];
    double part = added / (weight + added);
    means[s] += gap * part;
    squares[s] += square + gap * gap * weight * part;
    zeros[s] += zero;
  }

  /**
   * Leaves out any statistic that is the same in every data set, and the extremes of data sets that
   * are smaller than the weights ask for.
   */
  public List<Check> checks() {
    double[] sds =
        Arrays.stream(squares)
            .map(sum -> Math.sqrt(sum / weight * observations / (observations - 1)))
            .toArray();
    double[] shares = Arrays.stream(zeros).map(zero -> zero / weight).toArray();
    List<Check> checks = new ArrayList<>();
    check("mean", means, means).ifPresent(checks::add);
    check("sd", sds, sds).ifPresent(checks::add);
    if (share == 1) {
      // A weight that is no count brings one extreme, not w. The interval covers both meanings.
      check("min", ofAll.least, ofFirst.least).ifPresent(checks::add);
      check("max", ofFirst.most, ofAll.most).ifPresent(checks::add);
    }
    check("share of zeros", shares, shares).ifPresent(checks::add);
    return List.copyOf(checks);
  }

  /** Each data set's statistic lies between its low and its high value. */
  private static Optional<Check> check(String name, double[] lows, double[] highs) {
    if (Arrays.stream(lows).distinct().count() == 1
        || Arrays.stream(highs).distinct().count() == 1) {
      return Optional.empty();
    }
    double observed = lows[0];
    double[] low = Arrays.stream(lows).skip(1).sorted().toArray();
    double[] high = Arrays.stream(highs).skip(1).sorted().toArray();
    // Equal statistics may differ by rounding, since the rows were added in different orders.
    double slack = 1e-12 * Math.abs(observed);
    long above = Arrays.stream(high).filter(x -> x >= observed - slack).count();
    long below = Arrays.stream(low).filter(x -> x <= observed + slack).count();
    return Optional.of(
        new Check(
            name,
            observed,
            Summary.quantile(low, 0.05),
            Summary.quantile(high, 0.95),
            (double) Math.min(above, below) / low.length));
  }
}
