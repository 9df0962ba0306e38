package io.puck.sampler;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Target;
import java.util.Arrays;

/** Where a chain begins: over-dispersed, so that R-hat can tell whether it has been forgotten. */
record Start(Space space, Point point, double stepSize) {
  /** In standard deviations of the normal approximation. */
  private static final double DISPERSION = 2;

  private static final int MOST_RETREATS = 100;

  Start(Space space, Point point) {
    this(space, point, 1);
  }

  static Start of(Target target, Plan plan, int number, RandomStream random) {
    if (plan.isWarm()) {
      return warm(target, plan.footings[(number - 1) % plan.footings.length], plan, random);
    }
    Point point = new Point(target.dimension());
    if (target.standardised().isPresent()) {
      Space space = new Space(point.position, Metric.unit(target.dimension()));
      space.evaluate(target, point);
      disperse(target, space, point, point.logDensity, false, random);
      return new Start(space, point);
    }
    if (plan.modes.length == 0) {
      Space space = new Space(StartingPoints.draw(target, random), Metric.unit(target.dimension()));
      space.evaluate(target, point);
      return new Start(space, point);
    }
    Mode mode = plan.modes[(number - 1) % plan.modes.length];
    Space space = mode.space();
    boolean split = plan.settings().integrator().isSplit();
    disperse(target, space, point, mode.logDensity(), split, random);
    Mode main = plan.modes[0];
    if (!split || mode.isNear(main.position())) {
      return new Start(space, point);
    }
    // A splitting integrator is built around one mode, wherever its chain starts.
    Vectors.copy(main.whiten(point.modelPosition), point.position);
    Space shared = main.space();
    shared.passes = space.passes;
    shared.evaluate(target, point);
    return new Start(shared, point);
  }

  /** Earlier chains that converged lie as far apart as the posterior is wide. */
  private static Start warm(Target target, Footing footing, Plan plan, RandomStream random) {
    target.hold(footing.held());
    Point point = new Point(target.dimension());
    double[] position =
        Double.isFinite(target.logDensity(footing.position(), point.gradient))
                && Vectors.isFinite(point.gradient)
            ? footing.position()
            : StartingPoints.draw(target, random);
    // A split turns about the origin.
    boolean split = plan.settings().integrator().isSplit();
    Space space = new Space(split ? point.position : position, footing.metric());
    if (split) {
      Vectors.copy(position, point.position);
    }
    space.evaluate(target, point);
    return new Start(space, point, footing.stepSize());
  }

  private static void disperse(
      Target target, Space space, Point point, double peak, boolean split, RandomStream random) {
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
  private static boolean isUsable(Point point, double peak, boolean split) {
    double normalFall = Vectors.dot(point.position, point.position) / 2;
    double excess = point.logDensity - peak + normalFall;
    return Vectors.isFinite(point.gradient)
        && excess > -(split ? 0.2 * normalFall + 2 : normalFall + 10)
        && (!split || excess < 2);
  }
}
