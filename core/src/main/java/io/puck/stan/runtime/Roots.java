package io.puck.stan.runtime;

import java.util.Arrays;

/**
 * Solves algebraic equations by Newton's method, damped as Levenberg and Marquardt's where that
 * stalls. The sensitivities come from the implicit function theorem.
 */
public final class Roots {
  private static final int MOST_HALVINGS = 10;
  private static final double LEAST_DAMPING = 1e-6;
  private static final double MOST_DAMPING = 1e12;
  private static final double CLOSE = 1e-13;

  private Roots() {}

  /**
   * A root near the guess.
   *
   * @param controls a relative tolerance, which is always bettered; one for the function; and the
   *     most steps
   */
  public static Tensor find(Machine m, int site, boolean active, Tensor guess, Tensor controls) {
    if (!(controls.values[0] >= 0 && controls.values[1] >= 0 && controls.values[2] > 0)) {
      throw StanError.fatal(
          "an algebraic solver's tolerances cannot be negative, and its number of steps must be"
              + " positive.");
    }
    int n = guess.size;
    Tensor root = m.vector(n, active).fill(0);
    int mark = m.top;
    Tensor state = m.vector(n, true).fill(0);
    Tensor residual = m.vector(n, false);
    Tensor jacobian = m.matrix(n, n, false);
    System.arraycopy(guess.values, 0, root.values, 0, n);
    double size = linearise(m, site, root, state, residual, jacobian);
    for (int step = 0;
        size > 0
            && step < controls.values[2]
            && advance(m, site, root, state, residual, jacobian, size);
        step++) {
      size = linearise(m, site, root, state, residual, jacobian);
    }
    size = linearise(m, site, root, state, residual, jacobian);
    if (!(size <= controls.values[1])) {
      throw StanError.outside(
          "the length of the function at the algebraic solver's best point",
          size,
          "at most " + Printing.exact(controls.values[1]));
    }
    if (active) {
      Arrays.fill(state.ids, 0, n, 0);
      Tensor moved = m.derivative(site, 0, state);
      Tensor inverse = m.algebra.solve(jacobian, m.algebra.identity(n));
      m.number(root);
      for (int j = 0; j < n; j++) {
        for (int i = 0; i < n; i++) {
          m.edge(root.ids[i], moved.id(j), -inverse.values[i + j * n]);
        }
      }
    }
    m.top = mark;
    return root;
  }

  /** Fills the residual and the Jacobian at a point, and returns the length of the first. */
  private static double linearise(
      Machine m, int site, Tensor point, Tensor state, Tensor residual, Tensor jacobian) {
    int mark = m.top;
    System.arraycopy(point.values, 0, state.values, 0, point.size);
    m.mark();
    m.number(state);
    Tensor value = m.derivative(site, 0, state);
    state.requireSize("an algebraic system's unknowns and equations", value);
    residual.put(0, value, 0, value.size);
    m.jacobian(m, value, state, jacobian);
    m.release(true);
    m.top = mark;
    return length(m, residual);
  }

  private static double length(Machine m, Tensor x) {
    return Math.sqrt(m.algebra.dot(x.values, 0, x.values, 0, x.size));
  }

  /** Moves to a point with a shorter residual, and says whether there may be more to gain. */
  private static boolean advance(
      Machine m,
      int site,
      Tensor point,
      Tensor state,
      Tensor residual,
      Tensor jacobian,
      double size) {
    int mark = m.top;
    Tensor step = m.algebra.solve(m.copy(jacobian, false), m.copy(residual, false));
    boolean close = true;
    for (int i = 0; i < step.size; i++) {
      close &= Math.abs(step.values[i]) <= CLOSE * Math.abs(point.values[i]);
    }
    boolean moved = false;
    for (int halvings = 0; !moved && halvings <= (close ? 0 : MOST_HALVINGS); halvings++) {
      moved = tryStep(m, site, point, state, step, Math.scalb(1.0, -halvings), size);
    }
    for (double damping = LEAST_DAMPING;
        !moved && !close && damping < MOST_DAMPING;
        damping *= 10) {
      m.top = mark;
      Tensor normal = m.algebra.innerProduct(jacobian, jacobian);
      double scale = m.algebra.dot(jacobian.values, 0, jacobian.values, 0, jacobian.size);
      for (int i = 0; i < point.size; i++) {
        normal.values[i * (point.size + 1)] += damping * scale;
      }
      moved =
          tryStep(
              m,
              site,
              point,
              state,
              m.algebra.solve(normal, m.algebra.innerProduct(jacobian, residual)),
              1,
              size);
    }
    m.top = mark;
    return moved && !close;
  }

  private static boolean tryStep(
      Machine m, int site, Tensor point, Tensor state, Tensor step, double share, double size) {
    int mark = m.top;
    for (int i = 0; i < point.size; i++) {
      state.set(i, point.values[i] - share * step.values[i], 0);
    }
    if (!Double.isFinite(length(m, state))) {
      return false;
    }
    m.mark();
    boolean better = length(m, m.derivative(site, 0, state)) < size;
    m.release(true);
    m.top = mark;
    if (better) {
      System.arraycopy(state.values, 0, point.values, 0, point.size);
    }
    return better;
  }
}
