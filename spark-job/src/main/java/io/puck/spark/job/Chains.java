package io.puck.spark.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.math.Kernels;
import io.puck.model.density.Posterior;
import io.puck.sampler.Chain;
import io.puck.sampler.ChainResult;
import io.puck.sampler.Plan;
import io.puck.sampler.Settings;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.TaskKilledException;
import org.apache.spark.api.java.JavaSparkContext;

/** Runs one chain in each partition of one Spark job. */
final class Chains {
  private Chains() {}

  /** A chain's result, and whether its JVM had the vector kernel. */
  record Finished(ChainResult result, boolean vectorKernel) implements Serializable {}

  static <D extends Serializable> List<Finished> run(
      SparkContext spark, Posterior<D> posterior, Plan plan, Output output) {
    Settings settings = plan.settings();
    PrintStream out =
        output.quiet()
            ? new PrintStream(OutputStream.nullOutputStream(), false, UTF_8)
            : System.err;
    try (Progress progress =
        new Progress(
            out, Progress.isTerminal(), settings.chains(), settings.warmup(), settings.draws())) {
      Shipment shipment = Shipment.of(spark, posterior.data(), progress);
      try {
        progress.start();
        Posterior.Recipe<D> recipe = posterior.recipe();
        List<Integer> chains = IntStream.range(0, settings.chains()).boxed().toList();
        List<byte[]> parcels =
            JavaSparkContext.fromSparkContext(spark)
                .parallelize(chains, chains.size())
                .map(chain -> shipment.send(chain, runOne(shipment, recipe, plan, chain)))
                .collect();
        chains.forEach(chain -> progress.update(chain, settings.warmup() + settings.draws()));
        return chains.stream()
            .map(chain -> (Finished) shipment.receive(chain, parcels.get(chain)))
            .toList();
      } finally {
        shipment.release(spark);
      }
    }
  }

  @SuppressWarnings("unchecked")
  private static <D> Finished runOne(
      Shipment shipment, Posterior.Recipe<D> recipe, Plan plan, int chain) {
    TaskContext task = TaskContext.get();
    IntConsumer reporter = shipment.reporter(chain);
    ChainResult result =
        Chain.start(recipe.bind((D) shipment.data()), plan, chain + 1)
            .run(
                done -> {
                  // Cancelling a job sets this flag, and does not interrupt the thread.
                  if (task.isInterrupted()) {
                    throw new TaskKilledException();
                  }
                  reporter.accept(done);
                });
    return new Finished(result, Kernels.fastest().isVector());
  }
}
