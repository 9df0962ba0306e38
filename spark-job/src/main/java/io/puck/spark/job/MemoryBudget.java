package io.puck.spark.job;

import io.puck.model.BadInputException;
import io.puck.sampler.Settings;
import io.puck.spark.input.Sources;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.SparkContext;

/**
 * Works out where the data and the draws can go, and refuses a fit that would run out of memory
 * before it tries.
 */
final class MemoryBudget {
  private static final long MEGABYTE = 1 << 20;

  /** What Spark itself keeps on the heap. */
  private static final long OVERHEAD = 300 * MEGABYTE;

  /** For collapsing or shuffling the rows. */
  private static final long SCRATCH_PER_ROW = 24;

  /** Diagnosing a variable takes this many copies of its draws. */
  private static final int DIAGNOSIS_COPIES = 12;

  private static final long LARGEST_RESULT = 1000 * MEGABYTE;

  private final SparkContext spark;
  private final long driver = Runtime.getRuntime().maxMemory();
  private final long executor;
  private long dataHeap = OVERHEAD;

  MemoryBudget(SparkContext spark) {
    this.spark = spark;
    this.executor =
        spark.isLocal()
            ? driver
            : spark.getConf().getSizeAsMb("spark.executor.memory", "1g") * MEGABYTE;
  }

  /** Where there is a choice of layout, it is told to {@code say}. */
  ModelSpec.Sizing sizing(int rows, JobOptions.Layout layout, Consumer<String> say) {
    return new ModelSpec.Sizing() {
      @Override
      public void require(long bytes) {
        Optional<String> objection = objectToData(bytes, rows);
        if (objection.isPresent()) {
          throw new BadInputException(objection.get() + ", or use fewer rows or columns.");
        }
        dataHeap = heapFor(bytes);
      }

      @Override
      public boolean shards(long bytes) {
        Optional<String> objection = objectToData(bytes, rows);
        boolean shards =
            layout == JobOptions.Layout.SHARDED
                || (layout == JobOptions.Layout.AUTO && objection.isPresent());
        if (layout == JobOptions.Layout.AUTO) {
          say.accept(
              objection
                  .map(
                      why ->
                          "Chose the sharded layout, because the data do not fit. "
                              + why
                              + " to broadcast them.")
                  .orElse(
                      "Chose the broadcast layout, because the model's "
                          + megabytes(bytes)
                          + " MB of data fit in every heap."));
        }
        if (!shards) {
          require(bytes);
        }
        return shards;
      }
    };
  }

  /** A broadcast holds the data twice, as objects and as bytes. Local Spark shares the objects. */
  private long heapFor(long dataBytes) {
    return OVERHEAD + (long) ((spark.isLocal() ? 1.3 : 2.3) * dataBytes);
  }

  private Optional<String> objectToData(long bytes, int rows) {
    String what = "The model's data take " + megabytes(bytes) + " MB";
    return objectForDriver(what, heapFor(bytes) + SCRATCH_PER_ROW * rows)
        .or(() -> objectForExecutor(what, heapFor(bytes)));
  }

  /** Whether the draws must stay in the checkpoints. Refuses them if they can be nowhere. */
  boolean spills(Settings settings, int columns, boolean hasFolder) {
    long each = (long) Double.BYTES * settings.chains() * settings.kept();
    Optional<String> objection =
        objectToDraws((long) Math.min(1e17, (double) each * columns), settings.chains());
    if (objection.isPresent() && !hasFolder) {
      throw new BadInputException(
          objection.get()
              + ", keep fewer with --thin, or give --out for the executors to write to.");
    }
    String what = "One variable's draws will take " + megabytes(each) + " MB";
    long needed = OVERHEAD + DIAGNOSIS_COPIES * each;
    Optional<String> refusal =
        objection.flatMap(
            any -> objectForDriver(what, needed).or(() -> objectForExecutor(what, needed)));
    if (refusal.isPresent()) {
      throw new BadInputException(refusal.get() + ", or keep fewer with --thin.");
    }
    return objection.isPresent();
  }

  /** On a cluster the draws are held as a task's bytes, as a parcel and as arrays. */
  private Optional<String> objectToDraws(long bytes, int chains) {
    String what = "The draws will take " + megabytes(bytes) + " MB";
    if (spark.isLocal()) {
      return objectForDriver(what, dataHeap + bytes + bytes / 2);
    }
    if (bytes / chains > LARGEST_RESULT) {
      return Optional.of(
          what + ", and one chain may return at most 1000 MB. Spread them over more --chains");
    }
    if (1.05 * bytes > Sources.maxResultSize(spark)) {
      return Optional.of(
          what + ", more than spark.driver.maxResultSize allows. Raise it to " + suggestion(bytes));
    }
    int together = Math.min(chains, spark.getConf().getInt("spark.executor.cores", 1));
    return objectForDriver(what, dataHeap + 3 * bytes)
        .or(() -> objectForExecutor(what, dataHeap + 4 * (bytes / chains) * together));
  }

  private Optional<String> objectForDriver(String what, long needed) {
    return shortage(what + ", so the driver", needed, driver)
        .map(
            why ->
                why
                    + "Set PUCK_MEMORY="
                    + suggestion(needed)
                    + " for bin/puck or --driver-memory "
                    + suggestion(needed)
                    + " for spark-submit");
  }

  private Optional<String> objectForExecutor(String what, long needed) {
    return shortage(what + ", so each executor", needed, executor)
        .map(why -> why + "Give spark-submit --executor-memory " + suggestion(needed));
  }

  private static Optional<String> shortage(String who, long needed, long heap) {
    return needed <= heap
        ? Optional.empty()
        : Optional.of(
            who
                + " needs a heap of "
                + megabytes(needed)
                + " MB, but has "
                + megabytes(heap)
                + " MB. ");
  }

  private static long megabytes(long bytes) {
    return (bytes + MEGABYTE - 1) / MEGABYTE;
  }

  /** With a margin, since a collector may keep part of the heap to itself. */
  private static String suggestion(long bytes) {
    return (megabytes(bytes + bytes / 7) + 1023) / 1024 + "g";
  }
}
