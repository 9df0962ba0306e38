package io.puck.spark.chains;

import io.puck.math.Cancellation;
import io.puck.model.density.Posterior;
import io.puck.model.density.Target;
import io.puck.sampler.chain.Plan;
import io.puck.table.Chunks;
import io.puck.table.Shards;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.ObjIntConsumer;

/**
 * Runs the chains on threads of the driver, over shards. Once every chain has asked for a sum, one
 * Spark job works them all out, so that a visit to the data serves them all.
 */
final class Lockstep<D, S> implements Engine {
  private static final long WATCH_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Posterior<D> posterior;
  private final Shards<S> shards;
  private final Runnable watch;

  /** What a chain's thread waits for. With no terms, it has ended. */
  private record Request<S>(
      int chain, List<Shards.Term<S>> terms, CompletableFuture<double[][]> sums) {}

  /** The posterior's data are the shards. */
  @SuppressWarnings("unchecked")
  Lockstep(Posterior<D> posterior, Runnable watch) {
    this.posterior = posterior;
    this.shards = (Shards<S>) posterior.data();
    this.watch = watch;
  }

  @Override
  public List<ChainOutput> run(Round round, List<ChainPosition> chains, Progress.Sink progress) {
    BlockingQueue<Request<S>> requests = new LinkedBlockingQueue<>();
    ExecutorService threads = Executors.newFixedThreadPool(chains.size());
    try {
      List<Future<ChainOutput>> outcomes = new ArrayList<>();
      for (ChainPosition from : chains) {
        outcomes.add(
            threads.submit(
                () -> {
                  try {
                    return ChainRunner.run(
                        round, from, target(from.chain(), requests), progress.of(from.chain()));
                  } finally {
                    requests.add(new Request<>(from.chain(), List.of(), new CompletableFuture<>()));
                  }
                }));
      }
      return serve(requests, outcomes);
    } catch (InterruptedException e) {
      throw Cancellation.interrupted();
    } finally {
      threads.shutdownNow();
    }
  }

  /** Jobs start from the caller's thread, and so belong to its job group. */
  private List<ChainOutput> serve(
      BlockingQueue<Request<S>> requests, List<Future<ChainOutput>> futures)
      throws InterruptedException {
    ChainOutput[] outcomes = new ChainOutput[futures.size()];
    long watched = System.nanoTime();
    for (int running = outcomes.length; running > 0; ) {
      List<Request<S>> waiting = new ArrayList<>();
      while (waiting.size() < running) {
        Request<S> request = requests.take();
        if (request.terms().isEmpty()) {
          outcomes[request.chain()] = await(futures.get(request.chain()));
          running--;
        } else {
          waiting.add(request);
        }
      }
      answer(waiting);
      if (System.nanoTime() - watched > WATCH_NANOS) {
        watch.run();
        watched = System.nanoTime();
      }
    }
    return List.of(outcomes);
  }

  private void answer(List<Request<S>> waiting) {
    if (!waiting.isEmpty()) {
      double[][] sums =
          shards.sums(waiting.stream().flatMap(request -> request.terms().stream()).toList());
      int next = 0;
      for (Request<S> request : waiting) {
        request.sums().complete(Arrays.copyOfRange(sums, next, next + request.terms().size()));
        next += request.terms().size();
      }
    }
  }

  @SuppressWarnings("unchecked")
  private Target target(int chain, BlockingQueue<Request<S>> requests) {
    return posterior
        .recipe()
        .bind(
            (D)
                new Shards<S>() {
                  @Override
                  public double[][] sums(List<Term<S>> terms) {
                    Request<S> request = new Request<>(chain, terms, new CompletableFuture<>());
                    requests.add(request);
                    return await(request.sums());
                  }

                  @Override
                  public <R extends Serializable> R fold(
                      Extract<S, R> extract, Chunks.Merge<R> merge) {
                    return shards.fold(extract, merge);
                  }

                  @Override
                  public void gather(ObjIntConsumer<S> sink) {
                    shards.gather(sink);
                  }
                });
  }

  private static <T> T await(Future<T> future) {
    try {
      return future.get();
    } catch (InterruptedException e) {
      throw Cancellation.interrupted();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException("A chain failed", e.getCause());
    }
  }

  @Override
  public int slots(Plan plan) {
    return Integer.MAX_VALUE;
  }
}
