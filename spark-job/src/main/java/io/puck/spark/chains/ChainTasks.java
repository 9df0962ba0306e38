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
  private final Shipment shipment;
  private volatile Progress.Sink progress = Progress.Sink.NONE;

  ChainTasks(SparkContext spark, Posterior<D> posterior, Runnable watch) {
    this.spark = spark;
    this.recipe = posterior.recipe();
    this.watch = watch;
    this.shipment =
        Shipment.of(
            spark, (Serializable) posterior.data(), (chain, done) -> progress.update(chain, done));
  }

  @Override
  public List<Outcome> run(Round round, List<Standing> chains, Progress.Sink sink) {
    progress = sink;
    Shipment link = shipment;
    Posterior.Recipe<D> shipped = recipe;
    List<byte[]> parcels =
        Jobs.collect(
            JavaSparkContext.fromSparkContext(spark)
                .parallelize(chains.stream().map(Parcel::pack).toList(), chains.size())
                .map(
                    parcel ->
                        Jobs.cancellable(
                            () -> runOne(link, shipped, round, (Standing) Parcel.unpack(parcel)))),
            watch);
    return chains.stream()
        .map(each -> (Outcome) shipment.receive(each.chain(), parcels.get(each.chain())))
        .toList();
  }

  @SuppressWarnings("unchecked")
  private static <D> byte[] runOne(
      Shipment shipment, Posterior.Recipe<D> recipe, Round round, Standing from) {
    return shipment.send(
        from.chain(),
        Leg.run(round, from, recipe.bind((D) shipment.data()), shipment.reporter(from.chain())));
  }

  @Override
  public int slots() {
    return Math.max(1, spark.defaultParallelism() / spark.getConf().getInt("spark.task.cpus", 1));
  }

  @Override
  public void close() {
    shipment.release(spark);
  }
}
