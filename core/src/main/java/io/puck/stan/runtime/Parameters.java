package io.puck.stan.runtime;

import io.puck.math.Elementary;
import io.puck.model.density.Target;
import io.puck.stan.syntax.TypeName;
import org.jspecify.annotations.Nullable;

/**
 * Makes each parameter from its coordinates, and adds the log of the Jacobian to the log density. A
 * parameter that has an initial value first sets its coordinates from that. Coordinate i is in slot
 * i + 1.
 */
public final class Parameters {
  private Parameters() {}

  public static Tensor unbounded(Machine m, int index) {
    Tensor x = start(m, index);
    Tensor initial = initial(m, index);
    if (initial != null) {
      System.arraycopy(initial.values, 0, m.position, m.used, x.size);
    }
    for (int i = 0; i < x.size; i++) {
      x.values[i] = m.position[m.used];
      x.ids[i] = ++m.used;
    }
    return x;
  }

  /** Either bound may be infinite, and each may be one value or one for each element. */
  public static Tensor bounded(Machine m, int index, Tensor lower, Tensor upper) {
    Tensor x = start(m, index, lower, upper);
    Tensor initial = initial(m, index);
    if (initial != null) {
      Validity.bound(m, index, initial, lower, 1);
      Validity.bound(m, index, initial, upper, -1);
    }
    for (int i = 0; i < x.size; i++) {
      int l = lower.rank == 0 ? 0 : i;
      int u = upper.rank == 0 ? 0 : i;
      double low = lower.values[l];
      double high = upper.values[u];
      if (!(low < high)) {
        throw StanError.outside(
            "the lower bound of " + m.declared.get(index).name() + x.label(i),
            low,
            "below the upper, " + Printing.exact(high));
      }
      if (initial != null) {
        m.position[m.used] = free(initial.values[i], low, high);
      }
      if (m.axes.length > 0) {
        int bounds = (Double.isFinite(low) ? 1 : 0) + (Double.isFinite(high) ? 1 : 0);
        m.axes[m.used] = new Target.Axis(bounds, bounds == 2 ? high - low : 1);
      }
      if (Double.isFinite(low) && Double.isFinite(high)) {
        between(m, x, i, low, lower.id(l), high, upper.id(u));
      } else if (Double.isFinite(low)) {
        beyond(m, x, i, low, lower.id(l), 1);
      } else if (Double.isFinite(high)) {
        beyond(m, x, i, high, upper.id(u), -1);
      } else {
        x.set(i, m.position[m.used], ++m.used);
      }
    }
    return x;
  }

  private static double free(double x, double low, double high) {
    if (Double.isFinite(low)) {
      return Math.log(x - low) - (Double.isFinite(high) ? Math.log(high - x) : 0);
    }
    return Double.isFinite(high) ? Math.log(high - x) : x;
  }

  private static void beyond(Machine m, Tensor x, int i, double bound, int boundId, int sign) {
    double free = m.position[m.used++];
    double distance = sign * Math.exp(free);
    x.set(i, bound + distance, m.node(m.used, distance));
    if (boundId != 0) {
      m.edge(x.ids[i], boundId, 1);
    }
    m.target += free;
    m.seed(m.used, 1);
  }

  private static void between(
      Machine m, Tensor x, int i, double low, int lowId, double high, int highId) {
    double free = m.position[m.used++];
    double small = Math.exp(-Math.abs(free));
    double share = Elementary.sigmoid(free, small);
    double rest = Elementary.sigmoid(-free, small);
    double width = high - low;
    x.set(
        i,
        free > 0 ? high - width * rest : low + width * share,
        m.node(m.used, width * share * rest));
    m.target += Math.log(width / ((1 + small) * (1 + small))) - Math.abs(free);
    m.seed(m.used, rest - share);
    if (lowId != 0 || highId != 0) {
      m.edge(x.ids[i], lowId, rest);
      m.edge(x.ids[i], highId, share);
      m.seed(lowId, -1 / width);
      m.seed(highId, 1 / width);
    }
  }

  public static Tensor affine(Machine m, int index, Tensor offset, Tensor multiplier) {
    Tensor x = start(m, index, offset, multiplier);
    Tensor initial = initial(m, index);
    double logScale = 0;
    for (int i = 0; i < x.size; i++) {
      int o = offset.rank == 0 ? 0 : i;
      int s = multiplier.rank == 0 ? 0 : i;
      double scale = multiplier.values[s];
      if (!(scale > 0 && Double.isFinite(scale))) {
        throw StanError.outside("the multiplier", scale, "positive and finite");
      }
      if (initial != null) {
        m.position[m.used] = (initial.values[i] - offset.values[o]) / scale;
      }
      double free = m.position[m.used++];
      x.set(i, offset.values[o] + scale * free, m.node(m.used, scale, offset.id(o), 1));
      m.edge(x.ids[i], multiplier.id(s), free);
      logScale = s == i ? Math.log(scale) : logScale;
      m.target += logScale;
      m.seed(multiplier.id(s), 1 / scale);
    }
    return x;
  }

  /** A parameter whose type's name carries its constraint. */
  public static Tensor structured(Machine m, int index) {
    Tensor x = start(m, index);
    TypeName typeName = m.declared.get(index).typeName();
    Tensor initial = initial(m, index);
    if (initial != null) {
      Validity.structure(m, index, initial);
    }
    for (int at = 0; at < x.size; at += x.rows * x.cols) {
      int mark = m.top;
      if (initial != null) {
        Inverses.free(m, typeName, initial, at);
      }
      Transforms.constrain(m, typeName, x, at);
      m.top = mark;
    }
    return x;
  }

  private static Tensor start(Machine m, int index, Tensor first, Tensor second) {
    Tensor x = start(m, index);
    if (first.rank > 0) {
      x.requireShape("a parameter and its constraint", first);
    }
    if (second.rank > 0) {
      x.requireShape("a parameter and its constraint", second);
    }
    return x;
  }

  private static Tensor start(Machine m, int index) {
    return m.like(m.variables[index], m.variables[index].kind, true);
  }

  private static @Nullable Tensor initial(Machine m, int index) {
    return m.inputs.read(m.declared.get(index), m.variables[index]).orElse(null);
  }
}
