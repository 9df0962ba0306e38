package io.puck.stan.runtime;

/**
 * The implicit, L-stable Radau IIA method of order 5 (Hairer and Wanner, IV.8).
 *
 * <p>The stages are solved off the tape. One last Newton step with the exact Jacobian goes on it,
 * which by the implicit function theorem carries their exact derivatives.
 */
final class Radau {
  private static final int STAGES = 3;
  private static final int MOST_ITERATIONS = 10;
  private static final double CONVERGED = 1e-3;
  private static final double ROOT = Math.sqrt(6);
  private static final double[] NODES = {(4 - ROOT) / 10, (4 + ROOT) / 10, 1};
  private static final double[][] WEIGHTS = {
    {(88 - 7 * ROOT) / 360, (296 - 169 * ROOT) / 1800, (-2 + 3 * ROOT) / 225},
    {(296 + 169 * ROOT) / 1800, (88 + 7 * ROOT) / 360, (-2 - 3 * ROOT) / 225},
    {(16 - ROOT) / 36, (16 + ROOT) / 36, 1.0 / 9}
  };
  private static final double[] ERRORS = {(-13 - 7 * ROOT) / 3, (-13 + 7 * ROOT) / 3, -1.0 / 3};

  /** The real eigenvalue of the inverse of the weights. */
  private static final double GAMMA = 3 + Math.cbrt(9) - Math.cbrt(3);

  private Radau() {}

  /** Fills {@code next} if the step is good, and returns the error in units of the tolerance. */
  static double step(
      Machine m,
      int site,
      double time,
      double step,
      Tensor now,
      Tensor next,
      Tensor state,
      double relative,
      double absolute) {
    int n = state.size;
    // The error estimate is only of order 3, so its tolerance is loosened as in RADAU5.
    double looser = Math.max(1, 0.1 / Math.cbrt(relative));
    Tensor scales = m.vector(n, false);
    Tensor stages = m.vector(STAGES * n, false);
    for (int i = 0; i < STAGES * n; i++) {
      stages.values[i] = now.values[i % n];
      scales.values[i % n] = looser * (absolute + relative * Math.abs(stages.values[i]));
    }
    Tensor jacobian = jacobian(m, site, time, state.put(0, stages, 0, n));
    Tensor system = m.algebra.identity(STAGES * n);
    for (int stage = 0; stage < STAGES; stage++) {
      subtract(system, stage, step, jacobian);
    }
    Tensor pivots = m.algebra.factorise(system);
    double change = Double.POSITIVE_INFINITY;
    for (int iteration = 0; change > CONVERGED; iteration++) {
      int scratch = m.top;
      m.mark();
      Tensor update =
          m.algebra.solve(system, pivots, residual(m, site, time, step, now, stages, state));
      m.release(true);
      double before = change;
      change = largest(update, scales);
      if (iteration == MOST_ITERATIONS || !(change < before)) {
        return Double.POSITIVE_INFINITY;
      }
      m.algebra.addScaled(stages.values, 0, 1, update.values, 0, stages.size);
      m.top = scratch;
    }
    double error = error(m, step, now, stages, jacobian, scales);
    if (error <= 1) {
      finish(m, site, time, step, now, stages, state);
      next.put(0, state, 0, n).put(n, Ode.slope(m, site, time + step, state), 0, n);
    }
    return error;
  }

  private static double error(
      Machine m, double step, Tensor now, Tensor stages, Tensor jacobian, Tensor scales) {
    int n = scales.size;
    Tensor error = m.vector(n, false).put(0, now, n, n);
    for (int i = 0; i < n; i++) {
      for (int stage = 0; stage < STAGES; stage++) {
        error.values[i] += ERRORS[stage] * (stages.values[stage * n + i] - now.values[i]) / step;
      }
      jacobian.values[i * (n + 1)] -= GAMMA / step;
    }
    return largest(m.algebra.solve(jacobian, error), scales);
  }

  /** Leaves the end of the step in {@code state}. */
  private static void finish(
      Machine m, int site, double time, double step, Tensor now, Tensor stages, Tensor state) {
    int n = state.size;
    Tensor system = m.algebra.identity(STAGES * n);
    for (int stage = 0; stage < STAGES; stage++) {
      state.put(0, stages, stage * n, n);
      subtract(system, stage, step, jacobian(m, site, time + NODES[stage] * step, state));
    }
    Tensor update = Matrices.solve(m, system, residual(m, site, time, step, now, stages, state));
    for (int i = 0; i < n; i++) {
      int last = (STAGES - 1) * n + i;
      state.set(i, stages.values[last] + update.values[last], update.ids[last]);
    }
  }

  /** What the stage equations lack, with the stages held constant. */
  private static Tensor residual(
      Machine m, int site, double time, double step, Tensor now, Tensor stages, Tensor state) {
    int n = state.size;
    Tensor residual = m.vector(STAGES * n, true);
    for (int i = 0; i < residual.size; i++) {
      residual.set(i, now.values[i % n] - stages.values[i], m.node(now.ids[i % n], 1));
    }
    for (int stage = 0; stage < STAGES; stage++) {
      Tensor slope =
          Ode.slope(m, site, time + NODES[stage] * step, state.put(0, stages, stage * n, n));
      for (int i = 0; i < residual.size; i++) {
        double weight = step * WEIGHTS[i / n][stage];
        residual.values[i] += weight * slope.values[i % n];
        m.edge(residual.ids[i], slope.id(i % n), weight);
      }
    }
    return residual;
  }

  private static Tensor jacobian(Machine m, int site, double time, Tensor state) {
    Tensor jacobian = m.matrix(state.size, state.size, false);
    m.mark();
    m.number(state);
    m.jacobian(m, Ode.slope(m, site, time, state), state, jacobian);
    m.release(true);
    return jacobian;
  }

  /** Subtracts one stage's part from the Jacobian of the stage equations. */
  private static void subtract(Tensor system, int stage, double step, Tensor jacobian) {
    int n = jacobian.rows;
    for (int j = 0; j < n; j++) {
      for (int i = 0; i < system.rows; i++) {
        system.values[i + (stage * n + j) * system.rows] -=
            step * WEIGHTS[i / n][stage] * jacobian.values[i % n + j * n];
      }
    }
  }

  private static double largest(Tensor x, Tensor scales) {
    double largest = 0;
    for (int i = 0; i < x.size; i++) {
      largest = Math.max(largest, Math.abs(x.values[i]) / scales.values[i % scales.size]);
    }
    return largest;
  }
}
