package io.puck.spark.job;

import io.puck.model.BadInputException;
import io.puck.spark.input.Sources;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;

/** A failure for want of memory. Its message says whose memory it was, and how to get more. */
public final class OutOfMemory extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final long MEGABYTE = 1 << 20;

  /** An error that has crossed from a task may be only text by now. */
  private static final Pattern ERROR = Pattern.compile("OutOfMemoryError(?:: (.*))?");

  /** Limits that a larger heap would not lift. */
  private static final Pattern OTHER_LIMIT =
      Pattern.compile("native thread|Metaspace|class space|array size exceeds|array length");

  /** Spark refuses to start in a heap of under 450 MB. */
  private static final Pattern TOO_SMALL = Pattern.compile("System memory \\d+ must be at least");

  /** The code with which Spark ends an executor after an OutOfMemoryError. */
  private static final Pattern EXECUTOR_HEAP = lostExecutor(52, "OutOfMemoryError");

  /** SIGKILL, which is how Linux, YARN and Kubernetes enforce a limit on the whole process. */
  private static final Pattern EXECUTOR_KILLED =
      lostExecutor(137, "OOMKilled|exceeding (physical )?memory limits|beyond physical memory");

  private OutOfMemory(String message, Throwable failure) {
    super(message);
    // Not as its cause, since a run records the root cause as its error.
    addSuppressed(failure);
  }

  private static Pattern lostExecutor(int code, String words) {
    return Pattern.compile(
        "(?is)ExecutorLostFailure.*((code|status):? (is )?" + code + "\\b|" + words + ")");
  }

  /** Does work, and throws one of these if memory runs out. */
  public static <T> T explaining(SparkConf spark, Supplier<T> work) {
    try {
      return work.get();
    } catch (Exception | OutOfMemoryError e) {
      Optional<String> message = explain(e, spark);
      if (message.isEmpty()) {
        throw e;
      }
      throw new OutOfMemory(message.get(), e);
    }
  }

  /** Empty for any other failure. */
  public static Optional<String> explain(Throwable failure, SparkConf spark) {
    if (Sources.rootCause(failure) instanceof BadInputException) {
      return Optional.empty();
    }
    boolean local = spark.get("spark.master", "local").matches("local(\\[.*)?");
    boolean inTask = false;
    for (Throwable link : Stream.iterate(failure, e -> e != null, Throwable::getCause).toList()) {
      if (link instanceof OutOfMemory) {
        return Optional.ofNullable(link.getMessage());
      }
      String text = link.toString();
      inTask |= link instanceof SparkException && text.contains("Lost task");
      Matcher error = ERROR.matcher(text);
      if (EXECUTOR_HEAP.matcher(text).find()) {
        return Optional.of(inExecutor(spark));
      } else if (EXECUTOR_KILLED.matcher(text).find()) {
        return Optional.of(killed(spark));
      } else if (error.find() && !OTHER_LIMIT.matcher(error.group()).find()) {
        return Optional.of(inTask && !local ? inExecutor(spark) : inDriver());
      } else if (TOO_SMALL.matcher(text).find()) {
        return Optional.of(inDriver());
      }
    }
    return Optional.empty();
  }

  /** The message for the heap of this JVM, which local Spark's tasks share. */
  public static String inDriver() {
    long heap = Runtime.getRuntime().maxMemory() / MEGABYTE;
    return "Out of memory: the driver's heap of "
        + heap
        + " MB is too small. "
        + Launch.current().driverHeap(doubled(heap))
        + ", or more.";
  }

  private static String inExecutor(SparkConf spark) {
    long heap = executorMegabytes(spark);
    return "Out of memory: an executor's heap of "
        + heap
        + " MB is too small. "
        + Launch.current().executorHeap(doubled(heap))
        + ", or more; or give each executor fewer cores.";
  }

  private static String killed(SparkConf spark) {
    String overhead = "spark.executor.memoryOverhead";
    // Spark's default is a tenth of the heap, and at least 384 MB.
    long now = spark.getSizeAsMb(overhead, Math.max(384, executorMegabytes(spark) / 10) + "m");
    return "Out of memory, most likely: executors were killed from outside, as they are when their"
        + " container or machine has none left. "
        + Launch.current().setting(overhead, doubled(now))
        + ", or more; on a standalone cluster, put fewer executors on each machine.";
  }

  static long executorMegabytes(SparkConf spark) {
    return spark.getSizeAsMb("spark.executor.memory", "1g");
  }

  private static String doubled(long megabytes) {
    return (2 * megabytes + 1023) / 1024 + "g";
  }
}
