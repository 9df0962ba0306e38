package io.puck.stan.trace;

import java.util.Arrays;

/**
 * A graph in which each node comes after its operands. Node 0 is unused, and the coordinates come
 * next.
 */
final class Nodes {
  private static final int FIRST_ROOM = 256;

  final int dimension;
  int size;
  Op[] ops = new Op[FIRST_ROOM];

  /** The place in the program that made each. */
  int[] sites = new int[FIRST_ROOM];

  /** A constant's value, a linear node's offset, or the number of a function, call or range. */
  double[] constants = new double[FIRST_ROOM];

  /** Where each node's operands start, and so where those of the one before it end. */
  int[] starts = new int[FIRST_ROOM + 1];

  int edges;
  int[] operands = new int[FIRST_ROOM];

  /** For a linear node, the multiple of each operand. */
  double[] factors = new double[FIRST_ROOM];

  Nodes(int dimension) {
    this.dimension = dimension;
    add(Op.CONSTANT, 0, 0);
    for (int i = 0; i < dimension; i++) {
      add(Op.COORDINATE, 0, i);
    }
  }

  /** Gives an operand to the node that is added next. */
  void operand(int node, double factor) {
    if (edges == operands.length) {
      operands = Arrays.copyOf(operands, edges + edges / 2);
      factors = Arrays.copyOf(factors, operands.length);
    }
    operands[edges] = node;
    factors[edges++] = factor;
  }

  int add(Op op, int site, double constant) {
    if (size == ops.length) {
      ops = Arrays.copyOf(ops, size + size / 2);
      sites = Arrays.copyOf(sites, ops.length);
      constants = Arrays.copyOf(constants, ops.length);
      starts = Arrays.copyOf(starts, ops.length + 1);
    }
    ops[size] = op;
    sites[size] = site;
    constants[size] = constant;
    starts[++size] = edges;
    return size - 1;
  }

  void dropLast() {
    edges = starts[--size];
  }

  int arity(int node) {
    return starts[node + 1] - starts[node];
  }

  int operandOf(int node, int position) {
    return operands[starts[node] + position];
  }

  /** The node whose running gives this one its value. */
  int owner(int node) {
    return ops[node] == Op.RESULT ? node - 1 - (int) constants[node] : node;
  }

  int hash(int node) {
    long hash = ops[node].name().hashCode() + Double.doubleToRawLongBits(constants[node]);
    for (int edge = starts[node]; edge < starts[node + 1]; edge++) {
      hash = mix(hash) + operands[edge];
      hash = mix(hash) + Double.doubleToRawLongBits(factors[edge]);
    }
    return (int) mix(mix(hash));
  }

  private static long mix(long bits) {
    long product = (bits ^ bits >>> 32) * 0x9E3779B97F4A7C15L;
    return product ^ product >>> 29;
  }

  boolean areEqual(int a, int b) {
    return ops[a] == ops[b]
        && Double.compare(constants[a], constants[b]) == 0
        && Arrays.equals(operands, starts[a], starts[a + 1], operands, starts[b], starts[b + 1])
        && Arrays.equals(factors, starts[a], starts[a + 1], factors, starts[b], starts[b + 1]);
  }
}
