package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.RowValues;
import io.puck.regression.likelihood.Tails;
import io.puck.regression.likelihood.Wrapper;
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

  /** Gives the zeros their own probability, and the other rows the rest of it. */
  void mix(double[] y, double zero, Terms terms) {
    double[] logDensity = terms.logDensity();
    double[] byZeros = terms.auxiliarySlopes()[before];
    for (int i = 0; i < Kernel.ROWS; i++) {
      logDensity[i] = y[i] == zero ? zeros.log[i] : logDensity[i] + zeros.logRest[i];
      byZeros[i] = 1 / (zeros.value[i] - (y[i] == zero ? 0 : 1));
    }
    for (int k = 0; k <= before; k++) {
      double[] slopes = k == 0 ? terms.slope() : terms.auxiliarySlopes()[k - 1];
      for (int i = 0; i < Kernel.ROWS; i++) {
        slopes[i] = y[i] == zero ? 0 : slopes[i];
      }
    }
  }
}
