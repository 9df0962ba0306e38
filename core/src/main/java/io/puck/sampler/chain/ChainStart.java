package io.puck.sampler.chain;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Target;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.mode.Mode;
import java.util.Arrays;

/** Where a chain begins: over-dispersed, so that R-hat can tell whether it has been forgotten. */
public record ChainStart(WhitenedSpace space, PhasePoint point, double stepSize) {
  /** In standard deviations of the normal approximation. */
  private static final double DISPERSION = 2;

  private static final int MOST_RETREATS = 100;

  ChainStart(WhitenedSpace space, PhasePoint point) {
    this(space, point, 1);
  }

  public static ChainStart of(Target target, Plan plan, int number, RandomStream random) {
    if (plan.chainEnds.length > 0) {
      return warm(target, plan.chainEnds[(number - 1) % plan.chainEnds.length], plan, random);
    }
    PhasePoint point = new PhasePoint(target.dimension());
    if (target.standardised().isPresent()) {
      return standardised(
          target,
          plan.modes.length == 0
              ? new double[0]
              : plan.modes[(number - 1) % plan.modes.length].position(),
          random);
    }
    if (plan.modes.length == 0) {
      WhitenedSpace space =
          new WhitenedSpace(StartingPoints.draw(target, random), Metric.unit(target.dimension()));
      space.evaluate(target, point);
      return new ChainStart(space, point);
    }
    Mode mode = plan.modes[(number - 1) % plan.modes.length];
    WhitenedSpace space = mode.space();
    boolean split = plan.settings().integrator().isSplit();
    disperse(target, space, point, mode.logDensity(), split, random);
    Mode main = plan.modes[0];
    if (!split || mode.isNear(main.position())) {
      return new ChainStart(space, point);
    }
    // A splitting integrator is built around one mode, wherever its chain starts.
    Vectors.copy(main.whiten(point.modelPosition), point.position);
    WhitenedSpace shared = main.space();
    shared.passes = space.passes;
    shared.evaluate(target, point);
    return new ChainStart(shared, point);
  }

  /** Around the point whose leading coordinates these are. A split turns about the origin. */
  private static ChainStart standardised(Target target, double[] leading, RandomStream random) {
    int dimension = target.dimension();
    PhasePoint point = new PhasePoint(dimension);
    WhitenedSpace space =
        new WhitenedSpace(Arrays.copyOf(leading, dimension), Metric.unit(dimension));
    space.evaluate(target, point);
    disperse(target, space, point, point.logDensity, false, random);
    Vectors.copy(point.modelPosition, point.position);
    Arrays.fill(space.centre, 0);
    return new ChainStart(space, point);
  }

  /** Earlier chains that converged lie as far apart as the posterior is wide. */
  private static ChainStart warm(Target target, ChainEnd end, Plan plan, RandomStream random) {
    target.hold(end.held());
    PhasePoint point = new PhasePoint(target.dimension());
    double[] position =
        Double.isFinite(target.logDensity(end.position(), point.gradient))
                && Vectors.isFinite(point.gradient)
            ? end.position()
            : StartingPoints.draw(target, random);
    // A split turns about the origin.
    boolean split = plan.settings().integrator().isSplit();
    WhitenedSpace space = new WhitenedSpace(split ? point.position : position, end.metric());
    if (split) {
      Vectors.copy(position, point.position);
    }
    space.evaluate(target, point);
    return new ChainStart(space, point, end.stepSize());
  }

  private static void disperse(
      Target target,
      WhitenedSpace space,
      PhasePoint point,
      double peak,
      boolean split,
      RandomStream random) {
    Arrays.setAll(point.position, i -> DISPERSION * random.normal());
    space.evaluate(target, point);
    for (int retreat = 0; retreat < MOST_RETREATS && !isUsable(point, peak, split); retreat++) {
      Vectors.scale(point.position, 0.9);
      space.evaluate(target, point);
    }
    if (!isUsable(point, peak, split)) {
      Arrays.fill(point.position, 0);
      space.evaluate(target, point);
    }
  }

  /**
   * Not up against a wall; nor, for a split, so much likelier than its approximation that it would
   * stick.
   */
  private static boolean isUsable(PhasePoint point, double peak, boolean split) {
    double normalFall = Vectors.dot(point.position, point.position) / 2;
    double excess = point.logDensity - peak + normalFall;
    return Vectors.isFinite(point.gradient)
        && excess > -(split ? 0.2 * normalFall + 2 : normalFall + 10)
        && (!split || excess < 2);
  }
}
