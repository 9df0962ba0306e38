package io.puck.sampler.transition;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import java.util.Arrays;

/**
 * Before each transition, draws the scale of each {@link Funnel} as the non-centred model would (Yu
 * and Meng, 2011). A trajectory changes a scale by little, since that takes a large change in
 * energy. Each draw is a slice sampler's (Neal, 2003) along a group of moves, and so keeps the
 * target whether or not the funnel is real (Liu and Sabatti, 2000).
 */
public final class Interweaving implements Transition {
  private static final double WIDTH = 2;
  private static final int MOST_WIDTHS = 10;

  /** Only rounding could shrink a slice this often, and the point then stays. */
  private static final int MOST_SHRINKS = 60;

  private final Transition inner;
  private final Funnel[] funnels;
  private final Target target;
  private final WhitenedSpace space;
  private final double[] residuals;
  private final double[] moved;
  private final double[] gradient;

  public Interweaving(Transition inner, Funnel[] funnels, Target target, WhitenedSpace space) {
    this.inner = inner;
    this.funnels = funnels;
    this.target = target;
    this.space = space;
    this.residuals = new double[target.dimension()];
    this.moved = new double[target.dimension()];
    this.gradient = new double[target.dimension()];
  }

  @Override
  public void apply(PhasePoint point, double stepSize, RandomStream random, Outcome outcome) {
    for (Funnel funnel : funnels) {
      slide(funnel, point, random);
    }
    inner.apply(point, stepSize, random, outcome);
  }

  private void slide(Funnel funnel, PhasePoint point, RandomStream random) {
    funnel.residuals(point.modelPosition, residuals);
    double level = point.logDensity + Math.log1p(-random.uniform());
    double width = WIDTH / Math.abs(funnel.power());
    double low = -width * random.uniform();
    double high = low + width;
    int left = random.below(MOST_WIDTHS);
    for (int right = MOST_WIDTHS - 1 - left;
        right > 0 && isInside(funnel, point, high, level);
        right--) {
      high += width;
    }
    for (; left > 0 && isInside(funnel, point, low, level); left--) {
      low -= width;
    }
    for (int shrinks = 0; shrinks < MOST_SHRINKS; shrinks++) {
      double shift = random.uniform(low, high);
      if (isInside(funnel, point, shift, level)) {
        Vectors.copy(moved, space.centre);
        Arrays.fill(point.position, 0);
        space.evaluate(target, point);
        return;
      }
      low = shift < 0 ? shift : low;
      high = shift < 0 ? high : shift;
    }
  }

  private boolean isInside(Funnel funnel, PhasePoint point, double shift, double level) {
    double logJacobian = funnel.move(point.modelPosition, residuals, shift, moved);
    space.passes++;
    double logDensity = target.logDensity(moved, gradient);
    return logDensity + logJacobian > level
        && Double.isFinite(logDensity)
        && Vectors.isFinite(gradient);
  }
}
