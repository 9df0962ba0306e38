package io.puck.stan.trace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The arithmetic of one evaluation that depends on the parameters. What depends on the data alone,
 * loops, branches and indices included, leaves nothing here.
 *
 * <p>Each test that passed becomes a guard. The forms used here may be infinite or NaN where the
 * program's own are finite, since the program has the last word at any point where a guard fails or
 * a result is not finite.
 */
public final class Trace {
  /** In nodes and operands. Simplifying a trace of this length takes about 250 MB. */
  public static final int LONGEST = 8_000_000;

  /** Whole powers up to this one are taken by squaring. */
  private static final int HIGHEST_POWER = 64;

  private final Nodes nodes;
  private final Terms target = new Terms();
  private final List<Range> ranges = new ArrayList<>();
  private int site;

  /** Coordinate i is node i + 1. */
  public Trace(int dimension) {
    nodes = new Nodes(dimension);
  }

  /** Says which place in the program the next nodes come from. Those of one place share a loop. */
  public Trace at(int place) {
    site = place;
    return this;
  }

  /** In nodes and operands. */
  public int length() {
    return nodes.size + nodes.edges;
  }

  public Schedule schedule() {
    return Scheduler.schedule(Simplifier.simplify(nodes, target), ranges);
  }

  private int add(Op op, double constant) {
    if (length() > LONGEST) {
      throw new Untraceable("it is too long");
    }
    return nodes.add(op, site, constant);
  }

  /** Adds a multiple of a value to the log density. */
  public void increment(double weight, Real x) {
    if (x.isConstant()) {
      target.constant += weight * x.value();
    } else {
      target.add(x.node(), weight);
    }
  }

  /** Requires a value to be between two bounds, or at one. */
  public void guard(Real x, double low, double high) {
    if (x.isConstant()) {
      return;
    }
    if (Double.isFinite(x.value()) && low <= -Double.MAX_VALUE && high >= Double.MAX_VALUE) {
      // This makes the log density NaN unless the value is finite, and costs next to nothing.
      increment(0, x);
      return;
    }
    Range range = new Range(low, high);
    if (!ranges.contains(range)) {
      ranges.add(range);
    }
    nodes.operand(x.node(), 0);
    target.add(add(Op.GUARD, ranges.indexOf(range)), 0);
  }

  /** Requires a value to stay as it is now. */
  public void pin(Real x) {
    guard(minus(x, Real.of(x.value())), 0, 0);
  }

  /** The sum of the products of some constants with some values. */
  public Real combine(double[] factors, Real... terms) {
    double value = 0;
    double constant = 0;
    int before = nodes.edges;
    for (int i = 0; i < terms.length; i++) {
      value += factors[i] * terms[i].value();
      if (terms[i].isConstant()) {
        constant += factors[i] * terms[i].value();
      } else {
        nodes.operand(terms[i].node(), factors[i]);
      }
    }
    return new Real(value, nodes.edges == before ? 0 : add(Op.LINEAR, constant));
  }

  public Real sum(Real... terms) {
    double[] ones = new double[terms.length];
    Arrays.fill(ones, 1);
    return combine(ones, terms);
  }

  public Real minus(Real x, Real y) {
    return combine(new double[] {1, -1}, x, y);
  }

  public Real plus(Real x, Real y) {
    return sum(x, y);
  }

  public Real scale(double factor, Real x) {
    return combine(new double[] {factor}, x);
  }

  public Real times(Real x, Real y) {
    if (x.isConstant() || y.isConstant()) {
      return x.isConstant() ? scale(x.value(), y) : scale(y.value(), x);
    }
    return x.node() == y.node() ? apply(Op.SQUARE, x) : apply(Op.PRODUCT, x, y);
  }

  public Real over(Real x, Real y) {
    return times(x, apply(Op.INV, y));
  }

  /** A product in which a constant 0 wins over infinity. */
  public Real weigh(Real weight, Real x) {
    if (weight.isConstant() && weight.value() == 0) {
      guard(x, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
      return weight;
    }
    return times(weight, x);
  }

  public Real pow(Real x, Real y) {
    int whole = (int) y.value();
    if (y.isConstant() && whole == y.value() && whole >= -HIGHEST_POWER && whole <= HIGHEST_POWER) {
      return whole < 0 ? apply(Op.INV, power(x, -whole)) : power(x, whole);
    }
    return x.isConstant() && x.value() == 0 && y.value() > 0
        ? zeroPower(y)
        : apply(Op.EXP, times(y, apply(Op.LOG, x)));
  }

  private Real zeroPower(Real exponent) {
    guard(exponent, Double.MIN_VALUE, Double.POSITIVE_INFINITY);
    return Real.of(0);
  }

  private Real power(Real x, int exponent) {
    if (exponent < 2) {
      return exponent == 0 ? Real.of(1) : x;
    }
    Real even = apply(Op.SQUARE, power(x, exponent / 2));
    return exponent % 2 == 0 ? even : times(even, x);
  }

  public Real apply(Op op, Real x) {
    double value = op.value(x.value(), 0);
    if (op == Op.LOG && nodes.ops[x.node()] == Op.EXP) {
      return new Real(value, nodes.operandOf(x.node(), 0));
    }
    return x.isConstant() ? Real.of(value) : new Real(value, node(op, 0, x));
  }

  public Real apply(Op op, Real x, Real y) {
    return new Real(op.value(x.value(), y.value()), node(op, 0, x, y));
  }

  /** The node of one of the {@link Externals}' functions. */
  public int function(int function, Real[] operands) {
    return node(Op.FUNCTION, function, operands);
  }

  private int node(Op op, int number, Real... operands) {
    for (Real operand : operands) {
      if (!operand.isConstant()) {
        link(operands);
        return add(op, number);
      }
    }
    return 0;
  }

  private void link(Real[] operands) {
    int[] linked = new int[operands.length];
    for (int i = 0; i < linked.length; i++) {
      Real operand = operands[i];
      linked[i] = operand.isConstant() ? add(Op.CONSTANT, operand.value()) : operand.node();
    }
    for (int node : linked) {
      nodes.operand(node, 0);
    }
  }

  /** Records one of the {@link Externals}' calls, and returns the node of its first result. */
  public int call(int call, Real[] operands, int results) {
    link(operands);
    int node = add(Op.CALL, call);
    for (int i = 0; i < results; i++) {
      nodes.operand(node, 0);
      add(Op.RESULT, i);
    }
    return node + 1;
  }
}
