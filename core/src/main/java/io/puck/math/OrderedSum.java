package io.puck.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * A sum and its gradient, cut into parts that a {@link Team} shares. The parts are added in order,
 * so the result is the same on any number of threads.
 *
 * @param <W> what a thread needs in order to work out a part
 */
public final class OrderedSum<W> {
  private static final int MOST_PARTS = 16;

  /**
   * A part has at least this many rows for each element of the gradient, which it must clear and
   * add.
   */
  private static final int ROWS_FOR_EACH = 12;

  private final List<W> workers = new ArrayList<>();
  private final Supplier<W> newWorker;
  private final Term<W> term;
  private final double[] sums;
  private final double[][] gradients;
  private final Team.Job job = this::work;
  private double[] values = {};

  /** One part of the sum. */
  public interface Term<W> {
    /** Returns the value, and adds the gradient. */
    double of(W worker, double[] values, int part, int parts, double[] gradient);
  }

  /** The first worker serves the calling thread. */
  public OrderedSum(int parts, W first, Supplier<W> newWorker, Term<W> term) {
    this.workers.add(first);
    this.newWorker = newWorker;
    this.term = term;
    this.sums = new double[parts];
    this.gradients = new double[parts][0];
  }

  /** The parts to cut some rows into, which is a power of two. */
  public static int parts(long rows, int fewestRows, int dimension) {
    return (int)
        Long.highestOneBit(
            Math.max(
                1,
                Math.min(
                    MOST_PARTS, rows / Math.max(fewestRows, (long) ROWS_FOR_EACH * dimension))));
  }

  /** Returns the value, and adds the gradient. */
  public double at(double[] point, double[] gradient) {
    if (sums.length == 1) {
      return term.of(workers.get(0), point, 0, 1, gradient);
    }
    Team team = Team.current();
    while (workers.size() < team.size()) {
      workers.add(newWorker.get());
    }
    for (int part = 0; gradients[gradients.length - 1].length != gradient.length; part++) {
      gradients[part] = new double[gradient.length];
    }
    values = point;
    team.run(job, sums.length);
    double sum = 0;
    for (int part = 0; part < sums.length; part++) {
      sum += sums[part];
      Vectors.addScaled(gradient, 1, gradients[part]);
    }
    return sum;
  }

  private void work(int member, int part) {
    Arrays.fill(gradients[part], 0);
    sums[part] = term.of(workers.get(member), values, part, sums.length, gradients[part]);
  }
}
