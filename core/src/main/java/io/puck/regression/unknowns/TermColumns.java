package io.puck.regression.unknowns;

import io.puck.regression.design.Counted;
import io.puck.regression.design.Design;
import io.puck.regression.design.GroupTerm;
import io.puck.table.Shards;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where the columns lie that a group term's coefficients multiply.
 *
 * @param sizes the root mean square of each
 * @param spreads the standard deviation of each; its size if it is constant, and 1 if that is 0
 */
public record TermColumns(double[] means, double[] sizes, double[] spreads) {
  public static TermColumns of(
      Shards<Design> shards, Counted counted, double rows, GroupTerm term) {
    double[] zeros = new double[term.width()];
    double[] means =
        Arrays.stream(shards.sum(shard -> shard.moments(term, counted, zeros, 1)))
            .map(sum -> sum / rows)
            .toArray();
    // An intercept can take in only the means of its own predictor's columns.
    Arrays.setAll(means, k -> term.predictor(k) == term.predictor(0) ? means[k] : 0);
    double[][] sums =
        shards.sums(
            List.of(
                shard -> shard.moments(term, counted, zeros, 0),
                shard -> shard.moments(term, counted, zeros, 2),
                shard -> shard.moments(term, counted, means, 2)));
    double[] sizes =
        Arrays.stream(sums[1]).map(sum -> sum > 0 ? Math.sqrt(sum / rows) : 1).toArray();
    double[] spreads = new double[sizes.length];
    for (int k = 0; k < spreads.length; k++) {
      double spread = Math.sqrt((sums[2][k] + (rows - sums[0][k]) * means[k] * means[k]) / rows);
      spreads[k] = spread > 1e-12 * sizes[k] ? spread : sizes[k];
    }
    return new TermColumns(means, sizes, spreads);
  }

  /** As format 1 measured them: about 0. */
  public TermColumns aboutZero() {
    return new TermColumns(new double[means.length], sizes, sizes);
  }

  /** How many times further an intercept at 0 may lie than one at the means. */
  public double leverage() {
    return Math.sqrt(
        1
            + IntStream.range(1, means.length)
                .mapToDouble(k -> Math.pow(means[k] / spreads[k], 2))
                .sum());
  }
}
