package io.puck.math;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The threads that share one thread's sums: itself, and any helpers that it has been given. */
public final class Team {
  /** Sums follow each other closely, and waking a parked thread takes as long as a short one. */
  private static final long SPIN_NANOS = 2_000_000;

  private static final ThreadLocal<Team> CURRENT = ThreadLocal.withInitial(() -> new Team(1));

  private final Thread[] helpers;

  /** The job's number of parts in the upper half, and the next that is free in the lower. */
  private final AtomicLong claims = new AtomicLong();

  private final AtomicInteger unfinished = new AtomicInteger();
  private Job job = (member, part) -> {};
  private boolean started;
  private volatile boolean dismissed;
  private volatile @Nullable Throwable failure;

  /** Work in parts that may be done in any order. */
  public interface Job {
    /** No two threads are the same member, which is counted from 0. */
    void run(int member, int part);
  }

  private Team(int size) {
    this.helpers = new Thread[size - 1];
  }

  /**
   * Does work on this thread, whose team meanwhile has this many members. Helpers start when they
   * are first needed.
   */
  public static <T> T of(int size, Supplier<T> work) {
    Team outer = CURRENT.get();
    Team team = new Team(size);
    CURRENT.set(team);
    try {
      return work.get();
    } finally {
      CURRENT.set(outer);
      team.dismissed = true;
      team.wake();
    }
  }

  public static Team current() {
    return CURRENT.get();
  }

  public int size() {
    return helpers.length + 1;
  }

  /** Returns when every part is over, and throws what any of them threw. */
  public void run(Job next, int parts) {
    if (helpers.length == 0 || parts == 1) {
      for (int part = 0; part < parts; part++) {
        next.run(0, part);
      }
      return;
    }
    if (!started) {
      start();
    }
    job = next;
    failure = null;
    unfinished.set(parts);
    claims.set((long) parts << Integer.SIZE);
    wake();
    work(0);
    for (long since = System.nanoTime(); unfinished.get() > 0; ) {
      pause(since, SPIN_NANOS / 20);
    }
    Throwable thrown = failure;
    if (thrown instanceof Error error) {
      throw error;
    }
    if (thrown != null) {
      throw (RuntimeException) thrown;
    }
  }

  private void start() {
    started = true;
    for (int k = 0; k < helpers.length; k++) {
      int member = k + 1;
      helpers[k] = new Thread(() -> help(member), "Puck helper " + member);
      helpers[k].setDaemon(true);
      helpers[k].start();
    }
  }

  private void wake() {
    for (Thread helper : helpers) {
      LockSupport.unpark(helper);
    }
  }

  private void help(int member) {
    for (long since = System.nanoTime(); !dismissed; ) {
      if (work(member)) {
        since = System.nanoTime();
      }
      pause(since, Long.MAX_VALUE);
    }
  }

  private static void pause(long since, long longest) {
    if (System.nanoTime() - since < SPIN_NANOS) {
      Thread.onSpinWait();
    } else {
      LockSupport.parkNanos(longest);
    }
  }

  /** Does parts until none is free, and says whether there were any. */
  private boolean work(int member) {
    boolean any = false;
    for (long seen = claims.get(); (int) seen < seen >> Integer.SIZE; seen = claims.get()) {
      if (claims.compareAndSet(seen, seen + 1)) {
        any = true;
        try {
          if (failure == null) {
            job.run(member, (int) seen);
          }
        } catch (RuntimeException | Error e) {
          failure = e;
        } finally {
          unfinished.decrementAndGet();
        }
      }
    }
    return any;
  }
}
