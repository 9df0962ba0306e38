package io.puck.regression.design;

import io.puck.math.ExactSum;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;

/**
 * Polynomials that are orthogonal over the training rows, by the recurrence of R's {@code poly}:
 * p[k+1] = (x - alpha[k]) p[k] - (norm[k] / norm[k-1]) p[k-1]. {@code scale} is the first of them.
 *
 * @param norm the sum of squares of each polynomial, so that {@code norm[0]} counts the rows
 */
record Basis(double[] alpha, double[] norm) implements Serializable {
  static final Basis EMPTY = new Basis(new double[0], new double[0]);

  /** The sums from which the next polynomial's constants follow. */
  record Sums(ExactSum squares, ExactSum moments) implements Serializable {
    Sums plus(Sums other) {
      squares.add(other.squares);
      moments.add(other.moments);
      return this;
    }
  }

  /** The highest degree that can be evaluated. */
  int degree() {
    return norm.length - 1;
  }

  /** The polynomial of the given degree, scaled to a sum of squares of one. */
  double normalised(int degree, double x) {
    return monic(degree, x) / Math.sqrt(norm[degree]);
  }

  double standardised(double x) {
    return monic(1, x) / Math.sqrt(norm[1] / (norm[0] - 1));
  }

  Sums sums(double[] values) {
    Sums sums = new Sums(new ExactSum(), new ExactSum());
    for (double x : values) {
      if (Double.isFinite(x)) {
        double p = monic(norm.length, x);
        sums.squares().add(p * p);
        sums.moments().add((x - centre()) * p * p);
      }
    }
    return sums;
  }

  /** One degree more; empty if the values are too few or too alike to support it. */
  Optional<Basis> extend(Sums sums) {
    int k = norm.length;
    double squares = sums.squares().value();
    double resolution = k == 0 ? 0 : 8 * Math.ulp(centre());
    double least =
        k == 0
            ? 0
            : norm[k - 1] * (resolution * resolution + (k == 1 ? 0 : 1e-20 * norm[1] / norm[0]));
    if (!(squares > least)) {
      return Optional.empty();
    }
    Basis longer = new Basis(Arrays.copyOf(alpha, k + 1), Arrays.copyOf(norm, k + 1));
    longer.alpha[k] = centre() + sums.moments().value() / squares;
    longer.norm[k] = squares;
    return Optional.of(longer);
  }

  private double centre() {
    return alpha.length == 0 ? 0 : alpha[0];
  }

  private double monic(int degree, double x) {
    double previous = 0;
    double current = 1;
    for (int k = 0; k < degree; k++) {
      double next = (x - alpha[k]) * current - (k == 0 ? 0 : norm[k] / norm[k - 1] * previous);
      previous = current;
      current = next;
    }
    return current;
  }
}
