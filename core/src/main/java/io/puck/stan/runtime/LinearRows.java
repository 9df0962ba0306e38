package io.puck.stan.runtime;

import io.puck.math.Kernel;
import io.puck.regression.design.Numbers;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The data of a likelihood that is a regression's, as the program hands them over. */
public final class LinearRows implements Numbers {
  final String family;
  private final Tensor response;
  private @Nullable Tensor trials;
  private final List<Signed> offsets = new ArrayList<>();
  private final List<Signed> matrices = new ArrayList<>();
  boolean hasIntercept;

  /** Whether all of them have the same rows, and a loop runs over just those. */
  boolean lineUp = true;

  private record Signed(int sign, Tensor values) {}

  public LinearRows(String family, Tensor response) {
    this.family = family;
    this.response = Machine.constant(response);
  }

  public void range(int from, int to) {
    lineUp &= from == 1 && to == rows();
  }

  public void trials(Tensor counts) {
    trials = keep(counts);
  }

  public void intercept() {
    hasIntercept = true;
  }

  public void offset(int sign, Tensor values) {
    offsets.add(new Signed(sign, keep(values)));
  }

  public void columns(int sign, Tensor values) {
    matrices.add(new Signed(sign, keep(values)));
  }

  private Tensor keep(Tensor x) {
    lineUp &= x.rank == 0 || x.dims[0] == rows();
    return Machine.constant(x);
  }

  @Override
  public int rows() {
    return response.size;
  }

  @Override
  public int columns() {
    return matrices.stream().mapToInt(each -> width(each.values())).sum();
  }

  private static int width(Tensor x) {
    return x.rank == 2 ? x.dims[1] : 1;
  }

  @Override
  public boolean hasOffsets() {
    return !offsets.isEmpty();
  }

  @Override
  public boolean hasTrials() {
    return trials != null;
  }

  @Override
  public void fill(int from, int count, double[] x, double[] y, double[] offset, double[] counts) {
    add(new Signed(1, response), 0, from, count, y, 0);
    if (trials != null) {
      add(new Signed(1, trials), 0, from, count, counts, 0);
    }
    offsets.forEach(each -> add(each, 0, from, count, offset, 0));
    int column = 0;
    for (Signed matrix : matrices) {
      for (int j = 0; j < width(matrix.values()); j++) {
        add(matrix, j, from, count, x, Kernel.ROWS * column++);
      }
    }
  }

  private static void add(Signed source, int column, int from, int count, double[] sum, int to) {
    Tensor x = source.values();
    int stride = x.rank == 0 ? 0 : x.strides[0];
    int first = from * stride + (x.rank == 2 ? column * x.strides[1] : 0);
    for (int i = 0; i < count; i++) {
      sum[to + i] += source.sign() * x.values[first + i * stride];
    }
  }
}
