package io.puck.regression;

import io.puck.math.Kernel;
import io.puck.math.SparseCholesky;
import io.puck.model.density.Constraint;
import io.puck.regression.design.Block;
import io.puck.regression.design.Design;
import io.puck.regression.design.Predictor;
import io.puck.regression.unknowns.TermLayout;
import io.puck.table.Shards;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * All the effects and then the coefficients, as one vector whose precision is sparse. The terms
 * with most levels come first, so nested ones factorise with no fill-in.
 */
final class JointLayout implements Serializable {
  private static final long serialVersionUID = 1;

  // Rough costs of a gradient's parts, in units of one update of the factorisation.
  private static final double PER_UNKNOWN = 10;
  private static final double PER_ROW = 2;
  private static final double PER_CELL = 0.1;

  /**
   * A term with fewer levels than this makes a funnel with the intercept, unless they are joined.
   */
  private static final int FEW_LEVELS = 12;

  /**
   * Costs that are too small to matter: beside a fit's start, and beside one that would not
   * converge.
   */
  private static final double TRIFLING = 4_000;

  private static final double BEARABLE = 100_000;

  private static final int MOST_UPDATES = 5_000_000;

  final Specification specification;
  final SparseCholesky pattern;

  /** For each term, the place of its first effect. */
  final int[] offsets;

  /** For each place, its index among the values that the rows take. */
  final int[] sources;

  private JointLayout(Specification specification, SparseCholesky pattern, int[] offsets) {
    this.specification = specification;
    this.pattern = pattern;
    this.offsets = offsets;
    this.sources = new int[pattern.size()];
    for (int t = 0; t < offsets.length; t++) {
      TermLayout term = specification.terms().get(t);
      for (int e = 0; e < term.size(); e++) {
        sources[offsets[t] + e] = specification.fixedSize() + term.first() + e;
      }
    }
    int effects = specification.effects();
    IntStream.range(0, specification.linearSize()).forEach(k -> sources[effects + k] = k);
  }

  /** Empty where it would cost more than it is likely to gain, or the coefficients are not free. */
  static Optional<JointLayout> of(Specification specification, Shards<Design> shards, int rows) {
    List<TermLayout> terms = specification.terms();
    int border = specification.linearSize();
    int size = specification.effects() + border;
    double pass =
        rows
            * (PER_ROW
                + PER_CELL * border
                + terms.stream().mapToInt(TermLayout::width).sum() / 2.0);
    double generous = Math.min(MOST_UPDATES, Math.max(BEARABLE, 6 * pass) - PER_UNKNOWN * size);
    if (specification.copies() > 1
        || !specification.map().monotonic().isEmpty()
        || generous < size * (border + 1.0) * border / 6
        || !specification.unknowns().stream()
            .limit(border)
            .allMatch(each -> each.constraint() instanceof Constraint.Affine)) {
      return Optional.empty();
    }
    int[] offsets = new int[terms.size()];
    Arrays.setAll(
        offsets,
        t ->
            IntStream.range(0, offsets.length)
                .filter(other -> precedes(terms, other, t))
                .map(other -> terms.get(other).size())
                .sum());
    // A smooth of something that a group has in common competes with its effects.
    boolean needed =
        !specification.map().isEmpty()
            || terms.stream().anyMatch(term -> term.levels() < FEW_LEVELS);
    LongStream.Builder entries = LongStream.builder();
    for (int s = 0; s < offsets.length; s++) {
      TermLayout fine = terms.get(s);
      for (int t = 0; t < offsets.length; t++) {
        if (s == t || precedes(terms, s, t)) {
          TermLayout coarse = terms.get(t);
          long[] pairs =
              s == t
                  ? IntStream.range(0, fine.levels())
                      .mapToLong(level -> SparseCholesky.entry(level, level))
                      .toArray()
                  : distinct(
                      shards.extract((shard, index) -> meetings(shard, fine, coarse)).stream()
                          .flatMapToLong(Arrays::stream));
          if ((double) pairs.length * fine.width() * coarse.width() > MOST_UPDATES) {
            return Optional.empty();
          }
          needed |= s != t && pairs.length <= 2 * fine.levels();
          addEntries(pairs, fine, offsets[s], coarse, offsets[t], entries);
        }
      }
    }
    // With a normal response it takes the place of the pass.
    double affordable =
        needed
            ? generous
            : Math.min(
                generous,
                Math.max(TRIFLING, (specification.hasNormalResponse() ? 1.3 : 0.3) * pass)
                    - PER_UNKNOWN * size);
    return SparseCholesky.of(size, border, distinct(entries.build()), (long) affordable)
        .map(pattern -> new JointLayout(specification, pattern, offsets));
  }

  private static boolean precedes(List<TermLayout> terms, int one, int other) {
    int more = terms.get(one).levels() - terms.get(other).levels();
    return more > 0 || (more == 0 && one < other);
  }

  /** The pairs of levels that share a row, each as an entry in the finer one's column. */
  private static long[] meetings(Design design, TermLayout fine, TermLayout coarse) {
    return distinct(
        Arrays.stream(design.blocks)
            .flatMapToLong(
                block ->
                    Arrays.stream(
                        distinct(
                            IntStream.range(0, block.rows)
                                .filter(
                                    i ->
                                        level(design, block, i, fine) >= 0
                                            && level(design, block, i, coarse) >= 0)
                                .mapToLong(
                                    i ->
                                        SparseCholesky.entry(
                                            level(design, block, i, coarse),
                                            level(design, block, i, fine)))))));
  }

  private static int level(Design design, Block block, int row, TermLayout term) {
    for (int part = design.fixedParts; part < block.codes.length; part++) {
      int effect = design.effect(block, part, row) - term.first();
      if (effect >= 0 && effect < term.size()) {
        return effect / term.width();
      }
    }
    return -1;
  }

  /** Sorted. Unlike a stream's own method, it boxes nothing. */
  private static long[] distinct(LongStream values) {
    long[] sorted = values.sorted().toArray();
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
        .mapToLong(i -> sorted[i])
        .toArray();
  }

  private static void addEntries(
      long[] pairs,
      TermLayout fine,
      int fineOffset,
      TermLayout coarse,
      int coarseOffset,
      LongStream.Builder entries) {
    for (long pair : pairs) {
      for (int j = 0; j < fine.width(); j++) {
        for (int i = 0; i < coarse.width(); i++) {
          int column = fineOffset + (int) (pair >> Integer.SIZE) * fine.width() + j;
          int row = coarseOffset + (int) pair * coarse.width() + i;
          if (row > column) {
            entries.add(SparseCholesky.entry(row, column));
          }
        }
      }
    }
  }

  /**
   * Adds the outer product of each row of a predictor, times its curvature where that is positive.
   */
  void add(
      Design design, Block block, Predictor predictor, double[] curvatures, double[] information) {
    int most =
        specification.terms().stream().mapToInt(TermLayout::width).sum()
            + specification.linearSize();
    int[] places = new int[most];
    double[] cells = new double[most];
    for (int row = 0; row < block.rows; row++) {
      if (curvatures[row] > 0 && Double.isFinite(curvatures[row])) {
        Arrays.fill(cells, 0);
        int count =
            readCoefficients(
                design,
                block,
                predictor,
                row,
                places,
                cells,
                readEffects(design, block, predictor, row, places, cells));
        for (int a = 0; a < count; a++) {
          for (int b = a; b < count; b++) {
            information[
                    pattern.index(
                        Math.max(places[a], places[b]), Math.min(places[a], places[b]))] +=
                curvatures[row] * cells[a] * cells[b];
          }
        }
      }
    }
  }

  /** Lists the row's centred cells and their places, and returns how many there are. */
  private int readEffects(
      Design design, Block block, Predictor predictor, int row, int[] places, double[] cells) {
    int count = 0;
    for (int t = 0; t < offsets.length; t++) {
      TermLayout term = specification.terms().get(t);
      int level = -1;
      for (int part : predictor.parts()) {
        int effect = part < design.fixedParts ? -1 : design.effect(block, part, row) - term.first();
        if (effect >= 0 && effect < term.size()) {
          level = effect / term.width();
          cells[count + effect % term.width()] += block.multipliers(part)[row];
        }
      }
      for (int k = 0; level >= 0 && k < term.width(); k++) {
        places[count + k] = offsets[t] + level * term.width() + k;
        cells[count + k] -= k > 0 && k < term.means().length ? term.means()[k] * cells[count] : 0;
      }
      count += level < 0 ? 0 : term.width();
    }
    return count;
  }

  private int readCoefficients(
      Design design,
      Block block,
      Predictor predictor,
      int row,
      int[] places,
      double[] cells,
      int from) {
    // A coefficient's cell is at this plus its number.
    int shift = from + predictor.value(0) - predictor.start();
    int border = sources.length - specification.linearSize();
    for (int k = 0; k < predictor.size(); k++) {
      places[from + k] = border + predictor.start() + k;
      cells[from + k] =
          k == 0 && predictor.intercept()
              ? 1
              : -specification.centring().pending()[from + k - shift];
    }
    for (int j = predictor.denseFrom(); j < predictor.denseTo(); j++) {
      cells[shift + design.denseCoefficients[j]] += block.x[j * Kernel.ROWS + row];
    }
    for (int part : predictor.parts()) {
      if (block.codes[part][row] < design.coefficients) {
        cells[shift + block.codes[part][row]] += block.multipliers(part)[row];
      }
    }
    return from + predictor.size();
  }
}
