package io.puck.regression;

import io.puck.math.Vectors;
import io.puck.regression.unknowns.TermLayout;
import java.util.Arrays;

/**
 * The rows' log likelihood, as a function of effects whose intercepts are at their columns' means.
 */
final class CentredRows implements LogLikelihood {
  private final LogLikelihood rows;
  private final TermLayout[] terms;
  private final int fixed;
  private final double[] uncentred;
  private final double[] slopes;

  private CentredRows(LogLikelihood rows, Specification specification) {
    this.rows = rows;
    this.terms = specification.terms().toArray(TermLayout[]::new);
    this.fixed = specification.fixedSize();
    this.uncentred = new double[fixed + specification.effects()];
    this.slopes = new double[uncentred.length];
  }

  static LogLikelihood of(LogLikelihood rows, Specification specification) {
    return specification.terms().stream().allMatch(term -> term.means().length == 0)
        ? rows
        : new CentredRows(rows, specification);
  }

  @Override
  public double at(double[] values, double[] gradient) {
    uncentre(values);
    Arrays.fill(slopes, 0);
    double logLikelihood = rows.at(uncentred, slopes);
    for (TermLayout term : terms) {
      term.centreSlopes(slopes, fixed);
    }
    Vectors.addScaled(gradient, 1, slopes);
    return logLikelihood;
  }

  @Override
  public double[] information(double[] point, JointLayout layout) {
    uncentre(point);
    return rows.information(uncentred.clone(), layout);
  }

  @Override
  public int rows() {
    return rows.rows();
  }

  private void uncentre(double[] values) {
    Vectors.copy(values, uncentred);
    for (TermLayout term : terms) {
      term.uncentre(uncentred, fixed);
    }
  }
}
