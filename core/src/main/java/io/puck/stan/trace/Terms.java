package io.puck.stan.trace;

import java.util.Arrays;

/** A constant, and a list of nodes with a factor for each. It is also used as a stack. */
final class Terms {
  double constant;
  int size;
  int[] nodes = new int[16];
  double[] factors = new double[16];

  void add(int node, double factor) {
    if (size == nodes.length) {
      nodes = Arrays.copyOf(nodes, size + size / 2);
      factors = Arrays.copyOf(factors, nodes.length);
    }
    nodes[size] = node;
    factors[size++] = factor;
  }
}
