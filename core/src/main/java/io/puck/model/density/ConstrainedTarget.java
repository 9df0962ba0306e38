package io.puck.model.density;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A {@link Density} moved to unconstrained space, with the Jacobians that this takes. */
public final class ConstrainedTarget implements Target {
  private final Density density;
  private final Constraint[] constraints;
  private final List<String> coordinateNames = new ArrayList<>();
  private final double[] values;
  private final double[] valueGradient;
  private final int[] held;
  private double[][] batch = {};
  private double[] batchJacobians = {};

  public ConstrainedTarget(Density density) {
    this.density = density;
    this.constraints = density.constraints().toArray(Constraint[]::new);
    List<String> names = density.valueNames();
    int size = 0;
    Map<Integer, Double> starts = new TreeMap<>();
    for (Constraint constraint : constraints) {
      if (constraint instanceof Constraint.Held each) {
        starts.put(size, each.start());
      }
      coordinateNames.addAll(names.subList(size, size + constraint.dimension()));
      size += constraint.size();
    }
    this.values = new double[size];
    this.valueGradient = new double[size];
    this.held = starts.keySet().stream().mapToInt(Integer::intValue).toArray();
    starts.forEach((at, start) -> values[at] = start);
  }

  /** A copy of the values at a position. */
  public double[] values(double[] position) {
    constrain(position);
    return values.clone();
  }

  @Override
  public double[] held() {
    return Arrays.stream(held).mapToDouble(at -> values[at]).toArray();
  }

  @Override
  public void hold(double[] state) {
    for (int k = 0; k < held.length; k++) {
      values[held[k]] = state[k];
    }
  }

  @Override
  public void update(double[] position, double[] state, RandomStream random) {
    constrain(position);
    density.update(values, random);
    for (int k = 0; k < held.length; k++) {
      state[k] = values[held[k]];
    }
  }

  @Override
  public int dimension() {
    return coordinateNames.size();
  }

  @Override
  public double logDensity(double[] position, double[] gradient) {
    double logJacobian = constrain(position);
    if (!Vectors.isFinite(values)) {
      Arrays.fill(gradient, 0);
      return Double.NEGATIVE_INFINITY;
    }
    Arrays.fill(valueGradient, 0);
    double logDensity = density.logDensity(values, valueGradient);
    pullBack(position, gradient);
    return logDensity + logJacobian;
  }

  @Override
  public void subsetGradient(double[] position, int subset, int count, double[] gradient) {
    constrain(position);
    if (!Vectors.isFinite(values)) {
      Arrays.fill(gradient, Double.NaN);
      return;
    }
    // The term is taken count times, with the prior and the Jacobian once, and then scaled back.
    Arrays.fill(valueGradient, 0);
    long rows = rows();
    density.logLikelihood(
        values, (int) (rows * subset / count), (int) (rows * (subset + 1) / count), valueGradient);
    Vectors.scale(valueGradient, count);
    density.logPrior(values, valueGradient);
    pullBack(position, gradient);
    Vectors.scale(gradient, 1.0 / count);
  }

  @Override
  public boolean isLogConcave() {
    return density.isLogConcave();
  }

  @Override
  public boolean hasBatches() {
    return density.hasBatches();
  }

  @Override
  public void logDensities(double[][] points, double[] results) {
    if (batch.length != points.length) {
      batch = new double[points.length][values.length];
      batchJacobians = new double[points.length];
    }
    for (int k = 0; k < points.length; k++) {
      batchJacobians[k] = constrain(points[k]);
      Vectors.copy(values, batch[k]);
    }
    density.logDensities(batch, results);
    Vectors.addScaled(results, 1, batchJacobians);
  }

  @Override
  public int rows() {
    return density.rows();
  }

  @Override
  public Optional<Substitute<Target>> expand(double[] point) {
    constrain(point);
    return density.expand(values).map(substitute -> substitute.map(ConstrainedTarget::new));
  }

  @Override
  public Optional<Substitute<Target>> subsample() {
    return density.subsample().map(substitute -> substitute.map(ConstrainedTarget::new));
  }

  @Override
  public boolean isRemote() {
    return density.isRemote();
  }

  /**
   * Where each value has a coordinate to itself, the ball is stretched by their slopes at its
   * centre.
   */
  @Override
  public Optional<Subsampling> subsampling(Ball ball, double exactAbove) {
    if (!Arrays.stream(constraints)
        .allMatch(each -> each.size() == each.dimension() && each.size() <= 1)) {
      return Optional.empty();
    }
    double[] centre = values(ball.centre());
    double[] slopes = new double[centre.length];
    double[] jacobians = new double[centre.length];
    Arrays.fill(valueGradient, 0);
    pullBack(ball.centre(), jacobians);
    Arrays.fill(valueGradient, 1);
    pullBack(ball.centre(), slopes);
    double[][] factor = new double[centre.length][];
    for (int i = 0; i < factor.length; i++) {
      factor[i] = ball.factor()[i].clone();
      Vectors.scale(factor[i], slopes[i] - jacobians[i]);
    }
    return density.subsampling(new Ball(centre, factor, ball.radius()), exactAbove);
  }

  @Override
  public Optional<Remainders> remainders() {
    return density
        .remainders()
        .map(
            byValue ->
                new MappedRemainders(
                    byValue,
                    point -> {
                      constrain(point);
                      return values;
                    },
                    values.length));
  }

  @Override
  public List<Axis> axes() {
    return Arrays.stream(constraints)
        .flatMap(each -> Collections.nCopies(each.dimension(), axis(each)).stream())
        .toList();
  }

  private static Axis axis(Constraint constraint) {
    if (constraint instanceof Constraint.Interval interval) {
      return new Axis(2, interval.upper() - interval.lower());
    }
    if (constraint instanceof Constraint.HalfLine half) {
      return new Axis(1, Math.abs(half.scale()));
    }
    return constraint instanceof Constraint.Affine affine
        ? new Axis(0, affine.scale())
        : Axis.PLAIN;
  }

  @Override
  public String coordinateName(int coordinate) {
    return coordinateNames.get(coordinate);
  }

  @Override
  public List<String> outputNames() {
    return density.outputNames();
  }

  @Override
  public void outputs(double[] position, double[] outputs) {
    constrain(position);
    density.outputs(values, outputs);
  }

  private double constrain(double[] position) {
    double logJacobian = 0;
    int from = 0;
    int to = 0;
    for (Constraint constraint : constraints) {
      logJacobian += constraint.constrain(position, from, values, to);
      from += constraint.dimension();
      to += constraint.size();
    }
    return logJacobian;
  }

  private void pullBack(double[] position, double[] gradient) {
    int from = 0;
    int to = 0;
    for (Constraint constraint : constraints) {
      constraint.pullBack(position, from, values, valueGradient, to, gradient);
      from += constraint.dimension();
      to += constraint.size();
    }
  }
}
