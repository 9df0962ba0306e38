package io.puck.diagnostics;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.Dense;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What one chain keeps of some coordinates whose draws are not saved: enough for R-hat and an
 * effective sample size, in memory that does not grow. Batches double in length as they fill up.
 */
public final class BatchMeans {
  private static final int MOST_BATCHES = 32;

  private final int[] coordinates;

  // Both are about the first draw, so that a large mean costs no digits.
  private final double[] origin;
  private final double[][] sums;
  private final double[] squares;
  private int length = 1;
  private int count;

  /**
   * The batches that are full.
   *
   * @param means for each coordinate, of each batch
   * @param variances for each coordinate, of all its draws
   * @param length the draws in a batch
   */
  public record Finished(int[] coordinates, double[][] means, double[] variances, int length)
      implements Serializable {}

  public BatchMeans(int[] coordinates) {
    this.coordinates = coordinates;
    this.origin = new double[coordinates.length];
    this.sums = new double[coordinates.length][MOST_BATCHES];
    this.squares = new double[coordinates.length];
  }

  public void add(double[] position) {
    if (count == MOST_BATCHES * length) {
      for (double[] batches : sums) {
        for (int b = 0; b < MOST_BATCHES; b++) {
          batches[b] = 2 * b < MOST_BATCHES ? batches[2 * b] + batches[2 * b + 1] : 0;
        }
      }
      length *= 2;
    }
    for (int k = 0; k < coordinates.length; k++) {
      origin[k] = count == 0 ? position[coordinates[k]] : origin[k];
      double offset = position[coordinates[k]] - origin[k];
      sums[k][count / length] += offset;
      squares[k] += offset * offset;
    }
    count++;
  }

  public Finished finished() {
    double[][] means = new double[coordinates.length][count / length];
    double[] variances = new double[coordinates.length];
    for (int k = 0; k < means.length; k++) {
      for (int b = 0; b < means[k].length; b++) {
        means[k][b] = origin[k] + sums[k][b] / length;
      }
      double total = Arrays.stream(sums[k]).sum();
      variances[k] = (squares[k] - total * total / count) / (count - 1);
    }
    return new Finished(coordinates, means, variances, length);
  }

  /** None if the chains were stopped at different lengths, or are too short to be cut in half. */
  public static List<Mixing> mixing(List<Finished> chains, IntFunction<String> names) {
    Finished first = chains.get(0);
    int[] coordinates = first.coordinates;
    boolean comparable =
        chains.stream()
                .allMatch(
                    each -> each.means.length == coordinates.length && each.length == first.length)
            && coordinates.length > 0
            && first.means[0].length >= 4
            && chains.stream().allMatch(each -> each.means[0].length == first.means[0].length);
    return IntStream.range(0, comparable ? coordinates.length : 0)
        .mapToObj(k -> mixing(chains, k, names.apply(coordinates[k])))
        .toList();
  }

  private static Mixing mixing(List<Finished> chains, int k, String name) {
    double[][] means = chains.stream().map(chain -> chain.means[k]).toArray(double[][]::new);
    double within =
        chains.stream().mapToDouble(chain -> chain.variances[k]).average().orElseThrow();
    double[] all = Dense.flatten(means);
    double halfLength = means[0].length / 2.0 * chains.get(0).length;
    double rhat =
        Math.sqrt(
            SplitChains.variance(SplitChains.of(Dense.flatten(means), means.length).means())
                    / within
                + 1
                - 1 / halfLength);
    double ess = all.length * within / SplitChains.variance(all);
    return new Mixing(name, rhat, ess, Agreement.UNKNOWN);
  }

  public void write(ByteWriter out) {
    out.integers(coordinates)
        .vector(origin)
        .matrix(sums)
        .vector(squares)
        .integer(length)
        .integer(count);
  }

  public static BatchMeans read(ByteReader in) {
    BatchMeans read = new BatchMeans(in.integers());
    in.fill(read.origin);
    System.arraycopy(in.matrix(), 0, read.sums, 0, read.sums.length);
    in.fill(read.squares);
    read.length = in.integer();
    read.count = in.integer();
    return read;
  }
}
