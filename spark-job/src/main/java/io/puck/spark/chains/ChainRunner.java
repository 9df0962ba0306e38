package io.puck.spark.chains;

import static java.util.Objects.requireNonNull;

import io.puck.math.Kernels;
import io.puck.model.BadInputException;
import io.puck.model.density.Target;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.options.Settings;
import io.puck.spark.store.ChainLog;
import io.puck.spark.store.Checkpoints;
import io.puck.spark.store.Columns;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** One chain's part of a round. */
public final class ChainRunner {
  /**
   * Between checkpoints. Within these limits, it is long enough for them to cost one part in {@code
   * WORK_EACH}.
   */
  private static final long SHORTEST_MILLIS = 2000;

  private static final long LONGEST_MILLIS = 20_000;
  private static final int WORK_EACH = 100;

  private final Round round;
  private final Settings settings;
  private final long start = System.currentTimeMillis();
  private final @Nullable ChainLog log;
  private final Chain chain;
  private final int resumedAt;
  private final double[][] buffer;
  private int firstRow;
  private int savedAt;
  private long savingNanos;

  private ChainRunner(Round round, ChainPosition from, Target target) {
    this.round = round;
    this.settings = round.plan().settings();
    Checkpoints checkpoints = round.checkpoints();
    this.log =
        checkpoints != null
                && (round.checkpointing() != Round.Checkpointing.ALWAYS || checkpoints.isVisible())
            ? checkpoints.chain(round.digest(), from.chain())
            : null;
    if (log == null && round.spills()) {
      throw new BadInputException(
          "The draws are too large for the driver, and the executors cannot see the --out folder."
              + " Put it on a file system that they share.");
    }
    // Checkpoints must hold every draw, so a chain that writes them goes on only from one of them.
    Optional<byte[]> state =
        log == null
            ? Optional.of(from.state()).filter(bytes -> bytes.length > 0)
            : round.checkpointing() == Round.Checkpointing.IF_LONG_AND_NEW
                ? Optional.empty()
                : log.recover(settings.warmup() + settings.draws());
    this.chain =
        state
            .map(bytes -> Chain.resume(target, round.plan(), bytes))
            .orElseGet(() -> Chain.start(target, round.plan(), from.chain() + 1));
    this.savedAt = chain.iterations();
    this.resumedAt =
        state.filter(bytes -> !Arrays.equals(bytes, from.state())).isPresent() ? savedAt : 0;
    this.firstRow = round.spills() ? kept() : Math.min(kept(), from.rows());
    int rows = settings.kept() - firstRow;
    this.buffer =
        new double[chain.width()]
            [round.spills()
                ? Math.max(1, Math.min(rows, 2 * Columns.BATCH_VALUES / chain.width()))
                : rows];
    if (log != null && kept() > firstRow) {
      load(requireNonNull(checkpoints).draws(log.segments()));
    }
  }

  /** Tells {@code progress} how many iterations are done after each. */
  public static ChainOutput run(
      Round round, ChainPosition from, Target target, IntConsumer progress) {
    return new ChainRunner(round, from, target).run(progress);
  }

  private void load(Columns saved) {
    try {
      saved.forEach(
          buffer.length,
          firstRow,
          kept() - firstRow,
          (column, values) -> System.arraycopy(values, 0, buffer[column], 0, values.length));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private int kept() {
    return settings.keptAfter(chain.iterations());
  }

  private ChainOutput run(IntConsumer progress) {
    long stop = Math.min(round.deadline(), start + round.allowance());
    long due = start + SHORTEST_MILLIS;
    progress.accept(chain.iterations());
    for (long now = start; !chain.isFinished() && now < stop; ) {
      chain.step(buffer, firstRow);
      progress.accept(chain.iterations());
      now = System.currentTimeMillis();
      if (now >= due || (round.spills() && kept() - firstRow == buffer[0].length)) {
        save();
        due =
            now
                + Math.max(
                    SHORTEST_MILLIS,
                    Math.min(LONGEST_MILLIS, WORK_EACH * (System.currentTimeMillis() - now)));
      }
    }
    if (round.checkpointing() == Round.Checkpointing.ALWAYS
        || savedAt > 0
        || !chain.isFinished()
        || System.currentTimeMillis() - start > SHORTEST_MILLIS / 2) {
      save();
    }
    return new ChainOutput(
        chain.state(),
        chain.tally(),
        firstRow,
        Columns.of(buffer, 0).read(0, round.spills() ? 0 : buffer.length, 0, kept() - firstRow),
        log == null ? List.of() : log.segments(),
        resumedAt,
        savingNanos / 1e9,
        log != null,
        Kernels.fastest().isVector());
  }

  private void save() {
    if (log != null && chain.iterations() > savedAt) {
      long before = System.nanoTime();
      log.save(
          chain.state(), chain.iterations(), Columns.of(buffer, firstRow), buffer.length, kept());
      savingNanos += System.nanoTime() - before;
      savedAt = chain.iterations();
      firstRow = round.spills() ? kept() : firstRow;
    }
  }
}
