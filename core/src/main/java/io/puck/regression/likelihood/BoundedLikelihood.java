package io.puck.regression.likelihood;

import io.puck.math.Kernel;

/**
 * A likelihood whose third derivatives are bounded, so that the error of its second-order expansion
 * is too. It has one linear predictor, and at most one auxiliary.
 */
public interface BoundedLikelihood extends Likelihood {
  /** Fills the second derivatives for a whole block. Any that it lacks are left as they were. */
  void secondDerivatives(double[] y, double[] trials, double[] eta, Hessian hessian);

  /**
   * Bounds the remainder of each row's expansion, while its linear predictor moves by at most its
   * {@code reach} and the auxiliary by at most its own. Within a fraction f of both reaches, f^3
   * times the bound holds.
   */
  void remainderBounds(
      double[] y,
      double[] trials,
      double[] eta,
      double[] reach,
      double auxiliaryReach,
      double[] bounds);

  /**
   * Each row's second derivatives: by the linear predictor twice, by it and the auxiliary, and by
   * the auxiliary twice.
   */
  record Hessian(double[] predictor, double[] mixed, double[] auxiliary) {
    public Hessian() {
      this(new double[Kernel.ROWS], new double[Kernel.ROWS], new double[Kernel.ROWS]);
    }
  }
}
