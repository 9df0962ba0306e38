package io.puck.stan.runtime;

/** The explicit Runge-Kutta pair of orders 5 and 4 (Dormand and Prince, 1980). */
final class DormandPrince {
  private static final double[] NODES = {1.0 / 5, 3.0 / 10, 4.0 / 5, 8.0 / 9, 1, 1};
  private static final double[][] WEIGHTS = {
    {1.0 / 5},
    {3.0 / 40, 9.0 / 40},
    {44.0 / 45, -56.0 / 15, 32.0 / 9},
    {19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729},
    {9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656},
    {35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84}
  };
  private static final double[] ERRORS = {
    71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40
  };

  /**
   * Stan holds the sensitivities to the tolerances too, and so takes shorter steps than they ask.
   */
  private static final double CAUTION = 10;

  private DormandPrince() {}

  /** Fills {@code next}, and returns the error in units of the tolerance. */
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
    Tensor slopes = m.vector(ERRORS.length * n, state.active).put(0, now, n, n);
    for (int stage = 0; stage < NODES.length; stage++) {
      double[] weights = WEIGHTS[stage];
      for (int i = 0; i < n; i++) {
        double value = now.values[i];
        int slot = state.active ? m.node(now.ids[i], 1) : 0;
        for (int j = 0; j < weights.length; j++) {
          value += step * weights[j] * slopes.values[j * n + i];
          if (state.active) {
            m.edge(slot, slopes.ids[j * n + i], step * weights[j]);
          }
        }
        if (!Double.isFinite(value)) {
          return Double.POSITIVE_INFINITY;
        }
        state.set(i, value, slot);
      }
      slopes.put((stage + 1) * n, Ode.slope(m, site, time + NODES[stage] * step, state), 0, n);
    }
    next.put(0, state, 0, n).put(n, slopes, NODES.length * n, n);
    double worst = 0;
    for (int i = 0; i < n; i++) {
      double error = 0;
      for (int j = 0; j < ERRORS.length; j++) {
        error += step * ERRORS[j] * slopes.values[j * n + i];
      }
      double size = Math.max(Math.abs(now.values[i]), Math.abs(next.values[i]));
      worst = Math.max(worst, CAUTION * Math.abs(error) / (absolute + relative * size));
    }
    return worst;
  }
}
