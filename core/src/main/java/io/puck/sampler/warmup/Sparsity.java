package io.puck.sampler.warmup;

import static java.util.Objects.requireNonNull;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.RandomStream;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which coordinates meet in the Hessian.
 *
 * @param neighbours for each coordinate, the others that it meets, in order
 */
record Sparsity(int[][] neighbours) {
  /** The most neighbours that a coordinate may have on average. */
  private static final int MOST_MEAN_DEGREE = 100;

  /** So many columns are seen before the others are judged by them. */
  private static final int FIRST_COLUMNS = 40;

  /** Takes a pass for each coordinate. Empty as soon as the Hessian looks too full. */
  static Optional<Sparsity> of(MeanHessian hessian) {
    int size = hessian.scales.length;
    List<IntStream.Builder> found = Stream.generate(IntStream::builder).limit(size).toList();
    int[] spread = RandomStream.of(0, 0).sample(size, Math.min(size, FIRST_COLUMNS));
    int[] order =
        IntStream.concat(Arrays.stream(spread), IntStream.range(0, size)).distinct().toArray();
    double[] unit = new double[size];
    long entries = 0;
    for (int k = 0; k < size; k++) {
      int j = order[k];
      unit[j] = 1;
      double[] column = hessian.timesAt(0, unit);
      unit[j] = 0;
      for (int i = 0; i < size; i++) {
        if (i != j && column[i] != 0) {
          found.get(i).add(j);
          found.get(j).add(i);
          entries++;
        }
      }
      // A few columns may be full, as a scale's is.
      if (entries > (long) MOST_MEAN_DEGREE * k + 12L * size) {
        return Optional.empty();
      }
    }
    return Optional.of(
        new Sparsity(
            found.stream()
                .map(each -> each.build().sorted().distinct().toArray())
                .toArray(int[][]::new)));
  }

  int size() {
    return neighbours.length;
  }

  /**
   * Colours such that one product with the Hessian gives all the columns of a colour. Each of the
   * fullest columns has a colour to itself, which gives its row too. No two other columns of one
   * colour meet in any other row (Curtis, Powell and Reid, 1974).
   *
   * @return negative for the columns that are alone
   */
  int[] colours() {
    int[] byDegree =
        IntStream.range(0, size())
            .boxed()
            .sorted(Comparator.comparingInt(j -> -neighbours[j].length))
            .mapToInt(j -> j)
            .toArray();
    int[] colours = new int[size()];
    int[] degrees = Arrays.stream(neighbours).mapToInt(each -> each.length).toArray();
    // The rest need more colours than any of them has neighbours left.
    int alone = 0;
    int fewest = Integer.MAX_VALUE;
    for (int k = 0; k < Math.min(size(), fewest); k++) {
      int most = Arrays.stream(byDegree, k, size()).map(j -> degrees[j]).max().orElse(0);
      if (k + most < fewest) {
        fewest = k + most;
        alone = k;
      }
      Arrays.stream(neighbours[byDegree[k]]).forEach(i -> degrees[i]--);
    }
    for (int k = 0; k < alone; k++) {
      colours[byDegree[k]] = -1 - k;
    }
    BitSet taken = new BitSet();
    for (int j : Arrays.copyOfRange(byDegree, alone, size())) {
      taken.clear();
      for (int i : neighbours[j]) {
        for (int at = 0; colours[i] >= 0 && at < neighbours[i].length; at++) {
          taken.set(Math.max(0, colours[neighbours[i][at]]));
        }
        taken.set(Math.max(0, colours[i]));
      }
      colours[j] = taken.nextClearBit(1);
    }
    return colours;
  }

  /**
   * An order of elimination with little fill-in, by minimum degree. Empty if the factor would have
   * more entries, or take more updates.
   */
  Optional<int[]> order(double mostEntries, long mostUpdates) {
    int[][] graph = new int[size()][];
    IntPredicate isFull = j -> neighbours[j].length > size() / 2;
    Arrays.setAll(graph, j -> Arrays.stream(neighbours[j]).filter(isFull.negate()).toArray());
    int[] full = IntStream.range(0, size()).filter(isFull).toArray();
    NavigableSet<Integer> waiting =
        new TreeSet<>(
            Comparator.<Integer>comparingInt(j -> graph[j].length).thenComparingInt(j -> j));
    IntStream.range(0, size()).filter(isFull.negate()).forEach(waiting::add);
    IntStream.Builder order = IntStream.builder();
    long entries = (long) full.length * size();
    long updates = 0;
    while (!waiting.isEmpty() && entries <= mostEntries && updates <= mostUpdates) {
      int j = requireNonNull(waiting.pollFirst());
      order.add(j);
      entries += graph[j].length;
      updates += (long) graph[j].length * graph[j].length / 2;
      for (int i : graph[j]) {
        waiting.remove(i);
        graph[i] = union(graph[i], graph[j], i, j);
        waiting.add(i);
      }
    }
    return entries > mostEntries || updates > mostUpdates
        ? Optional.empty()
        : Optional.of(IntStream.concat(order.build(), Arrays.stream(full)).toArray());
  }

  /** Of two sorted lists, less two of their members. */
  private static int[] union(int[] a, int[] b, int one, int other) {
    int[] both = new int[a.length + b.length];
    int count = 0;
    for (int i = 0, k = 0; i < a.length || k < b.length; ) {
      int next = k == b.length || (i < a.length && a[i] < b[k]) ? a[i] : b[k];
      i += i < a.length && a[i] == next ? 1 : 0;
      k += k < b.length && b[k] == next ? 1 : 0;
      if (next != one && next != other) {
        both[count++] = next;
      }
    }
    return Arrays.copyOf(both, count);
  }

  void write(ByteWriter out) {
    out.list(Arrays.asList(neighbours), out::integers);
  }

  static Sparsity read(ByteReader in) {
    return new Sparsity(in.list(in::integers).toArray(int[][]::new));
  }
}
