package io.puck.spark.chains;

import io.puck.model.density.Posterior;
import io.puck.table.Shards;
import java.util.List;
import org.apache.spark.SparkContext;

/** Somewhere to run chains. */
public interface Engine extends AutoCloseable {
  /** Runs a round, and returns the chains in order. */
  List<ChainOutput> run(Round round, List<ChainPosition> chains, Progress.Sink progress);

  /** How many chains run at once. */
  int slots();

  @Override
  default void close() {}

  /**
   * The engine for a posterior's data.
   *
   * @param watch is called while the driver waits, and may throw to end the round
   */
  static <D> Engine of(SparkContext spark, Posterior<D> posterior, Runnable watch) {
    return posterior.data() instanceof Shards<?>
        ? new Lockstep<>(posterior, watch)
        : new ChainTasks<>(spark, posterior, watch);
  }

  /** One chain after another, on the calling thread. */
  static Engine inline(Posterior<?> posterior) {
    return new Engine() {
      @Override
      public List<ChainOutput> run(
          Round round, List<ChainPosition> chains, Progress.Sink progress) {
        return chains.stream()
            .map(
                chain ->
                    ChainRunner.run(
                        round, chain, posterior.newTarget(), progress.of(chain.chain())))
            .toList();
      }

      @Override
      public int slots() {
        return 1;
      }
    };
  }
}
