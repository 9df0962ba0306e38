package io.puck.diagnostics;

import io.puck.table.Slice;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The {@link Psis} of every observation of a fit, in order. */
public record CrossValidation(double[] elpd, double[] penalty, double[] k, int draws) {
  /** A total over the observations, and its standard error. */
  public record Total(double value, double standardError) {
    public static Total of(double[] terms) {
      return new Total(
          Arrays.stream(terms).sum(), Math.sqrt(terms.length * SplitChains.variance(terms)));
    }
  }

  public static CrossValidation empty(int rows, int draws) {
    return new CrossValidation(new double[rows], new double[rows], new double[rows], draws);
  }

  public void set(int row, Psis psis) {
    elpd[row] = psis.elpd();
    penalty[row] = psis.penalty();
    k[row] = psis.k();
  }

  /** Of some observations only. */
  public CrossValidation select(int[] rows) {
    return new CrossValidation(
        Slice.select(elpd, rows), Slice.select(penalty, rows), Slice.select(k, rows), draws);
  }

  /** Above this k, an observation's estimate is unreliable (Vehtari et al., 2024). */
  public double threshold() {
    return Math.min(0.7, 1 - 1 / Math.log10(draws));
  }

  /** How far this fit predicts better than another of the same observations. */
  public Total minus(CrossValidation other) {
    return Total.of(
        IntStream.range(0, elpd.length).mapToDouble(i -> elpd[i] - other.elpd[i]).toArray());
  }
}
