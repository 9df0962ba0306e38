package io.puck.regression.design;

import java.io.Serializable;

/**
 * One linear predictor: its share of the design, and where its values are.
 *
 * @param tag what marks its variables, such as {@code sigma}; empty for a mean that is alone
 * @param intercept whether it has one of its own, as an ordinal model does not
 * @param from its first coefficient of the design, up to {@code to}
 * @param denseFrom its first numeric column, up to {@code denseTo}
 * @param parts its coded parts
 * @param offset the addition that holds its offset, or one of the two constants
 * @param start its first value, which is any intercept and then the coefficients
 * @param effects the effects before those that its codes refer to
 */
public record Predictor(
    String tag,
    boolean intercept,
    int from,
    int to,
    int denseFrom,
    int denseTo,
    int[] parts,
    int offset,
    int start,
    int effects)
    implements Serializable {
  public static final int MAIN_OFFSET = -1;
  public static final int NO_OFFSET = -2;

  public int coefficients() {
    return to - from;
  }

  public int size() {
    return coefficients() + (intercept ? 1 : 0);
  }

  /** Where one of the design's coefficients is among the values. */
  public int value(int coefficient) {
    return start + (intercept ? 1 : 0) + coefficient - from;
  }

  /** Empty if it has none. */
  public double[] offsets(double[] main, double[][] additions) {
    return offset == MAIN_OFFSET ? main : offset == NO_OFFSET ? Block.ABSENT : additions[offset];
  }

  /** The same columns with other values. */
  Predictor copy(String otherTag, int index, int effectsEach) {
    return new Predictor(
        otherTag,
        intercept,
        from,
        to,
        denseFrom,
        denseTo,
        parts,
        offset,
        index * size(),
        index * effectsEach);
  }
}
