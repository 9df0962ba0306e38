package io.puck.regression;

import io.puck.math.Kernels;
import io.puck.math.Vectors;
import io.puck.model.density.Ball;
import io.puck.model.density.Subsampling;
import io.puck.model.density.Substitute;
import io.puck.regression.design.Design;
import io.puck.regression.design.ShardedDesign;
import io.puck.table.Shards;
import java.util.Optional;

/** The log likelihood as a sum over shards. Each use is one visit to them all. */
final class ShardedRows implements LogLikelihood {
  private final ShardedDesign design;
  private final Shards<Design> shards;
  private final Specification specification;
  private Optional<Expansion> latest = Optional.empty();

  /** Reaches the design's shards through {@code shards}. */
  ShardedRows(ShardedDesign design, Shards<Design> shards, Specification specification) {
    this.design = design;
    this.shards = shards;
    this.specification = specification;
  }

  /** A sum over the shards of something of each one's own likelihood. */
  private double[] sum(Shards.Term<LogLikelihood> term) {
    Specification shipped = specification;
    return shards.sum(shard -> term.of(shipped.rows(shard, Kernels.fastest())));
  }

  @Override
  public double at(double[] values, double[] gradient) {
    int size = gradient.length;
    double[] total =
        sum(
            rows -> {
              double[] result = new double[size + 1];
              result[size] = rows.at(values, result);
              return result;
            });
    for (int i = 0; i < size; i++) {
      gradient[i] += total[i];
    }
    return total[size];
  }

  @Override
  public int rows() {
    return design.rows();
  }

  @Override
  public boolean hasBatches() {
    return true;
  }

  @Override
  public void logDensities(double[][] points, double[] results) {
    Vectors.copy(
        sum(
            rows -> {
              double[] values = new double[points.length];
              rows.logDensities(points, values);
              return values;
            }),
        results);
  }

  @Override
  public double[] information(double[] point, JointLayout layout) {
    return sum(rows -> rows.information(point, layout));
  }

  /** The shards' expansions are about one point, and so add. */
  @Override
  public Optional<Substitute<LogLikelihood>> expand(double[] point) {

    double[] total =
        sum(rows -> ((Quadratic) rows.expand(point).orElseThrow().density()).flatten());
    return Optional.of(
        new Substitute<>(
            Quadratic.unflatten(point.clone(), total), 1 + specification.auxiliaries()));
  }

  @Override
  public Optional<Substitute<LogLikelihood>> subsample() {
    return RowLikelihood.subsample(
        design.thinned(), design.thinned().stride(rows()), specification, Kernels.fastest());
  }

  @Override
  public boolean isRemote() {
    return true;
  }

  /** The planner and then the chains ask for the same one, which takes a pass to make. */
  @Override
  public Optional<Subsampling> subsampling(Ball ball, double exactAbove) {
    if (latest.filter(known -> known.isFor(ball, exactAbove)).isEmpty()) {
      latest = Expansion.of(shards, rows(), specification, ball, exactAbove);
    }
    return latest.map(expansion -> Subsampled.inShards(expansion, this));
  }
}
