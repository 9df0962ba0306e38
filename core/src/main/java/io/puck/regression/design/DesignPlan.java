package io.puck.regression.design;

import io.puck.math.Kernel;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.table.Cells;
import io.puck.table.Chunk;
import io.puck.table.Column;
import io.puck.table.Slice;
import io.puck.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** How to turn rows into the design: small, and sent to the chunks. */
public final class DesignPlan implements Serializable {
  private static final long serialVersionUID = 1;

  // The first columns of a slice. The numeric columns follow, and then the multipliers.
  private static final int RESPONSE = 0;
  private static final int OFFSET = 1;
  private static final int TRIALS = 2;
  private static final int WEIGHTS = 3;
  private static final int FIXED = 4;

  private final Formula formula;
  private final Family family;
  private final Variables variables;
  private final String[] names;
  private final String[] warnings;
  private final Part[] dense;
  private final Part[] coded;

  public DesignPlan(Formula formula, Family family, Table table) {
    this.formula = formula;
    this.family = family;
    this.variables = Variables.calibrate(formula, table);
    Contrasts contrasts = new Contrasts(formula, variables);
    this.names = contrasts.names.toArray(String[]::new);
    this.warnings = contrasts.warnings.toArray(String[]::new);
    this.dense =
        contrasts.parts.stream().filter(part -> part.factors().isEmpty()).toArray(Part[]::new);
    this.coded =
        contrasts.parts.stream().filter(part -> !part.factors().isEmpty()).toArray(Part[]::new);
    Outcomes.checkTypes(formula, family, variables);
  }

  public Formula formula() {
    return formula;
  }

  public Family family() {
    return family;
  }

  /** The coefficients, not counting the intercept. */
  public List<String> names() {
    return List.of(names);
  }

  public List<String> warnings() {
    return List.of(warnings);
  }

  /** Says which level of a text response counts as 1. */
  public Optional<String> responseCoding() {
    return Optional.ofNullable(variables.factor(formula.response()))
        .filter(column -> column.type() == Column.Type.TEXT)
        .map(
            column ->
                "'"
                    + column.name()
                    + "' is 1 for "
                    + Cells.quote(column.levels().get(1))
                    + " and 0 for "
                    + Cells.quote(column.levels().get(0))
                    + ".");
  }

  public long bytesPerRow() {
    return layout().bytesPerRow();
  }

  /** Computes the design where the chunks are, and packs it here by row number. */
  public Design build(Table table) {
    Block.Layout layout = layout();
    int rows = table.rows();
    Block[] blocks = new Block[(rows - 1) / Kernel.ROWS + 1];
    Arrays.setAll(blocks, b -> new Block(Math.min(Kernel.ROWS, rows - b * Kernel.ROWS), layout));
    table.gather(this::slice, layout.bytesPerRow(), (slice, start) -> pack(slice, start, blocks));
    return new Design(
        blocks, names.length, Arrays.stream(dense).mapToInt(Part::coefficient).toArray());
  }

  private Block.Layout layout() {
    boolean[] multiplied = new boolean[coded.length];
    for (int part = 0; part < coded.length; part++) {
      multiplied[part] = !coded[part].numerics().isEmpty();
    }
    return new Block.Layout(
        dense.length,
        multiplied,
        !formula.offsets().isEmpty(),
        formula.trials() != null,
        formula.weights() != null);
  }

  private Slice slice(Chunk chunk) {
    CheckedRows rows = new CheckedRows(chunk, variables);
    double[][] numbers = new double[FIXED + dense.length + coded.length][0];
    Outcomes outcomes = Outcomes.of(formula, family, rows);
    numbers[RESPONSE] = outcomes.response();
    numbers[OFFSET] = outcomes.offset();
    numbers[TRIALS] = outcomes.trials();
    numbers[WEIGHTS] = outcomes.weights();
    int[][] codes = new int[coded.length][];
    for (int j = 0; j < dense.length; j++) {
      numbers[FIXED + j] = rows.product(dense[j]);
    }
    for (int j = 0; j < coded.length; j++) {
      codes[j] = rows.select(coded[j].codes(chunk, names.length));
      if (!coded[j].numerics().isEmpty()) {
        numbers[FIXED + dense.length + j] = rows.product(coded[j]);
      }
    }
    return rows.slice(numbers, codes);
  }

  private void pack(Slice slice, int start, Block[] blocks) {
    for (int from = 0; from < slice.rows(); ) {
      Block block = blocks[(start + from) / Kernel.ROWS];
      int to = (start + from) % Kernel.ROWS;
      int length = Math.min(slice.rows() - from, Kernel.ROWS - to);
      copy(slice.numbers(RESPONSE), from, block.response, to, length);
      copy(slice.numbers(OFFSET), from, block.offset, to, length);
      copy(slice.numbers(TRIALS), from, block.trials, to, length);
      copy(slice.numbers(WEIGHTS), from, block.weights, to, length);
      for (int j = 0; j < dense.length; j++) {
        copy(slice.numbers(FIXED + j), from, block.x, j * Kernel.ROWS + to, length);
      }
      for (int j = 0; j < coded.length; j++) {
        System.arraycopy(slice.codes(j), from, block.codes[j], to, length);
        copy(slice.numbers(FIXED + dense.length + j), from, block.multipliers[j], to, length);
      }
      from += length;
    }
  }

  private static void copy(double[] source, int from, double[] target, int to, int length) {
    if (target.length > 0) {
      System.arraycopy(source, from, target, to, length);
    }
  }
}
