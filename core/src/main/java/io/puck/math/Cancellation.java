package io.puck.math;

import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Lets long arithmetic notice that its result is no longer wanted. */
public final class Cancellation {
  private static final ThreadLocal<BooleanSupplier> SIGNAL =
      ThreadLocal.withInitial(() -> () -> false);

  private Cancellation() {}

  /** Does work on this thread, which ends early once {@code cancelled} holds. */
  public static <T> T watching(BooleanSupplier cancelled, Supplier<T> work) {
    BooleanSupplier outer = SIGNAL.get();
    SIGNAL.set(() -> cancelled.getAsBoolean() || outer.getAsBoolean());
    try {
      return work.get();
    } finally {
      SIGNAL.set(outer);
    }
  }

  /** Does work on this thread, or gives up at a time in milliseconds since the epoch. */
  public static <T> Optional<T> until(long deadline, Supplier<T> work) {
    try {
      return Optional.of(watching(() -> System.currentTimeMillis() > deadline, work));
    } catch (CancellationException e) {
      check();
      if (System.currentTimeMillis() > deadline) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** Throws if this thread has been interrupted, or the signal that it watches is raised. */
  public static void check() {
    if (Thread.currentThread().isInterrupted() || SIGNAL.get().getAsBoolean()) {
      throw cancelled();
    }
  }

  /** What to throw after a wait was interrupted. The thread stays so. */
  public static CancellationException interrupted() {
    Thread.currentThread().interrupt();
    return cancelled();
  }

  private static CancellationException cancelled() {
    return new CancellationException("The fit was cancelled.");
  }
}
