package io.puck.stan.data;

import io.puck.model.BadInputException;
import io.puck.stan.runtime.Declared;
import io.puck.stan.runtime.Tensor;
import io.puck.table.Cells;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A value as the user gave it, before it meets its declaration.
 *
 * @param where names its file and line, or its column
 * @param values with the last index moving fastest
 * @param fault why it is no rectangle of numbers; empty if it is one
 */
record Supplied(String where, int[] dims, double[] values, String fault) implements Serializable {
  static Supplied scalar(String where, int value) {
    return new Supplied(where, new int[0], new double[] {value}, "");
  }

  /** The real parts of complex numbers, which are given as pairs, or else the imaginary ones. */
  Supplied part(boolean imaginary) {
    if (!fault.isEmpty() || values.length == 0) {
      return this;
    }
    return dims.length == 0 || dims[dims.length - 1] != 2
        ? new Supplied(
            where, dims, values, "must hold each complex number as a pair, [real, imaginary]")
        : new Supplied(
            where,
            Arrays.copyOf(dims, dims.length - 1),
            IntStream.range(0, values.length / 2)
                .mapToDouble(i -> values[2 * i + (imaginary ? 1 : 0)])
                .toArray(),
            "");
  }

  Tensor toTensor(Declared variable, Tensor shape) {
    if (!fault.isEmpty()) {
      throw error(variable, fault);
    }
    // R writes an array of one element as a scalar, and any empty one as [].
    boolean trivial =
        values.length == shape.size && (shape.size == 0 || (shape.size == 1 && dims.length == 0));
    if (!trivial && !Arrays.equals(dims, shape.sizes())) {
      throw error(
          variable, "is " + describe(dims) + ", but is declared as " + describe(shape.sizes()));
    }
    Tensor tensor = new Tensor().dims(shape, 0).allocate(shape.kind, false);
    boolean transposed = shape.kind == Tensor.MATRIX;
    for (int i = 0; i < values.length; i++) {
      int within = transposed ? i % (shape.rows * shape.cols) : 0;
      int offset =
          transposed ? i - within + within / shape.cols + within % shape.cols * shape.rows : i;
      if (variable.type().holdsInts() && (int) values[i] != values[i]) {
        throw error(
            variable,
            "must hold ints, but "
                + (shape.rank == 0 ? "it" : "element " + tensor.label(offset))
                + " is "
                + Cells.show(values[i]));
      }
      tensor.values[offset] = values[i];
    }
    return tensor;
  }

  private static String describe(int[] dims) {
    return dims.length == 0 ? "one number" : "of size " + Arrays.toString(dims);
  }

  private BadInputException error(Declared variable, String message) {
    return new BadInputException(
        "In "
            + where
            + ": '"
            + variable.name()
            + "' "
            + message
            + " (see "
            + variable.place().where()
            + ").");
  }
}
