package io.puck.sampler.planning;

import io.puck.math.Cancellation;
import io.puck.math.Dense;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.sampler.transition.Funnel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finds the {@link Funnel}s of a target from its gradients alone. A normal layer with a log scale v
 * adds -e^(-2 power v) (A q - c) to the gradient, and nothing else changes with v in that way. So
 * the change from shifting v gives A and c, and the subspace A q = c.
 */
final class FunnelSearch {
  private static final double[] POWERS = {1, 0.5, -0.5, -1};
  private static final int MOST_COORDINATES = 5000;
  private static final int MOST_MEMBERS = 1000;
  private static final int MOST_FUNNELS = 16;
  private static final double ROUNDING = 1e-6;
  private static final double DIFFERENCE = 1e-3;

  /**
   * A move is kept if the density curves along it by less than this share of the scale's own curve.
   */
  private static final double GENTLER = 0.7;

  private final Target target;
  private final List<double[]> points;
  private final double[] start;
  double passes;

  /**
   * @param points where the chains ended
   */
  FunnelSearch(Target target, List<double[]> points) {
    this.target = target;
    this.points = points;
    this.start = points.get(0);
  }

  List<Funnel> run() {
    List<Funnel> funnels = new ArrayList<>();
    double[] gradient = gradient(start, 0, 0);
    for (int scale = 0, tried = 0;
        start.length <= MOST_COORDINATES
            && scale < start.length
            && tried < 2 * MOST_FUNNELS
            && funnels.size() < MOST_FUNNELS;
        scale++) {
      double[] below = gradient(start, scale, -1);
      double[] above = gradient(start, scale, 1);
      for (double power : POWERS) {
        int[] members = members(scale, power, below, gradient, above);
        if (members.length > 0 && members.length <= MOST_MEMBERS) {
          tried++;
          funnel(scale, power, members).filter(this::helps).ifPresent(funnels::add);
        }
      }
    }
    return funnels;
  }

  /** The coordinates whose slopes change with the scale as that power would have them. */
  private static int[] members(
      int scale, double power, double[] below, double[] at, double[] above) {
    return IntStream.range(0, at.length)
        .filter(
            i -> {
              double change = below[i] - at[i];
              return i != scale
                  && Math.abs(change) > ROUNDING * Math.abs(at[i])
                  && Math.abs(change - Math.exp(2 * power) * (at[i] - above[i]))
                      < ROUNDING * Math.abs(change);
            })
        .toArray();
  }

  private Optional<Funnel> funnel(int scale, double power, int[] members) {
    double[] pull = pull(start, scale, power, members);
    double[][] precision = new double[members.length][];
    for (int j = 0; j < members.length; j++) {
      double[] nearby = start.clone();
      double step = DIFFERENCE * (1 + Math.abs(nearby[members[j]]));
      nearby[members[j]] += step;
      double[] there = pull(nearby, scale, power, members);
      precision[j] =
          IntStream.range(0, members.length)
              .mapToDouble(i -> (pull[i] - there[i]) / step)
              .toArray();
    }
    if (!Arrays.stream(precision).allMatch(Vectors::isFinite)) {
      return Optional.empty();
    }
    Dense.Eigen eigen = Dense.eigen(precision);
    double largest = Arrays.stream(eigen.values()).map(Math::abs).max().orElseThrow();
    int[] kept =
        IntStream.range(0, members.length)
            .filter(j -> eigen.values()[j] > ROUNDING * largest)
            .toArray();
    double[] own = Arrays.stream(members).mapToDouble(i -> start[i]).toArray();
    return Optional.of(
        new Funnel(
            scale,
            power,
            members,
            Arrays.stream(kept).mapToObj(j -> eigen.vectors()[j]).toArray(double[][]::new),
            Arrays.stream(kept)
                .mapToDouble(
                    j ->
                        Vectors.dot(eigen.vectors()[j], own)
                            + Vectors.dot(eigen.vectors()[j], pull) / eigen.values()[j])
                .toArray()));
  }

  /** A positive multiple of c - A q. */
  private double[] pull(double[] position, int scale, double power, int[] members) {
    double[] narrower = gradient(position, scale, -Math.signum(power));
    double[] gradient = gradient(position, scale, 0);
    return Arrays.stream(members).mapToDouble(i -> narrower[i] - gradient[i]).toArray();
  }

  private boolean helps(Funnel funnel) {
    double[] residuals = new double[start.length];
    double along = 0;
    double alone = 0;
    for (double[] point : points) {
      alone += curve(funnel, point, new double[start.length]);
      funnel.residuals(point, residuals);
      along += curve(funnel, point, residuals);
    }
    return along < GENTLER * alone;
  }

  /**
   * The size of the second difference of the log density. The Jacobian is linear, and adds nothing.
   */
  private double curve(Funnel funnel, double[] point, double[] residuals) {
    double[] moved = new double[point.length];
    double sum = 0;
    for (int side = -1; side <= 1; side++) {
      funnel.move(point, residuals, side * 0.25, moved);
      sum += (side == 0 ? -2 : 1) * evaluate(moved, new double[point.length]);
    }
    return Math.abs(sum);
  }

  private double[] gradient(double[] position, int coordinate, double shift) {
    double[] moved = position.clone();
    moved[coordinate] += shift;
    double[] gradient = new double[moved.length];
    if (!Double.isFinite(evaluate(moved, gradient))) {
      Arrays.fill(gradient, Double.NaN);
    }
    return gradient;
  }

  private double evaluate(double[] position, double[] gradient) {
    Cancellation.check();
    passes++;
    return target.logDensity(position, gradient);
  }
}
