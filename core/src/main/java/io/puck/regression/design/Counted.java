package io.puck.regression.design;

import java.util.Arrays;

/** The rows over which the columns' means and spreads are taken. */
public enum Counted {
  /** As in format 1. */
  ALL,

  /** Those whose weight is not 0. */
  WEIGHTED;

  /** 1 for each row that counts, and otherwise 0. */
  double[] of(Block block) {
    return this == ALL || block.weights.length == 0
        ? Block.ONES
        : Arrays.stream(block.weights).map(Math::signum).toArray();
  }

  double rows(Design design) {
    return Arrays.stream(design.blocks)
        .mapToDouble(
            block -> this == ALL ? block.rows : Arrays.stream(of(block), 0, block.rows).sum())
        .sum();
  }

  public static Counted of(DesignPlan plan, boolean legacy) {
    return legacy || !plan.formula().isWeighted() ? ALL : WEIGHTED;
  }
}
