package io.puck.sampler;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Target;
import java.util.Arrays;

/** Where a chain begins: over-dispersed, so that R-hat can tell whether it has been forgotten. */
record Start(Space space, Point point) {
  /** In standard deviations of the normal approximation. */
  private static final double DISPERSION = 2;

  private static final int MOST_RETREATS = 100;

  static Start of(Target target, Plan plan, int number, RandomStream random) {
    Point point = new Point(target.dimension());
    if (plan.modes.length == 0) {
      Space space = new Space(StartingPoints.draw(target, random), Metric.unit(target.dimension()));
      space.evaluate(target, point);
      return new Start(space, point);
    }
    Mode mode = plan.modes[(number - 1) % plan.modes.length];
    Space space = mode.space();
    Arrays.setAll(point.position, i -> DISPERSION * random.normal());
    space.evaluate(target, point);
    boolean split = plan.settings().integrator().isSplit();
    for (int retreat = 0; retreat < MOST_RETREATS && !isUsable(point, mode, split); retreat++) {
      Arrays.setAll(point.position, i -> 0.9 * point.position[i]);
      space.evaluate(target, point);
    }
    if (!isUsable(point, mode, split)) {
      Arrays.fill(point.position, 0);
      space.evaluate(target, point);
    }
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

  /**
   * Not up against a wall; nor, for a split, so much likelier than its approximation that it would
   * stick.
   */
  private static boolean isUsable(Point point, Mode mode, boolean split) {
    double normalFall = Vectors.dot(point.position, point.position) / 2;
    double excess = point.logDensity - mode.logDensity() + normalFall;
    return Vectors.isFinite(point.gradient)
        && excess > -(split ? 0.2 * normalFall + 2 : normalFall + 10)
        && (!split || excess < 2);
  }
}
