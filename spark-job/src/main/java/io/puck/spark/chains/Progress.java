package io.puck.spark.chains;

import java.io.PrintStream;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Shows how far each chain is: as bars that are redrawn on a terminal, or as lines in a log. */
public final class Progress implements AutoCloseable {
  private static final int BAR = 30;
  private static final int MOST_BARS = 12;

  private final PrintStream out;
  private final boolean terminal;
  private final int warmup;
  private final int total;
  private final AtomicIntegerArray iterations;
  private final int[] loggedTenths;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private int linesDrawn;

  /** Takes each chain's finished iterations; chains are counted from 0. */
  @FunctionalInterface
  public interface Sink {
    Sink NONE = (chain, done) -> {};

    void update(int chain, int done);

    default IntConsumer of(int chain) {
      return done -> update(chain, done);
    }
  }

  public Progress(PrintStream out, boolean terminal, int chains, int warmup, int draws) {
    this.out = out;
    this.terminal = terminal;
    this.warmup = warmup;
    this.total = warmup + draws;
    this.iterations = new AtomicIntegerArray(chains);
    this.loggedTenths = new int[chains];
  }

  /**
   * The launcher knows whether standard error is a terminal. Java knows only of the other streams.
   */
  public static boolean isTerminal() {
    String told = System.getProperty("puck.terminal");
    return told == null ? hasConsole() : Boolean.parseBoolean(told);
  }

  /** From Java 22 there is a console without a terminal, but a terminal always sets TERM. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasConsole() {
    return System.console() != null
        && !Objects.requireNonNullElse(System.getenv("TERM"), "dumb").equals("dumb");
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the timer is shut down.
  public void start() {
    long period = terminal ? 100 : 2000;
    timer.scheduleWithFixedDelay(this::show, period, period, TimeUnit.MILLISECONDS);
  }

  /** Notes a chain's finished iterations; the chain is counted from 0. Safe from any thread. */
  public void update(int chain, int done) {
    iterations.set(chain, done);
  }

  synchronized void show() {
    StringBuilder text = new StringBuilder();
    if (terminal) {
      drawBars(text);
    }
    for (int chain = 0; !terminal && chain < iterations.length(); chain++) {
      int done = iterations.get(chain);
      int tenths = (int) (10L * done / total);
      if (tenths != loggedTenths[chain]) {
        loggedTenths[chain] = tenths;
        text.append("chain ").append(chain + 1).append(": ").append(state(done)).append('\n');
      }
    }
    out.print(text);
    out.flush();
  }

  private void drawBars(StringBuilder text) {
    int chains = iterations.length();
    text.append("\033[A".repeat(linesDrawn)).append("\033[J");
    int[] shown =
        IntStream.range(0, chains)
            .filter(
                c -> chains <= MOST_BARS || (iterations.get(c) > 0 && iterations.get(c) < total))
            .limit(MOST_BARS)
            .toArray();
    for (int chain : shown) {
      int done = iterations.get(chain);
      int filled = (int) ((long) BAR * done / total);
      text.append(
          String.format(
              Locale.ROOT,
              "chain %2d [%s%s] %s\n",
              chain + 1,
              "#".repeat(filled),
              ".".repeat(BAR - filled),
              state(done)));
    }
    linesDrawn = shown.length;
    if (chains > MOST_BARS) {
      text.append(IntStream.range(0, chains).filter(c -> iterations.get(c) == total).count())
          .append(" of ")
          .append(chains)
          .append(" chains done\n");
      linesDrawn++;
    }
  }

  private String state(int done) {
    String phase =
        done == 0 ? "waiting" : done == total ? "done" : done <= warmup ? "warm-up" : "sampling";
    return String.format(Locale.ROOT, "%d/%d (%d%%) %s", done, total, 100L * done / total, phase);
  }

  @Override
  public void close() {
    timer.shutdownNow();
    show();
  }
}
