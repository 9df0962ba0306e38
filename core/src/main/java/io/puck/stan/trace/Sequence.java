package io.puck.stan.trace;

import java.util.Arrays;
import java.util.List;

/** Nodes that run one at a time, and have addresses in that order. */
final class Sequence implements Pass {
  private static final long serialVersionUID = 1;

  private final int first;
  private final Op[] ops;
  private final int[] starts;
  private final int[] operands;

  /** A linear node's multiples. For a function, 1 where its slope is wanted. */
  private final double[] factors;

  /** A linear node's offset, or a guard's lower bound, or a function's or call's number. */
  private final double[] constants;

  /** A guard's upper bound, or the address of a call's first result. */
  private final double[] seconds;

  Sequence(Scheduler plan, List<Integer> group) {
    Nodes nodes = plan.nodes;
    Batches batches = plan.batches;
    int[] order =
        group.stream()
            .flatMapToInt(
                batch ->
                    Arrays.stream(batches.order, batches.starts[batch], batches.starts[batch + 1]))
            .toArray();
    first = plan.addresses[order[0]];
    ops = new Op[order.length];
    starts = new int[order.length + 1];
    operands = new int[Arrays.stream(order).map(nodes::arity).sum()];
    factors = new double[operands.length];
    constants = new double[order.length];
    seconds = new double[order.length];
    for (int i = 0; i < order.length; i++) {
      int node = order[i];
      ops[i] = nodes.ops[node];
      constants[i] = nodes.constants[node];
      starts[i + 1] = starts[i] + nodes.arity(node);
      for (int k = 0; k < nodes.arity(node); k++) {
        int operand = nodes.operandOf(node, k);
        boolean sloped = plan.density.sloped().get(node) && nodes.ops[operand] != Op.CONSTANT;
        operands[starts[i] + k] = plan.addresses[operand];
        factors[starts[i] + k] =
            ops[i] == Op.FUNCTION && sloped ? 1 : nodes.factors[nodes.starts[node] + k];
      }
      if (ops[i] == Op.GUARD) {
        Range range = plan.ranges.get((int) constants[i]);
        constants[i] = range.low();
        seconds[i] = range.high();
      } else if (ops[i] == Op.CALL && node + 1 < nodes.size) {
        seconds[i] = plan.addresses[node + 1];
      }
    }
  }

  @Override
  public double work() {
    return 2.0 * operands.length
        + Arrays.stream(ops).mapToDouble(op -> op.isCostly() ? 20 : 4).sum();
  }

  @Override
  public long bytes() {
    return 24L * ops.length + 12L * operands.length;
  }

  @Override
  public Run start(double[] values, double[] adjoints, Externals externals) {
    return new Running(values, adjoints, externals);
  }

  private final class Running implements Run {
    private final double[] values;
    private final double[] adjoints;
    private final Externals externals;
    private final double[] partials = factors.clone();
    private final double[] arguments = new double[Externals.MOST_OPERANDS];

    Running(double[] values, double[] adjoints, Externals externals) {
      this.values = values;
      this.adjoints = adjoints;
      this.externals = externals;
    }

    @Override
    public double forward() {
      for (int i = 0; i < ops.length; i++) {
        Op op = ops[i];
        int from = starts[i];
        int end = starts[i + 1];
        if (op == Op.LINEAR) {
          double sum = constants[i];
          for (int edge = from; edge < end; edge++) {
            sum += partials[edge] * values[operands[edge]];
          }
          values[first + i] = sum;
        } else if (op == Op.PRODUCT) {
          double x = values[operands[from]];
          double y = values[operands[from + 1]];
          partials[from] = y;
          partials[from + 1] = x;
          values[first + i] = x * y;
        } else if (op == Op.GUARD) {
          double x = values[operands[from]];
          if (!(x >= constants[i] && x <= seconds[i])) {
            return Double.NaN;
          }
        } else if (op == Op.CALL) {
          externals.forward((int) constants[i], values, operands, from, (int) seconds[i]);
        } else {
          values[first + i] =
              op == Op.FUNCTION
                  ? function((int) constants[i], from, end)
                  : apply(op, from, end - 1);
        }
      }
      return 0;
    }

    private double apply(Op op, int one, int other) {
      double x = values[operands[one]];
      double y = values[operands[other]];
      double value = op.value(x, y);
      partials[one] = op.slope(x, y, value);
      if (other != one) {
        partials[other] = op.slope(y, x, value);
      }
      return value;
    }

    private double function(int function, int from, int end) {
      for (int edge = from; edge < end; edge++) {
        arguments[edge - from] = values[operands[edge]];
      }
      double value = externals.value(function, arguments);
      for (int edge = from; edge < end; edge++) {
        if (factors[edge] != 0) {
          partials[edge] = externals.slope(function, edge - from, arguments, value);
        }
      }
      return value;
    }

    @Override
    public void reverse() {
      for (int i = ops.length - 1; i >= 0; i--) {
        double adjoint = adjoints[first + i];
        if (adjoint != 0) {
          for (int edge = starts[i], end = starts[i + 1]; edge < end; edge++) {
            adjoints[operands[edge]] += adjoint * partials[edge];
          }
        } else if (ops[i] == Op.CALL) {
          externals.reverse((int) constants[i], adjoints, operands, starts[i], (int) seconds[i]);
        }
      }
    }
  }
}
