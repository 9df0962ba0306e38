package io.puck.spark.chains;

import io.puck.model.density.Posterior;
import io.puck.spark.input.Jobs;
import io.puck.spark.input.Parcel;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs one chain in each partition of a Spark job. The data are broadcast once for all rounds. */
final class ChainTasks<D> implements Engine {
  private final SparkContext spark;
  private final Posterior.Recipe<D> recipe;
  private final Runnable watch;
  private final TaskChannel channel;
  private volatile Progress.Sink progress = Progress.Sink.NONE;

  ChainTasks(SparkContext spark, Posterior<D> posterior, Runnable watch) {
    this.spark = spark;
    this.recipe = posterior.recipe();
    this.watch = watch;
    this.channel =
        TaskChannel.of(
            spark, (Serializable) posterior.data(), (chain, done) -> progress.update(chain, done));
  }

  @Override
  public List<ChainOutput> run(Round round, List<ChainPosition> chains, Progress.Sink sink) {
    progress = sink;
    TaskChannel link = channel;
    Posterior.Recipe<D> shipped = recipe;
    List<byte[]> parcels =
        Jobs.collect(
            JavaSparkContext.fromSparkContext(spark)
                .parallelize(chains.stream().map(Parcel::pack).toList(), chains.size())
                .map(
                    parcel ->
                        Jobs.cancellable(
                            () ->
                                runOne(
                                    link, shipped, round, (ChainPosition) Parcel.unpack(parcel)))),
            watch);
    return chains.stream()
        .map(each -> (ChainOutput) channel.receive(each.chain(), parcels.get(each.chain())))
        .toList();
  }

  @SuppressWarnings("unchecked")
  private static <D> byte[] runOne(
      TaskChannel channel, Posterior.Recipe<D> recipe, Round round, ChainPosition from) {
    return channel.send(
        from.chain(),
        ChainRunner.run(
            round, from, recipe.bind((D) channel.data()), channel.reporter(from.chain())));
  }

  @Override
  public int slots() {
    return Math.max(1, spark.defaultParallelism() / spark.getConf().getInt("spark.task.cpus", 1));
  }

  @Override
  public void close() {
    channel.release(spark);
  }
}
