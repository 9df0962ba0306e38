package io.puck.regression;

import io.puck.math.Kernel;
import io.puck.math.Vectors;
import io.puck.regression.design.Block;
import io.puck.regression.design.Design;
import io.puck.regression.design.Predictor;
import java.util.Arrays;

/**
 * The linear predictor of a block, and the reverse step from its slopes to the coefficients'. Its
 * values are the centred intercept, if any, and the coefficients; any group effects come after all
 * of the fixed values.
 */
final class LinearPredictor {
  private static final int QUARTER = Kernel.ROWS / 4;
  private static final int RUN = 8;

  private final Kernel kernel;
  private final int[] dense;
  private final double[] pending;
  private final Predictor share;
  private final double[] denseValues;
  private final double[] denseLanes;
  private final double[] slopeLanes = new double[Kernel.LANES];

  private final double[] multiplied = new double[Kernel.ROWS];
  private final int sortedPart;

  private final int effectsStart;
  private final int effects;

  /** The coefficients, then a zero that serves rows that have none, then the effects. */
  private final double[] table;

  private final double[] tableSlopes;
  private double constant;

  LinearPredictor(Design design, Specification specification, int index, Kernel kernel) {
    this.share = specification.predictors().get(index);
    this.effects = design.effects;
    this.sortedPart = design.sortedPart;
    // With no effects, the values may end before the scales of any smooths.
    this.effectsStart = design.effects == 0 ? 0 : specification.fixedSize() + share.effects();
    this.kernel = kernel;
    this.dense = Arrays.copyOfRange(design.denseCoefficients, share.denseFrom(), share.denseTo());
    this.pending = specification.centring().pending();

    this.denseValues = new double[dense.length];
    this.denseLanes = new double[dense.length * Kernel.LANES];
    this.table = new double[design.coefficients + 1 + effects];
    this.tableSlopes = new double[design.coefficients + 1 + effects];
  }

  /** Starts a pass at these values. */
  void begin(double[] values) {
    System.arraycopy(values, share.value(share.from()), table, share.from(), share.coefficients());
    System.arraycopy(values, effectsStart, table, pending.length + 1, effects);
    constant = (share.intercept() ? values[share.start()] : 0) - Vectors.dot(pending, table);
    for (int j = 0; j < dense.length; j++) {
      denseValues[j] = table[dense[j]];
    }
    Arrays.fill(denseLanes, 0);
    Arrays.fill(slopeLanes, 0);
    Arrays.fill(tableSlopes, 0);
  }

  void predict(Block block, double[] eta) {
    predictOthers(block, eta);
    if (share.denseFrom() == 0) {
      kernel.addProduct(block.x, dense.length, denseValues, eta);
    } else {
      kernel.addColumns(
          block.x,
          share.denseFrom() * Kernel.ROWS,
          Kernel.ROWS,
          denseValues,
          0,
          dense.length,
          eta,
          0,
          Kernel.ROWS);
    }
  }

  /** The coefficients of the numeric columns. The same array holds them in every pass. */
  double[] denseValues() {
    return denseValues;
  }

  /** All of the linear predictor but the numeric columns. */
  void predictOthers(Block block, double[] eta) {
    Arrays.fill(eta, constant);
    double[] offsets = share.offsets(block.offset, block.additions);
    for (int i = 0; i < offsets.length; i++) {
      eta[i] += offsets[i];
    }
    addCoded(block, eta);
  }

  /**
   * With no offset, for the values of an only predictor that are a step. Last columns whose
   * coefficients are 0 are skipped.
   */
  void predictChange(Block block, double[] change) {
    Arrays.fill(change, constant);
    addCoded(block, change);
    int columns = dense.length;
    while (columns > 0 && denseValues[columns - 1] == 0) {
      columns--;
    }
    kernel.addProduct(block.x, columns, denseValues, change);
  }

  private void addCoded(Block block, double[] eta) {
    for (int part : share.parts()) {
      if (block.hasMultipliers(part)) {
        gather(block.codes[part], block.multipliers(part), eta);
      } else if (isSorted(block, part)) {
        gatherRuns(block.codes[part], eta);
      } else {
        gather(block.codes[part], eta);
      }
    }
  }

  /** The padding of a block that is not full is in no order. */
  private boolean isSorted(Block block, int part) {
    return part == sortedPart && block.rows == Kernel.ROWS;
  }

  private void gather(int[] codes, double[] multipliers, double[] eta) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      eta[i] += table[codes[i]] * multipliers[i];
    }
  }

  private void gatherRuns(int[] codes, double[] eta) {
    for (int i = 0; i < Kernel.ROWS; i += RUN) {
      if (codes[i] == codes[i + RUN - 1]) {
        double value = table[codes[i]];
        for (int k = 0; k < RUN; k++) {
          eta[i + k] += value;
        }
      } else {
        for (int k = 0; k < RUN; k++) {
          eta[i + k] += table[codes[i + k]];
        }
      }
    }
  }

  private void gather(int[] codes, double[] eta) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      eta[i] += table[codes[i]];
    }
  }

  /** Takes each row's derivative by its linear predictor, which is zero in the padding. */
  void addSlopes(Block block, double[] slopes) {
    if (share.denseFrom() == 0) {
      kernel.addTransposedProduct(block.x, dense.length, slopes, denseLanes);
    } else {
      kernel.addColumnProducts(
          block.x,
          share.denseFrom() * Kernel.ROWS,
          Kernel.ROWS,
          dense.length,
          slopes,
          0,
          Kernel.ROWS,
          denseLanes);
    }
    kernel.addTransposedProduct(slopes, 1, Block.ONES, slopeLanes);
    for (int part : share.parts()) {
      double[] products = slopes;
      if (block.hasMultipliers(part)) {
        products = multiplied;
        double[] multipliers = block.multipliers(part);
        for (int i = 0; i < Kernel.ROWS; i++) {
          products[i] = slopes[i] * multipliers[i];
        }
      }
      if (isSorted(block, part)) {
        scatterRuns(block.codes[part], products);
      } else {
        scatter(block.codes[part], products);
      }
    }
  }

  /** Neighbouring rows often share a level, and each would wait for the one before. */
  private void scatter(int[] codes, double[] slopes) {
    for (int i = 0; i < QUARTER; i++) {
      tableSlopes[codes[i]] += slopes[i];
      tableSlopes[codes[i + QUARTER]] += slopes[i + QUARTER];
      tableSlopes[codes[i + 2 * QUARTER]] += slopes[i + 2 * QUARTER];
      tableSlopes[codes[i + 3 * QUARTER]] += slopes[i + 3 * QUARTER];
    }
  }

  /** In sorted codes, eight rows whose ends have one level all have it. */
  private void scatterRuns(int[] codes, double[] slopes) {
    for (int i = 0; i < Kernel.ROWS; i += RUN) {
      if (codes[i] == codes[i + RUN - 1]) {
        tableSlopes[codes[i]] +=
            ((slopes[i] + slopes[i + 1]) + (slopes[i + 2] + slopes[i + 3]))
                + ((slopes[i + 4] + slopes[i + 5]) + (slopes[i + 6] + slopes[i + 7]));
      } else {
        for (int k = 0; k < RUN; k++) {
          tableSlopes[codes[i + k]] += slopes[i + k];
        }
      }
    }
  }

  /** Ends a pass, adding to the gradient. */
  void end(double[] gradient) {
    double total = Kernel.total(slopeLanes, 0);
    for (int j = 0; j < dense.length; j++) {
      tableSlopes[dense[j]] = Kernel.total(denseLanes, j);
    }
    for (int j = share.from(); j < share.to(); j++) {
      gradient[share.value(j)] += tableSlopes[j] - pending[j] * total;
    }
    if (share.intercept()) {
      gradient[share.start()] += total;
    }
    for (int j = 0; j < effects; j++) {
      gradient[effectsStart + j] += tableSlopes[pending.length + 1 + j];
    }
  }
}
