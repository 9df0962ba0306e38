package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.RowValues;
import io.puck.regression.likelihood.Tails;
import io.puck.regression.likelihood.Wrapper;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A response that is 0 with some probability, the last auxiliary, and otherwise follows another
 * family.
 */
abstract class ZeroMixture extends Wrapper<Tails> implements Tails {
  final Kernel kernel;
  final RowValues zeros = new RowValues();

  /** The auxiliaries of the other family. */
  final int before;

  private final List<RowValues> auxiliaries;
  private final int[] zeroRows = new int[Kernel.ROWS];
  private int zeroCount;

  ZeroMixture(Kernel kernel, Tails inner) {
    super(inner);
    this.kernel = kernel;
    this.before = inner.auxiliaries().size();
    this.auxiliaries = Stream.concat(inner.auxiliaries().stream(), Stream.of(zeros)).toList();
  }

  @Override
  public List<RowValues> auxiliaries() {
    return auxiliaries;
  }

  /**
   * The log of the mass above y where the response follows the other family. It fills the slopes.
   */
  double logAbove(double y, RowPoint at) {
    return inner.logTail(y, true, at);
  }

  @Override
  public double logTail(double y, boolean upper, RowPoint at) {
    double zero = at.auxiliaries[before];
    double above = logAbove(y, at) + Elementary.log1p(-zero);
    at.slopes[1 + before] = -1 / (1 - zero);
    return upper ? above : at.complement(above);
  }

  @Override
  public void mean(Predictive row) {
    otherMean(row);
    for (int s = 0; s < row.means.length; s++) {
      row.means[s] *= 1 - row.auxiliaries[before][s];
    }
  }

  void otherMean(Predictive row) {
    inner.mean(row);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return random.uniform() < row.auxiliaries[before][draw] ? 0 : otherDraw(row, draw, random);
  }

  double otherDraw(Predictive row, int draw, RandomStream random) {
    return inner.draw(row, draw, random);
  }

  /** Lists the rows that are 0, with no branch, since it could not be predicted. */
  void findZeros(double[] y, double zero) {
    long bits = Double.doubleToRawLongBits(zero);
    int count = 0;
    for (int i = 0; i < Kernel.ROWS; i++) {
      long difference = Double.doubleToRawLongBits(y[i] + 0.0) ^ bits;
      zeroRows[count] = i;
      count += (int) (~(difference | -difference) >>> 63);
    }
    zeroCount = count;
  }

  /** Sets those rows to 0. */
  void clearZeros(double[] values) {
    for (int k = 0; k < zeroCount; k++) {
      values[zeroRows[k]] = 0;
    }
  }

  /** Gives those rows their own probability, and the others the rest of it. */
  void mixDensity(double[] logDensity) {
    double[] logRest = zeros.logRest;
    for (int i = 0; i < Kernel.ROWS; i++) {
      logDensity[i] += logRest[i];
    }
    for (int k = 0; k < zeroCount; k++) {
      logDensity[zeroRows[k]] = zeros.log[zeroRows[k]];
    }
  }

  /** The same, with the slopes. */
  void mix(Terms terms) {
    mixDensity(terms.logDensity());
    double[] byZeros = terms.auxiliarySlopes()[before];
    Arrays.fill(byZeros, 1);
    clearZeros(byZeros);
    for (int i = 0; i < Kernel.ROWS; i++) {
      byZeros[i] = 1 / (zeros.value[i] - byZeros[i]);
    }
    for (int k = 0; k <= before; k++) {
      clearZeros(k == 0 ? terms.slope() : terms.auxiliarySlopes()[k - 1]);
    }
  }
}
