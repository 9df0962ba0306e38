package io.puck.stan.trace;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The rows that one chain's loop is at, and its columns there. */
final class Block {
  static final double[] ZEROS = new double[Kernel.ROWS];
  static final double[] ONES = DoubleStream.generate(() -> 1).limit(Kernel.ROWS).toArray();

  final Kernel kernel = Kernels.fastest();
  final double[] memory;
  final double[] memoryAdjoints;
  final Externals externals;
  private final int rows;

  int number;
  int from;
  int length;

  /** Whether a guard has failed. */
  boolean failed;

  double[][] values = {};

  /** What a column keeps for its reverse sweep. */
  double[][] spares = {};

  final double[][] adjoints;

  Block(double[] memory, double[] memoryAdjoints, Externals externals, int rows, int columns) {
    this.memory = memory;
    this.memoryAdjoints = memoryAdjoints;
    this.externals = externals;
    this.rows = rows;
    this.adjoints = Stream.generate(this::newColumn).limit(columns).toArray(double[][]::new);
  }

  /** With room for the kernel's last vector. */
  double[] newColumn() {
    return new double[Math.min(Kernel.ROWS, rows + Kernel.LANES)];
  }

  void enter(int block, double[][] itsValues, double[][] itsSpares) {
    number = block;
    from = block * Kernel.ROWS;
    length = Math.min(Kernel.ROWS, rows - from);
    values = itsValues;
    spares = itsSpares;
  }

  boolean isFirst() {
    return number == 0;
  }

  boolean isLast() {
    return from + length == rows;
  }
}
