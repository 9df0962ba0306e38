package io.puck.regression;

import io.puck.regression.effects.Effects;
import java.util.Arrays;

/**
 * The rows' log likelihood, with the group effects' log prior. It takes the unknowns, and then a
 * coordinate for each effect.
 */
final class GroupLikelihood implements LogLikelihood {
  final Effects[] terms;

  /** The fixed values and then the effects, as of the last evaluation. */
  final double[] inner;

  private final LogLikelihood rows;
  private final Anchor anchor;
  private final int fixed;
  private final int unknowns;
  private final double[] innerSlopes;
  private final double[] shifts;
  private final double[] shiftSlopes;
  private double strength;

  GroupLikelihood(LogLikelihood rows, Specification specification, Anchor anchor) {
    this.rows = rows;
    this.anchor = anchor;
    this.fixed = specification.fixedSize();
    this.unknowns = specification.unknowns().size();
    this.terms = new Effects[anchor.layouts().size()];
    Arrays.setAll(terms, t -> Effects.of(anchor.layouts().get(t), anchor.evidence().get(t)));
    this.inner = new double[fixed + anchor.effects()];
    this.innerSlopes = new double[inner.length];
    this.shifts = new double[anchor.drifting().length];
    this.shiftSlopes = new double[shifts.length];
  }

  /** Fills {@link #inner}, and returns the effects' log prior plus the log Jacobian. */
  double expandEffects(double[] values) {
    System.arraycopy(values, 0, inner, 0, fixed);
    for (int k = 0; k < shifts.length; k++) {
      shifts[k] = values[anchor.drifting()[k]] - anchor.values()[anchor.drifting()[k]];
    }
    double ratio =
        anchor.noise() < 0 ? 1 : anchor.values()[anchor.noise()] / values[anchor.noise()];
    strength = ratio * ratio;
    double logDensity = 0;
    for (Effects term : terms) {
      term.prepare(values, shifts, strength);
      logDensity +=
          term.expand(values, unknowns + term.layout.first(), inner, fixed + term.layout.first());
    }
    return logDensity;
  }

  @Override
  public double at(double[] values, double[] gradient) {

    double logDensity = expandEffects(values);
    Arrays.fill(innerSlopes, 0);
    Arrays.fill(shiftSlopes, 0);
    logDensity += rows.at(inner, innerSlopes);
    for (Effects term : terms) {
      term.reverse(
          innerSlopes, fixed + term.layout.first(), gradient, unknowns + term.layout.first());
      logDensity += term.finish(values, gradient, shiftSlopes);
      if (anchor.noise() >= 0) {
        gradient[anchor.noise()] -= 2 * term.strengthSlope * strength / values[anchor.noise()];
      }
    }
    for (int k = 0; k < fixed; k++) {
      gradient[k] += innerSlopes[k];
    }
    for (int k = 0; k < shifts.length; k++) {
      gradient[anchor.drifting()[k]] += shiftSlopes[k];
    }
    return logDensity;
  }

  @Override
  public int effects() {
    return inner.length - fixed;
  }

  @Override
  public void report(double[] values) {
    expandEffects(values);
    System.arraycopy(inner, fixed, values, unknowns, effects());
    for (Effects term : terms) {
      term.covariance.report(values);
      term.layout.uncentre(values, unknowns);
    }
    rows.report(values);
  }
}
