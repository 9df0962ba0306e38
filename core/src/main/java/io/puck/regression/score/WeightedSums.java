package io.puck.regression.score;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.regression.design.Rows;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Adds up some rows' predictions, draw by draw, within each cell of a table. Rows that have the
 * same cell and predictors are scored once.
 */
public final class WeightedSums implements Iterator<WeightedSums.Sum> {
  /**
   * The sums of one cell.
   *
   * @param expected by draw, the sum of the response or of each category's probability
   * @param simulated the same of new observations; empty unless they are asked for
   */
  public record Sum(int cell, double[][] expected, double[][] simulated) {}

  private final Scorer scorer;
  private final Rows rows;
  private final int[] cells;
  private final double[] weights;

  /** For each row that is scored, where it was among those given. */
  private final int[] places;

  private final @Nullable IntFunction<RandomStream> noise;
  private int next;

  /** With {@code noise}, which gives each row its stream, new observations are added up too. */
  public WeightedSums(
      Scorer scorer,
      Rows rows,
      int[] cells,
      double[] weights,
      @Nullable IntFunction<RandomStream> noise) {
    IntBinaryOperator byPredictors = rows.predictorOrder();
    Comparator<Integer> order =
        Comparator.<Integer>comparingInt(row -> cells[row]).thenComparing(byPredictors::applyAsInt);
    int[] distinct = new int[rows.count()];
    this.weights = new double[rows.count()];
    int count = 0;
    for (int row :
        IntStream.range(0, rows.count())
            .filter(row -> weights[row] > 0)
            .boxed()
            .sorted(order)
            .toList()) {
      if (count == 0 || noise != null || order.compare(distinct[count - 1], row) != 0) {
        distinct[count++] = row;
      }
      this.weights[count - 1] += weights[row];
    }
    this.scorer = scorer;
    this.places = Arrays.copyOf(distinct, count);
    this.rows = rows.select(places);
    this.cells = Arrays.stream(places).map(row -> cells[row]).toArray();
    this.noise = noise;
  }

  @Override
  public boolean hasNext() {
    return next < cells.length;
  }

  @Override
  public Sum next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    int from = next;
    while (next < cells.length && cells[next] == cells[from]) {
      next++;
    }
    int outcomes = Math.max(1, scorer.probabilities().length);
    Sum sum =
        new Sum(
            cells[from],
            new double[outcomes][scorer.draws()],
            new double[noise == null ? 0 : outcomes][scorer.draws()]);
    scorer.expectEach(rows, from, next, row -> add(row, sum));
    return sum;
  }

  /**
   * A row of weight w stands for w units. Their sum is taken to stray from its mean by the root of
   * w times as much as one does, which gives it the right variance.
   */
  private void add(int row, Sum sum) {
    double[][] probabilities = scorer.probabilities();
    double weight = weights[row];
    double root = Math.sqrt(weight);
    for (int k = 0; k < sum.expected.length; k++) {
      double[] expected = probabilities.length == 0 ? scorer.means() : probabilities[k];
      Vectors.addScaled(sum.expected[k], weight, expected);
      if (noise != null) {
        Vectors.addScaled(sum.simulated[k], weight - root, expected);
      }
    }
    if (noise == null) {
      return;
    }
    double[] observed = scorer.observe(noise.apply(places[row]));
    if (probabilities.length == 0) {
      Vectors.addScaled(sum.simulated[0], root, observed);
    } else {
      for (int s = 0; s < observed.length; s++) {
        sum.simulated[(int) observed[s] - 1][s] += root;
      }
    }
  }
}
