package io.puck.regression.likelihood;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import java.util.List;

/**
 * A likelihood of responses that are censored, truncated or both. A censored row has the whole mass
 * of its interval, and so takes no {@link #constant}.
 */
public final class Censored extends Wrapper<Tails> {
  private final Additions additions;
  private final Interval interval;
  private final RowPoint point;
  private final int[] censored = new int[Kernel.ROWS];
  private double[][] columns = {};

  public Censored(Tails inner, Support support, Additions additions) {
    super(inner);
    this.additions = additions;
    this.interval = new Interval(inner, support);
    this.point = interval.point;
  }

  @Override
  public void setAdditions(double[][] given) {
    columns = given;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    inner.evaluate(y, trials, predictors, terms);
    for (int k = 0, count = additions.censored() ? findCensored() : 0; k < count; k++) {
      addMass(
          additions.censoring(),
          censored[k],
          trials[censored[k]],
          predictors[0][censored[k]],
          terms,
          false);
    }
    for (int i = 0; additions.truncated() && i < Kernel.ROWS; i++) {
      addMass(additions.truncation(), i, trials[i], predictors[0][i], terms, true);
    }
  }

  /** Lists the rows that have an end which is not NaN. A branch on that could not be predicted. */
  private int findCensored() {
    double[] low = columns[additions.censoring()];
    double[] high = columns[additions.censoring() + 1];
    int count = 0;
    for (int i = 0; i < Kernel.ROWS; i++) {
      censored[count] = i;
      count += (int) ((lessNaN(low[i]) | lessNaN(high[i])) >>> 63);
    }
    return count;
  }

  /** Negative unless it is NaN. */
  private static long lessNaN(double x) {
    return Double.doubleToRawLongBits(Math.abs(x)) - 0x7ff0000000000001L;
  }

  /** Divides a row's density by the mass of an interval, or else puts that in its place. */
  private void addMass(
      int column, int row, double trials, double eta, Terms terms, boolean divides) {
    interval.low = columns[column][row];
    interval.high = columns[column + 1][row];
    // Only the padding has ends that meet.
    if ((Double.isNaN(interval.low) && Double.isNaN(interval.high))
        || interval.low >= interval.high) {
      return;
    }
    point.trials = trials;
    point.eta = eta;
    List<RowValues> auxiliaries = auxiliaries();
    for (int k = 0; k < point.auxiliaries.length; k++) {
      point.auxiliaries[k] = auxiliaries.get(k).value[row];
    }
    double logMass = interval.logMass();
    terms.logDensity()[row] = divides ? terms.logDensity()[row] - logMass : logMass;
    for (int k = 0; k < point.slopes.length; k++) {
      double[] slopes = k == 0 ? terms.slope() : terms.auxiliarySlopes()[k - 1];
      slopes[row] = divides ? slopes[row] - point.slopes[k] : point.slopes[k];
    }
  }

  /** Predictions are truncated, but not censored. */
  private boolean truncates(Predictive row) {
    interval.low = additions.truncated() ? row.additions[additions.truncation()] : Double.NaN;
    interval.high = additions.truncated() ? row.additions[additions.truncation() + 1] : Double.NaN;
    return !(Double.isNaN(interval.low) && Double.isNaN(interval.high));
  }

  @Override
  public void mean(Predictive row) {
    inner.mean(row);
    for (int s = 0; truncates(row) && s < row.means.length; s++) {
      point.at(row, s);
      row.means[s] = inner.truncatedMean(interval);
    }
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return truncates(row) ? interval.draw(row, draw, random) : inner.draw(row, draw, random);
  }
}
