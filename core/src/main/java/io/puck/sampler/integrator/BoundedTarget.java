package io.puck.sampler.integrator;

import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.model.density.Target;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A target with the transforms of its bounded scalars undone. Such a coordinate lies above 0, or
 * between 0 and 1, and is proportional to the parameter's distance from its bound.
 */
public final class BoundedTarget implements Target {
  private final Target target;
  private final Axis[] axes;
  private final double[] free;

  public BoundedTarget(Target target) {
    this.target = target;
    this.axes = target.axes().toArray(Axis[]::new);
    this.free = new double[axes.length];
  }

  int walls(int coordinate) {
    return axes[coordinate].bounds();
  }

  /**
   * Fills in the transformed coordinates, and returns the log Jacobian; not finite outside the
   * walls.
   */
  private double transform(double[] position) {
    double logJacobian = 0;
    for (int i = 0; i < free.length; i++) {
      double below = walls(i) == 0 ? 0 : Math.log(position[i]);
      double above = walls(i) < 2 ? 0 : Math.log1p(-position[i]);
      free[i] = walls(i) == 0 ? position[i] : below - above;
      logJacobian += below + above;
    }
    return logJacobian;
  }

  @Override
  public double logDensity(double[] position, double[] gradient) {
    double logJacobian = transform(position);
    if (!Double.isFinite(logJacobian)) {
      Arrays.fill(gradient, 0);
      return Double.NEGATIVE_INFINITY;
    }
    double logDensity = target.logDensity(free, gradient);
    for (int i = 0; i < free.length; i++) {
      double y = position[i];
      if (walls(i) > 0) {
        gradient[i] =
            walls(i) == 1 ? (gradient[i] - 1) / y : (gradient[i] - 1 + 2 * y) / (y * (1 - y));
      }
    }
    return logDensity - logJacobian;
  }

  @Override
  public void applyInitialValues(double[] position) {
    target.applyInitialValues(position);
    Arrays.setAll(
        position,
        i ->
            walls(i) == 0
                ? position[i]
                : walls(i) == 1 ? Math.exp(position[i]) : Special.sigmoid(position[i]));
  }

  @Override
  public void outputs(double[] position, double[] outputs) {
    transform(position);
    target.outputs(free, outputs);
  }

  @Override
  public void update(double[] position, double[] state, RandomStream random) {
    transform(position);
    target.update(free, state, random);
  }

  @Override
  public List<Axis> axes() {
    return Arrays.stream(axes).map(axis -> new Axis(0, axis.unit())).toList();
  }

  @Override
  public int dimension() {
    return free.length;
  }

  @Override
  public double[] held() {
    return target.held();
  }

  @Override
  public void hold(double[] state) {
    target.hold(state);
  }

  @Override
  public Optional<String> lastRejection() {
    return target.lastRejection();
  }

  @Override
  public void drawWith(RandomStream random) {
    target.drawWith(random);
  }

  @Override
  public String coordinateName(int coordinate) {
    return target.coordinateName(coordinate);
  }

  @Override
  public List<String> outputNames() {
    return target.outputNames();
  }
}
