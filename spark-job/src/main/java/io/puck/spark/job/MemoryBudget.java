package io.puck.spark.job;

import io.puck.model.BadInputException;
import io.puck.sampler.Settings;
import io.puck.spark.input.Sources;
import org.apache.spark.SparkContext;

/** Refuses a fit that would run out of memory, before it tries. */
final class MemoryBudget {
  private static final long MEGABYTE = 1 << 20;

  /** What Spark itself keeps on the heap. */
  private static final long OVERHEAD = 300 * MEGABYTE;

  /** For collapsing or shuffling the rows. */
  private static final long SCRATCH_PER_ROW = 24;

  private final SparkContext spark;
  private long dataBytes;

  MemoryBudget(SparkContext spark) {
    this.spark = spark;
  }

  /** A broadcast holds the data twice, as objects and as bytes. Local Spark shares the objects. */
  void requireData(long bytes, int rows) {
    dataBytes = bytes;
    String what = "The model's data take " + megabytes(bytes) + " MB";
    requireDriver(what, SCRATCH_PER_ROW * rows, "use fewer rows or columns");
    long executor = spark.getConf().getSizeAsMb("spark.executor.memory", "1g") * MEGABYTE;
    if (!spark.isLocal() && dataHeap() > executor) {
      throw new BadInputException(
          what
              + ", so each executor needs a heap of "
              + megabytes(dataHeap())
              + " MB, but has "
              + megabytes(executor)
              + " MB. Give spark-submit --executor-memory "
              + suggestion(dataHeap())
              + ", or use fewer rows or columns.");
    }
  }

  /** On a cluster the draws are held as a task's bytes, as a parcel and as arrays. */
  void requireDraws(Settings settings, int columns) {
    long bytes =
        (long)
            Math.min(1e17, (double) Double.BYTES * settings.chains() * settings.kept() * columns);
    String what = "The draws will take " + megabytes(bytes) + " MB";
    requireDriver(what, spark.isLocal() ? bytes + bytes / 2 : 3 * bytes, "keep fewer with --thin");
    if (spark.isLocal()) {
      return;
    }
    if (bytes / settings.chains() > 1000 * MEGABYTE) {
      throw new BadInputException(
          what
              + ", and one chain may return at most 1000 MB. Keep fewer with --thin, or spread them"
              + " over more --chains.");
    }
    if (1.05 * bytes > Sources.maxResultSize(spark)) {
      throw new BadInputException(
          what
              + ", more than spark.driver.maxResultSize allows. Raise it to "
              + suggestion(bytes)
              + ", or keep fewer with --thin.");
    }
  }

  private void requireDriver(String what, long extra, String otherwise) {
    long needed = dataHeap() + extra;
    long heap = Runtime.getRuntime().maxMemory();
    if (needed > heap) {
      throw new BadInputException(
          what
              + ", so the driver needs a heap of "
              + megabytes(needed)
              + " MB, but has "
              + megabytes(heap)
              + " MB. Set PUCK_MEMORY="
              + suggestion(needed)
              + " for bin/puck or --driver-memory "
              + suggestion(needed)
              + " for spark-submit, or "
              + otherwise
              + ".");
    }
  }

  private long dataHeap() {
    return OVERHEAD + (long) ((spark.isLocal() ? 1.3 : 2.3) * dataBytes);
  }

  private static long megabytes(long bytes) {
    return (bytes + MEGABYTE - 1) / MEGABYTE;
  }

  /** With a margin, since a collector may keep part of the heap to itself. */
  private static String suggestion(long bytes) {
    return (megabytes(bytes + bytes / 7) + 1023) / 1024 + "g";
  }
}
