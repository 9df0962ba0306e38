package io.puck.stan.runtime;

/**
 * Integrates by the double exponential rule (Takahasi and Mori, 1974), halving its step until two
 * sums agree. The gradient is that of the last sum.
 */
public final class Quadrature {
  private static final int FEWEST_HALVINGS = 4;
  private static final int MOST_HALVINGS = 15;

  /** Here the rule's points are about 1e-275 from a limit, or 1e137 from 0. */
  private static final double REACH = 6;

  private Quadrature() {}

  /**
   * The integral between two limits, either of which may be infinite.
   *
   * @param controls the relative and absolute tolerances
   */
  public static Tensor integrate(
      Machine m, int site, boolean active, Tensor lower, Tensor upper, Tensor controls) {
    double a = lower.values[0];
    double b = upper.values[0];
    if (!(a <= b) || (a == b && Double.isInfinite(a))) {
      throw StanError.outside(
          "an integral's lower limit", a, "below its upper, " + Printing.exact(b));
    }
    Tensor total = m.scalar(0, active ? m.slots(1) : 0, active);
    int mark = m.top;
    Tensor state = m.vector(1, false);
    // As in Stan, 0 is made a limit, where an integrand may be singular.
    double split = a < 0 && b > 0 ? 0 : a;
    addPiece(m, site, state, a, split, controls, total);
    addPiece(m, site, state, split, b, controls, total);
    addLimit(m, site, state, lower, -1, total);
    addLimit(m, site, state, upper, 1, total);
    m.top = mark;
    return total;
  }

  private static void addLimit(
      Machine m, int site, Tensor state, Tensor limit, int sign, Tensor total) {
    if (limit.id(0) != 0 && Double.isFinite(limit.values[0])) {
      state.values[0] = 0;
      m.edge(
          total.ids[0], limit.ids[0], sign * m.derivative(site, limit.values[0], state).values[0]);
    }
  }

  /** At most one limit is infinite. */
  private static void addPiece(
      Machine m, int site, Tensor state, double a, double b, Tensor controls, Tensor total) {
    if (a == b) {
      return;
    }
    boolean finite = Double.isFinite(b - a);
    int slot = total.active ? m.slots(1) : 0;
    int mark = m.top;
    double sum = 0;
    double sizes = 0;
    for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
      double step = Math.scalb(1.0, -halvings);
      double before = 2 * step * sum;
      for (double t = halvings == 0 ? -REACH : step - REACH;
          t <= REACH;
          t += halvings == 0 ? 1 : 2 * step) {
        double u = Math.PI / 2 * Math.sinh(t);
        double small = Math.exp(-2 * Math.abs(u));
        double distance = finite ? (b - a) * small / (1 + small) : Math.exp(u);
        double weight = Math.PI / 2 * Math.cosh(t) * distance * (finite ? 2 / (1 + small) : 1);
        boolean fromLower = finite ? t < 0 : Double.isFinite(a);
        double x = fromLower ? a + distance : b - distance;
        state.values[0] = !finite ? Double.NaN : fromLower ? -distance : distance;
        m.mark();
        Tensor f = m.derivative(site, x, state);
        double term = weight * f.values[0];
        // Far out, an integrand may overflow on its way to 0, or its point round to a singular
        // limit.
        boolean counts = term != 0 && (Double.isFinite(term) || Math.abs(t) < REACH / 2);
        m.release(!counts || !total.active);
        if (counts) {
          sum += term;
          sizes += Math.abs(term);
          if (total.active) {
            m.edge(slot, f.id(0), weight);
          }
        }
        m.top = mark;
      }
      if (!Double.isFinite(sum)) {
        throw StanError.outside("an integral", sum, "finite");
      }
      if (halvings >= FEWEST_HALVINGS
          && Math.abs(step * sum - before)
              <= Math.max(controls.values[0] * step * sizes, controls.values[1])) {
        total.values[0] += step * sum;
        if (total.active) {
          m.edge(total.ids[0], slot, step);
        }
        return;
      }
    }
    throw StanError.rejection("an integral did not reach its tolerance.");
  }
}
