package io.puck.stan.runtime;

import io.puck.stan.syntax.TypeName;
import io.puck.stan.trace.Op;
import io.puck.stan.trace.Real;
import io.puck.stan.trace.Trace;
import io.puck.stan.trace.Untraceable;
import java.util.Arrays;

/**
 * The parts of the runtime that a trace spells out element by element, so that rows share loops.
 */
public final class Unrolled {
  /**
   * A product of data and a vector is a call if it has more terms, so that the data are not copied.
   */
  private static final int MOST_TERMS = Trace.LONGEST / 8;

  /** Any other product is a call if its inner size and its terms are both more than these. */
  private static final int THIN = 3;

  private static final int FEW_TERMS = 200;

  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private Unrolled() {}

  /** As {@link Parameters#bounded}. */
  public static Tensor bounded(Tracer m, int index, Tensor lower, Tensor upper) {
    Tensor x = Parameters.unbounded(m, index);
    Trace trace = m.trace;
    for (int i = 0; i < x.size; i++) {
      Real free = Tracer.element(x, i);
      Real low = nth(lower, i);
      Real high = nth(upper, i);

      if (Double.isFinite(low.value()) && Double.isFinite(high.value())) {
        Real width = trace.minus(high, low);
        set(x, i, trace.plus(low, trace.times(width, trace.apply(Op.INV_LOGIT, free))));
        // This is not finite if the bounds cross.
        trace.increment(1, trace.apply(Op.LOG, width));
        trace.increment(-2, trace.apply(Op.LOG1P_EXP, free));
      } else if (Double.isFinite(low.value())) {
        Real distance = trace.apply(Op.EXP, free);
        set(x, i, low.equals(Real.of(0)) ? distance : trace.plus(low, distance));
      } else if (Double.isFinite(high.value())) {
        set(x, i, trace.minus(high, trace.apply(Op.EXP, free)));
      } else {
        continue;
      }
      trace.increment(1, free);
    }
    return x;
  }

  /** As {@link Parameters#affine}. */
  public static Tensor affine(Tracer m, int index, Tensor offset, Tensor multiplier) {
    Tensor x = Parameters.unbounded(m, index);
    Trace trace = m.trace;
    for (int i = 0; i < x.size; i++) {
      set(x, i, trace.plus(nth(offset, i), trace.times(nth(multiplier, i), Tracer.element(x, i))));
      trace.increment(1, trace.apply(Op.LOG, nth(multiplier, i)));
    }
    return x;
  }

  /** An infinite bound that depends on the parameters might be finite elsewhere. */
  private static Real nth(Tensor bound, int i) {
    Real element = Tracer.element(bound, bound.rank == 0 ? 0 : i);
    if (!element.isConstant() && !Double.isFinite(element.value())) {
      throw new Untraceable("a bound is infinite here");
    }
    return element;
  }

  private static void set(Tensor x, int offset, Real value) {
    x.set(offset, value.value(), value.node());
  }

  /** As {@link Validity#bound}. */
  public static void bound(Tracer m, int index, Tensor x, Tensor bound, int sign) {
    Validity.bound(m, index, x, bound, sign);
    for (int i = 0; i < x.size; i++) {
      Real limit = nth(bound, i);
      Real value = Tracer.element(x, i);
      m.trace.guard(
          limit.isConstant() && limit.value() == 0 ? value : m.trace.minus(value, limit),
          sign > 0 ? 0 : -INFINITY,
          sign > 0 ? INFINITY : 0);
    }
  }

  public static Tensor simplex(Tracer m, Tensor x) {
    Validity.argument(m, x, TypeName.SIMPLEX);
    for (int at = 0; at < x.size; at += x.rows) {
      Real[] shares = Tracer.elements(x, at, x.rows);
      for (Real share : shares) {
        m.trace.guard(share, 0, INFINITY);
      }
      m.trace.guard(m.trace.sum(shares), 1 - Validity.TOLERANCE, 1 + Validity.TOLERANCE);
    }
    return x;
  }

  public static Tensor ordered(Tracer m, Tensor x) {
    Validity.argument(m, x, TypeName.ORDERED);
    for (int i = 0; i < x.size; i++) {
      if (i % x.rows > 0) {
        m.trace.guard(
            m.trace.minus(Tracer.element(x, i), Tracer.element(x, i - 1)),
            Double.MIN_VALUE,
            INFINITY);
      }
    }
    return x;
  }

  /** As {@link Matrices#multiply}, which is the program's {@code routine}. */
  public static Tensor multiply(Tracer m, int routine, Tensor a, Tensor b) {
    long terms = (long) a.size * b.cols;
    boolean isPredictor = (b.cols == 1 && !Tracer.varies(a)) || (a.rows == 1 && !Tracer.varies(b));
    if (a.cols != b.rows || terms > (isPredictor || a.cols <= THIN ? MOST_TERMS : FEW_TERMS)) {
      return m.opaque(routine, new Tensor[] {a, b});
    }
    Tensor result = m.of(Matrices.productKind(a, b), a.rows, b.cols, true);
    double[] factors = new double[a.cols];
    Real[] values = new Real[a.cols];
    for (int at = 0; at < result.size; at++) {
      for (int k = 0; k < a.cols; k++) {
        Real left = Tracer.element(a, at % a.rows + k * a.rows);
        Real right = Tracer.element(b, k + at / a.rows * b.rows);
        factors[k] = left.isConstant() ? left.value() : right.isConstant() ? right.value() : 1;
        values[k] =
            left.isConstant() ? right : right.isConstant() ? left : m.trace.times(left, right);
      }
      set(result, at, m.trace.combine(factors, values));
    }
    return result;
  }

  /** As {@link Reductions#extreme}. */
  public static Tensor extreme(Tracer m, Tensor x, int sign) {
    if (x.size == 0) {
      return Reductions.extreme(m, x, sign);
    }
    Real[] all = Tracer.elements(x, 0, x.size);
    Arrays.setAll(all, i -> sign > 0 ? all[i] : m.trace.scale(-1, all[i]));
    Real largest = fold(m.trace, Op.MAX, all, 0, all.length);
    return boxed(m, sign > 0 ? largest : m.trace.scale(-1, largest));
  }

  /** As {@link Reductions#shift}. */
  public static Tensor shift(Tracer m, Tensor x) {
    return x.size == 0
        ? Reductions.shift(m, x)
        : boxed(m, fold(m.trace, Op.SHIFT, Tracer.elements(x, 0, x.size), 0, x.size));
  }

  /** As {@link Reductions#logSumExp}. */
  public static Tensor logSumExp(Tracer m, Tensor x) {
    Trace trace = m.trace;
    Real[] all =
        Arrays.stream(Tracer.elements(x, 0, x.size))
            .filter(each -> !each.isConstant() || each.value() != -INFINITY)
            .toArray(Real[]::new);
    if (all.length < 3) {
      return boxed(
          m,
          Arrays.stream(all)
              .reduce((a, b) -> trace.apply(Op.LOG_SUM_EXP, a, b))
              .orElse(Real.of(-INFINITY)));
    }
    Real shift = fold(trace, Op.SHIFT, all, 0, all.length);
    Arrays.setAll(all, i -> trace.apply(Op.EXP, trace.minus(all[i], shift)));
    return boxed(m, trace.plus(shift, trace.apply(Op.LOG, trace.sum(all))));
  }

  private static Real fold(Trace trace, Op op, Real[] all, int from, int to) {
    int middle = (from + to) / 2;
    return to - from == 1
        ? all[from]
        : trace.apply(op, fold(trace, op, all, from, middle), fold(trace, op, all, middle, to));
  }

  private static Tensor boxed(Tracer m, Real value) {
    return m.scalar(value.value(), value.node(), true);
  }
}
