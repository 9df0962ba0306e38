package io.puck.spark.chains;

import io.puck.model.density.Posterior;
import io.puck.model.density.Target;
import io.puck.sampler.chain.Plan;
import io.puck.table.Shards;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;

/** Somewhere to run chains. */
public interface Engine extends AutoCloseable {
  /** Runs a round, and returns the chains in order. */
  List<ChainOutput> run(Round round, List<ChainPosition> chains, Progress.Sink progress);

  /** How many of a plan's chains run at once. */
  int slots(Plan plan);

  @Override
  default void close() {}

  /**
   * The engine for a posterior's data.
   *
   * @param target the driver's own, which the planner has used
   * @param gathered for shards, the same posterior over data that can be broadcast, where that is
   *     allowed
   * @param watch is called while the driver waits, and may throw to end the round
   */
  static Engine of(
      SparkContext spark,
      Posterior<?> posterior,
      Target target,
      Optional<Supplier<Posterior<?>>> gathered,
      Runnable watch) {
    return posterior.data() instanceof Shards<?>
        ? new ShardedChains(spark, posterior, target, gathered, watch)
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
      public int slots(Plan plan) {
        return 1;
      }
    };
  }
}
