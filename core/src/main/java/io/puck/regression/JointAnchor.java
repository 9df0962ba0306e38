package io.puck.regression;

import io.puck.math.Vectors;
import io.puck.model.density.Density;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the rows say of all the effects and coefficients together, as a normal likelihood. Vectors
 * are in the order of the layout.
 *
 * @param values the unknowns at which it was taken
 * @param point the effects there, and a 0 for each coefficient, which is measured from its value
 * @param slopes of the log likelihood there
 * @param drift for each threshold, the change in the slopes for each unit of it
 * @param exact for a normal response, the rest of the log likelihood, which then needs no rows
 */
record JointAnchor(
    JointLayout layout,
    double[] values,
    double[] point,
    double[] information,
    double[] slopes,
    double[][] drift,
    @Nullable Residuals exact)
    implements Standardisation {
  private static final double DIFFERENCE = 1e-5;

  /**
   * @param fit minus half the weighted sum of squares, in units of sigma there
   * @param weight of all the rows
   */
  record Residuals(double fit, double weight) implements Serializable {}

  /** One to which the rows have said nothing yet. */
  static JointAnchor at(JointLayout layout, double[] values) {
    double[] zeros = new double[layout.pattern.size()];
    return new JointAnchor(
        layout, values, zeros, new double[layout.pattern.entries()], zeros, new double[0][], null);
  }

  @Override
  public int firstLeading() {
    return layout.specification.linearSize();
  }

  @Override
  public Density density(
      Specification specification, LogLikelihood rows, List<String> effectNames) {
    return new JointDensity(this, rows, effectNames);
  }

  @Override
  public JointAnchor movedTo(
      Specification specification, LogLikelihood rows, double[] coordinates, boolean rough) {
    JointDensity density = new JointDensity(this, rows, List.of());
    if (rough) {
      density.prepare(coordinates);
      System.arraycopy(values, 0, density.inner, 0, firstLeading());
      System.arraycopy(values, 0, density.unknowns, 0, firstLeading());
    } else {
      density.unfold(coordinates);
    }
    double[] inner = density.inner.clone();
    double[] there = gather(inner);
    Arrays.fill(there, specification.effects(), there.length, 0);
    double[] gradient = new double[inner.length];
    rows.at(inner, gradient);
    double[][] drifts = new double[specification.thresholds()][];
    for (int k = 0; k < drifts.length; k++) {
      double[] nearby = inner.clone();
      nearby[firstLeading() + k] += DIFFERENCE;
      double[] moved = new double[inner.length];
      rows.at(nearby, moved);
      Arrays.setAll(moved, i -> (moved[i] - gradient[i]) / DIFFERENCE);
      drifts[k] = Vectors.isFinite(moved) ? gather(moved) : new double[there.length];
    }
    boolean normal = specification.hasNormalResponse();
    // Any other likelihood's true slopes would make a Newton step, which may overshoot.
    return new JointAnchor(
        layout,
        density.unknowns.clone(),
        there,
        rows.information(inner, layout),
        normal ? gather(gradient) : density.priorPull(there),
        drifts,
        normal ? residuals(rows, inner, gradient[specification.noise()]) : null);
  }

  private Residuals residuals(LogLikelihood rows, double[] inner, double bySigma) {
    int noise = layout.specification.noise();
    double[] unit = inner.clone();
    unit[noise] = 1;
    double fit = rows.at(unit, new double[unit.length]) / inner[noise] / inner[noise];
    return new Residuals(fit, -inner[noise] * bySigma - 2 * fit);
  }

  private double[] gather(double[] inner) {
    return Arrays.stream(layout.sources).mapToDouble(source -> inner[source]).toArray();
  }
}
