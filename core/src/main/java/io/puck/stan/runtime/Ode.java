package io.puck.stan.runtime;

import java.util.Arrays;

/**
 * Solves ordinary differential equations with adaptive steps.
 *
 * <p>The accepted steps go on the tape, so the sensitivities are those of the numerical solution,
 * and cost the same however many parameters there are.
 */
public final class Ode {
  private static final double SAFETY = 0.9;

  /**
   * The tape is condensed after each so many steps, so that a stiff equation cannot fill the heap.
   */
  private static final int MOST_RECORDED_STEPS = 5000;

  private Ode() {}

  /**
   * The state at each of the times. Only {@code active} leaves anything on the tape.
   *
   * @param controls the relative and absolute tolerances, and the most steps between two times
   */
  public static Tensor solve(
      boolean stiff,
      Machine m,
      int site,
      boolean active,
      Tensor initial,
      Tensor start,
      Tensor times,
      Tensor controls) {
    double relative = controls.values[0];
    double absolute = controls.values[1];
    int mostSteps = (int) controls.values[2];
    check(initial, start, times, relative, absolute, mostSteps);

    int n = initial.size;
    Tensor result = m.take().dim(times.size).dim(n).allocate(initial.kind, active);
    int mark = m.top;
    m.mark();
    // Each of these holds a state, and then the slope there.
    Tensor now = m.vector(2 * n, true).put(0, initial, 0, n);
    Tensor next = m.vector(2 * n, true);
    // The stiff solver needs the Jacobian, so its function is always differentiated.
    Tensor state = m.copy(initial, active || stiff);
    double time = start.values[0];
    now.put(n, slope(m, site, time, state), 0, n);
    if (start.active) {
      for (int i = 0; i < n; i++) {
        now.ids[i] = m.node(now.ids[i], 1, start.ids[0], -now.values[n + i]);
      }
      now.put(n, slope(m, site, time, state.put(0, now, 0, n)), 0, n);
    }
    double step = firstStep(now, n, relative, absolute);
    long accepted = 0;
    for (int k = 0; k < times.size; k++) {
      m.mark();
      for (int count = 0; time < times.values[k]; count++) {
        step = rounded(step);
        boolean lands = time + 1.01 * step >= times.values[k];
        double tried = lands ? times.values[k] - time : step;
        if (count >= mostSteps || time + tried == time) {
          throw StanError.rejection(
              "the ODE solver did not reach time "
                  + Printing.exact(times.values[k])
                  + " within "
                  + mostSteps
                  + " steps.");
        }
        m.odeSteps.takeStep();
        int scratch = m.top;
        m.mark();
        double error =
            stiff
                ? Radau.step(m, site, time, tried, now, next, state, relative, absolute)
                : DormandPrince.step(m, site, time, tried, now, next, state, relative, absolute);
        m.release(!(error <= 1 && active));
        m.top = scratch;
        double factor = Math.min(5, SAFETY * Math.pow(error, stiff ? -0.25 : -0.2));
        if (error <= 1) {
          now.put(0, next, 0, 2 * n);
          if (!active) {
            Arrays.fill(now.ids, 0);
          } else if (++accepted % MOST_RECORDED_STEPS == 0) {
            m.condense(m, now);
          }
          time = lands ? times.values[k] : time + tried;
          step = lands ? Math.max(step, tried * factor) : tried * factor;
        } else {
          step = tried * (factor > 0.2 ? factor : 0.2);
        }
      }
      if (accepted > MOST_RECORDED_STEPS) {
        m.condense(m, now);
      }
      m.release(false);
      result.put(k * n, now, 0, n);
      for (int i = 0; times.active && i < n; i++) {
        result.ids[k * n + i] = m.node(now.ids[i], 1, times.ids[k], now.values[n + i]);
      }
    }
    m.release(!active);
    m.top = mark;
    return result;
  }

  /**
   * Cuts a step to three significant bits. A small change in the parameters then leaves the steps
   * as they were, so that the tape holds the exact derivative of what is computed.
   */
  private static double rounded(double step) {
    return Double.longBitsToDouble(Double.doubleToLongBits(step) & (-1L << 50));
  }

  static Tensor slope(Machine m, int site, double time, Tensor state) {
    Tensor slope = m.derivative(site, time, state);
    state.requireSize("an ODE's state and its derivative", slope);
    return slope;
  }

  /**
   * A hundredth of the time in which the state would change by its own size (Hairer et al., II.4).
   */
  private static double firstStep(Tensor now, int n, double relative, double absolute) {
    double size = 0;
    double speed = 0;
    for (int i = 0; i < n; i++) {
      double scale = absolute + relative * Math.abs(now.values[i]);
      size = Math.max(size, Math.abs(now.values[i]) / scale);
      speed = Math.max(speed, Math.abs(now.values[n + i]) / scale);
    }
    if (!Double.isFinite(speed)) {
      throw StanError.outside("an ODE's first derivative", speed, "finite");
    }
    return size < 1e-5 || speed < 1e-5 ? 1e-6 : 0.01 * size / speed;
  }

  private static void check(
      Tensor initial, Tensor start, Tensor times, double relative, double absolute, int mostSteps) {
    if (initial.size == 0 || times.size == 0) {
      throw StanError.fatal("an ODE needs at least one state and one time.");
    }
    if (!(relative > 0 && absolute > 0 && mostSteps > 0)) {
      throw StanError.fatal("an ODE solver's tolerances and number of steps must be positive.");
    }
    for (int i = 0; i < initial.size; i++) {
      if (!Double.isFinite(initial.values[i])) {
        throw StanError.outside("an ODE's initial state", initial.values[i], "finite");
      }
    }
    for (int k = 0; k < times.size; k++) {
      double time = times.values[k];
      if (!Double.isFinite(time - start.values[0])
          || (k == 0 ? time <= start.values[0] : time < times.values[k - 1])) {
        throw StanError.outside(
            "an ODE's time " + (k + 1), time, "finite, in order, and after the initial time");
      }
    }
  }
}
