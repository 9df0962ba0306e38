package io.puck.regression;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.model.density.Posterior;
import io.puck.model.density.Remainders;
import io.puck.model.density.Subsampling;
import io.puck.model.density.Target;
import io.puck.regression.design.Block;
import io.puck.regression.design.Design;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A regression's expansion, with a way to its rows: in this JVM, in shards, or fetched ahead. */
record Subsampled(
    Expansion expansion, Supplier<LogLikelihood> whole, Supplier<LongFunction<Block>> pages)
    implements Subsampling {
  /** The most that are fetched at once, whatever the heap. */
  private static final long MOST_BYTES = 128 << 20;

  /** A heap holds fetched rows several times over while they are put in order. */
  private static final int HEAP_SHARE = 24;

  /** Each page is drawn when it is needed. */
  static Subsampled inMemory(Expansion expansion, Design design) {
    return new Subsampled(
        expansion,
        () -> expansion.recipe().specification().rows(design, Kernels.fastest()),
        () -> new Drawn(expansion, design));
  }

  /** Pages are fetched in runs, each longer than the last. */
  static Subsampled inShards(Expansion expansion, LogLikelihood whole) {
    return new Subsampled(expansion, () -> whole, () -> new Fetched(expansion));
  }

  @Override
  public Target approximation() {
    return approximation(
        expansion.recipe(),
        expansion.rate(),
        expansion.bulk(),
        expansion.exact(),
        pages.get(),
        whole.get());
  }

  private static Target approximation(
      Expansion.Recipe recipe,
      double rate,
      Quadratic bulk,
      Design exact,
      LongFunction<Block> pages,
      LogLikelihood whole) {
    return recipe
        .specification()
        .target(
            new ExpandedRows(recipe.specification(), bulk, exact)
                .leaving(own -> new RowRemainders(recipe, rate, exact, pages, own, whole)));
  }

  @Override
  public Target estimate() {
    return expansion.recipe().specification().target(expansion.estimate());
  }

  @Override
  public Optional<Posterior<?>> fetch(long[] firstPages, long pagesEach) {
    if (pagesEach > mostPages(expansion) / firstPages.length) {
      return Optional.empty();
    }
    long[] numbers =
        Arrays.stream(firstPages)
            .flatMap(first -> LongStream.range(first, first + pagesEach))
            .sorted()
            .toArray();
    Expansion.Recipe recipe = expansion.recipe();
    double rate = expansion.rate();
    Quadratic bulk = expansion.bulk();
    return Optional.of(
        new Posterior<>(
            new Design[] {expansion.exact(), expansion.fetch(numbers)},
            rows ->
                approximation(
                    recipe,
                    rate,
                    bulk,
                    rows[0],
                    page -> {
                      int found = Arrays.binarySearch(numbers, page);
                      if (found < 0) {
                        throw new Remainders.Shortage();
                      }
                      return rows[1].blocks[found];
                    },
                    (values, gradient) -> {
                      throw new Remainders.Shortage();
                    })));
  }

  private static long mostPages(Expansion expansion) {
    return Math.max(
        1,
        Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / HEAP_SHARE)
            / expansion.sample().bytesPerRow()
            / Kernel.ROWS);
  }

  private static final class Drawn implements LongFunction<Block> {
    private final Expansion expansion;
    private final Design design;
    private final Block block;
    private @Nullable RowLottery lottery;
    private long held = -1;

    Drawn(Expansion expansion, Design design) {
      this.expansion = expansion;
      this.design = design;
      this.block = design.blocks[0].blank(Kernel.ROWS);
    }

    @Override
    public Block apply(long page) {
      if (lottery == null) {
        lottery = expansion.recipe().newLottery(design);
      }
      for (int i = 0; page != held && i < Kernel.ROWS; i++) {
        lottery.draw(RowLottery.ticket(page, i, expansion.rate()), block, i);
      }
      held = page;
      return block;
    }
  }

  private static final class Fetched implements LongFunction<Block> {
    private final Expansion expansion;
    private Block[] blocks = {};
    private long first;

    Fetched(Expansion expansion) {
      this.expansion = expansion;
    }

    @Override
    public Block apply(long page) {
      if (page < first || page >= first + blocks.length) {
        long count = Math.min(mostPages(expansion), Math.max(256, 4L * blocks.length));
        first = page;
        blocks = expansion.fetch(LongStream.range(page, page + count).toArray()).blocks;
      }
      return blocks[(int) (page - first)];
    }
  }
}
