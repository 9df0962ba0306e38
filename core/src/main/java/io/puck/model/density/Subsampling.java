package io.puck.model.density;

import java.util.Optional;

/**
 * A posterior of tall data, as an approximation plus a remainder for each row. The approximation is
 * the prior, some rows as they are, and the second-order expansions of the rest.
 */
public interface Subsampling {
  /**
   * For one chain, with its {@link Target#remainders}. It goes to the data for rows as it needs
   * them.
   */
  Target approximation();

  /**
   * The approximation plus an estimate of the remainders from a fixed sample, by which to judge the
   * posterior's shape.
   */
  Target estimate();

  /**
   * The approximation, over just the rows of some runs of pages, which one pass fetches; empty if
   * those would be too large to broadcast.
   */
  Optional<Posterior<?>> fetch(long[] firstPages, long pagesEach);
}
