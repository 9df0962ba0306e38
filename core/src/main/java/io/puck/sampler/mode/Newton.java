package io.puck.sampler.mode;

import io.puck.math.Cancellation;
import io.puck.math.Cholesky;
import io.puck.math.Lbfgs;
import io.puck.math.Vectors;
import io.puck.model.density.Substitute;
import io.puck.model.density.Target;
import io.puck.sampler.metric.Metric;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Damped Newton ascent. The Hessian is the model's own if it has one, and otherwise differences.
 */
final class Newton {
  /** The squared distance to the mode, in standard deviations, at which the last step is taken. */
  private static final double CLOSE = 1e-3;

  /** Differences span this many conditional standard deviations. */
  private static final double DIFFERENCE = 1e-3;

  private static final int MOST_HALVINGS = 60;

  /** In log density, for each row. */
  private static final double SMALL_GAIN = 0.005;

  private final Target target;
  private final double[] scratch;

  /** Evaluations of the target so far. */
  double passes;

  /** Where a climb ended; with a mode only if it converged. */
  record Summit(double[] position, double logDensity, @Nullable Mode mode) {}

  Newton(Target target) {
    this.target = target;
    this.scratch = new double[target.dimension()];
  }

  double logDensity(double[] position, double[] gradient) {
    Cancellation.check();
    passes++;
    return target.logDensity(position, gradient);
  }

  /** The path of a climb by L-BFGS, which needs no Hessian. */
  List<double[]> ascend(double[] start) {
    return target.frugally(() -> Lbfgs.climb(this::logDensity, start));
  }

  Summit climb(double[] start, int mostIterations) {
    return target.frugally(() -> iterate(start, mostIterations));
  }

  private Summit iterate(double[] start, int mostIterations) {
    double[] position = start.clone();
    double[] gradient = new double[position.length];
    double[] steps = Arrays.stream(position).map(q -> 1e-5 * (1 + Math.abs(q))).toArray();
    double value = Double.NEGATIVE_INFINITY;
    Optional<Target> ahead = Optional.empty();
    for (int iteration = 0; iteration < mostIterations; iteration++) {
      Optional<Target> expansion = ahead.or(() -> expand(position));
      Target local = expansion.orElse(target);
      passes += expansion.isPresent() ? 0 : 1 + 2 * position.length;
      value = local.logDensity(position, gradient);
      if (!Double.isFinite(value) || !Vectors.isFinite(gradient)) {
        return new Summit(position, Double.NEGATIVE_INFINITY, null);
      }
      double[][] curvature = curvature(local, position, steps);
      Optional<Cholesky> exact = Cholesky.of(curvature);
      Optional<Cholesky> factor = exact;
      for (double ridge = 1e-6; factor.isEmpty() && ridge < 1e12; ridge *= 30) {
        factor = Cholesky.of(curvature, ridge);
      }
      double[] direction = factor.map(each -> each.solve(gradient)).orElse(gradient);
      double gain = Vectors.dot(gradient, direction) / 2;
      // The first steps of the differences were a guess, so the first Hessian is never the last.
      if (exact.isPresent() && 2 * gain < CLOSE && iteration > 0) {
        Vectors.addScaled(position, 1, direction);
        return new Summit(
            position,
            value + gain,
            new Mode(
                position, value + gain, curvature, new Metric.Full(exact.get().inverseFactor())));
      }
      ahead =
          expansion.isPresent() && exact.isPresent()
              ? afterFullStep(position, direction, value, gain)
              : Optional.empty();
      double length = ahead.isPresent() ? 1 : search(position, direction, value, gain);
      if (length == 0 && iteration > 0) {
        break;
      }
      Vectors.addScaled(position, length, direction);
    }
    return new Summit(position, value, null);
  }

  private Optional<Target> expand(double[] position) {
    Optional<Substitute<Target>> expansion = target.expand(position);
    passes += expansion.map(Substitute::passes).orElse(0.0);
    return expansion.map(Substitute::density);
  }

  /**
   * A step that changes each of many rows little is all but sure to gain what it should. The
   * expansion at its end then shows that it did, which spares the search's pass.
   */
  private Optional<Target> afterFullStep(
      double[] position, double[] direction, double value, double expectedGain) {
    if (!(expectedGain < SMALL_GAIN * target.rows())) {
      return Optional.empty();
    }
    double[] moved = position.clone();
    Vectors.addScaled(moved, 1, direction);
    return expand(moved)
        .filter(there -> there.logDensity(moved, scratch) - value > expectedGain / 2);
  }

  /**
   * How far to go along the direction: halved until the density rises, or doubled while it does.
   */
  private double search(double[] position, double[] direction, double value, double expectedGain) {
    double length = 1;
    double reached = along(position, direction, length);
    if (reached - value > 1.2 * expectedGain) {
      for (double further;
          length < 1000 && (further = along(position, direction, 2 * length)) > reached;
          length *= 2) {
        reached = further;
      }
    }
    for (int halving = 0; !(reached > value); halving++) {
      if (halving == MOST_HALVINGS || 2 * expectedGain * length < Math.ulp(value)) {
        return 0;
      }
      length /= 2;
      reached = along(position, direction, length);
    }
    return length;
  }

  private double along(double[] position, double[] direction, double length) {
    double[] moved = position.clone();
    Vectors.addScaled(moved, length, direction);
    return logDensity(moved, scratch);
  }

  /**
   * Minus the Hessian, by central differences of the gradient. Refines {@code steps} for next time.
   */
  private double[][] curvature(Target local, double[] position, double[] steps) {
    double[][] rows = new double[position.length][position.length];
    double[] moved = position.clone();
    for (int i = 0; i < position.length; i++) {
      Cancellation.check();
      double low = position[i] - steps[i];
      double high = position[i] + steps[i];
      moved[i] = low;
      local.logDensity(moved, rows[i]);
      moved[i] = high;
      local.logDensity(moved, scratch);
      moved[i] = position[i];
      for (int j = 0; j < position.length; j++) {
        rows[i][j] = (rows[i][j] - scratch[j]) / (high - low);
      }
      if (rows[i][i] > 0) {
        steps[i] =
            Math.max(
                100 * Math.ulp(position[i]),
                Math.min(DIFFERENCE / Math.sqrt(rows[i][i]), 100 * steps[i]));
      }
    }
    return rows;
  }
}
