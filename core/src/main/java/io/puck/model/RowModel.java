package io.puck.model;

/**
 * A {@link Model} whose log density is a log prior plus a sum over rows, which the integrators that
 * work on subsets of the data need. For those, Puck shuffles the rows before {@link #setUp}. Where
 * a chain has several cores, each takes ranges of the rows through an instance of its own.
 */
public interface RowModel extends Model {
  /** The number of terms in the sum; usually {@link Data#rows}. */
  int rows();

  /** Returns the log prior, and adds its gradient to {@code gradient}. */
  double logPrior(double[] values, double[] gradient);

  /**
   * Returns the log likelihood of the rows from {@code from} up to but not including {@code to},
   * and adds its gradient to {@code gradient}.
   */
  double logLikelihood(double[] values, int from, int to, double[] gradient);

  @Override
  default double logDensity(double[] values, double[] gradient) {
    return logPrior(values, gradient) + logLikelihood(values, 0, rows(), gradient);
  }
}
