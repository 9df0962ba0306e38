package io.puck.regression.design;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What one visit to a design tells of its columns and its response.
 *
 * @param counted the rows over which the columns are measured
 * @param columns each one's sum, and then each one's sum of squares
 * @param products the columns' {@link CrossProducts}; empty if they are too many
 * @param sample about 2,000 of the rows, from all through the design, to compare with what the fit
 *     predicts
 */
public record Moments(
    int rows,
    double counted,
    double[] columns,
    double[] products,
    ResponseMoments response,
    Design sample)
    implements Serializable {
  private static final int SAMPLE_ROWS = 2000;

  /** For a shard that has some of all the rows before it. */
  public static Moments of(Design design, DesignPlan plan, Counted counted, int before, int all) {
    int rows = design.rows();
    return new Moments(
        rows,
        counted.rows(design),
        Centring.sums(design, counted),
        Collinearity.isChecked(design.coefficients)
            ? CrossProducts.of(design, counted::of)
            : new double[0],
        ResponseMoments.of(design, plan),
        design.select(
            Arrays.stream(RandomStream.of(0, 0).sample(all, all / Math.max(1, all / SAMPLE_ROWS)))
                .map(row -> row - before)
                .filter(row -> row >= 0 && row < rows)
                .toArray()));
  }

  /** With those of the rows that follow. This one's arrays are taken over. */
  Moments then(Moments more) {
    Vectors.addScaled(columns, 1, more.columns);
    Vectors.addScaled(products, 1, more.products);
    return new Moments(
        rows + more.rows,
        counted + more.counted,
        columns,
        products,
        response.plus(more.response),
        sample.then(more.sample));
  }

  /** As it was before {@code shifts} were taken from the columns. */
  public Rows sample(double[] shifts) {
    return Rows.of(sample, shifts);
  }
}
