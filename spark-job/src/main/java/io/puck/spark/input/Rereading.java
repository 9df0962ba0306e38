package io.puck.spark.input;

import io.puck.table.ChangedException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.SparkException;
import org.jspecify.annotations.Nullable;

/** Starts work again whenever its source turns out not to be what it was. */
public final class Rereading {
  /** So many different sets of rows show that the source will not settle. */
  static final int MOST_VERSIONS = 3;

  /** The same rows in another order cost an attempt each time that an executor is lost. */
  private static final int MOST_ATTEMPTS = 20;

  /** Spark's words for a lost part of a shuffle that it knows it cannot repeat. */
  private static final String INDETERMINATE = "indeterminate output";

  private Rereading() {}

  /** The source did not stay the same for long enough to be used. */
  public static final class UnsettledException extends RuntimeException {
    private static final long serialVersionUID = 1;

    UnsettledException(String message) {
      super(message);
    }
  }

  /**
   * Returns the result of the first attempt whose source holds still.
   *
   * @param work opens its source afresh each time
   * @param say is told why it starts again
   */
  public static <T> T until(Supplier<T> work, Consumer<String> say) {
    Set<String> versions = new HashSet<>();
    for (int attempt = 1; ; attempt++) {
      try {
        return Sources.unwrapping(work);
      } catch (Exception e) {
        ChangedException change = change(e);
        if (change == null) {
          throw e;
        }
        versions.add(change.version());
        if (versions.size() == MOST_VERSIONS || attempt == MOST_ATTEMPTS) {
          throw new UnsettledException(
              "The data kept changing, over "
                  + attempt
                  + " reads. In the last, "
                  + change.getMessage()
                  + ". Save them to files that nothing is writing to, and read those.");
        }
        say.accept("Reading the data again, since " + change.getMessage() + ".");
      }
    }
  }

  private static @Nullable ChangedException change(Exception failure) {
    Throwable cause = Sources.rootCause(failure);
    if (cause instanceof ChangedException change) {
      return change;
    }
    return cause instanceof SparkException
            && String.valueOf(cause.getMessage()).contains(INDETERMINATE)
        ? new ChangedException("Spark lost part of a shuffle that it cannot repeat", "")
        : null;
  }
}
