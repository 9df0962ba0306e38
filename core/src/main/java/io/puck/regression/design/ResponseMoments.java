package io.puck.regression.design;

import io.puck.math.Vectors;
import java.io.Serializable;

/**
 * The stored response, over the rows that have weight, less any zeros that are stored as a log.
 * Sums are weighted.
 *
 * @param squares of the response less its offset, about their mean
 * @param least and {@code most} are less the offset for a family with a dispersion
 * @param largestOffset the size of the largest that was taken from those
 * @param categories the weight of each, if the response has any
 */
public record ResponseMoments(
    long rows,
    double weight,
    double sum,
    double offsets,
    double squares,
    double least,
    double most,
    double largestOffset,
    double[] categories)
    implements Serializable {
  static ResponseMoments of(Design design, DesignPlan plan) {
    boolean lessOffset = plan.family().dispersion().isPresent();
    double[] categories = new double[plan.calibration().categories().size()];
    ResponseMoments all =
        new ResponseMoments(
            0, 0, 0, 0, 0, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, 0, categories);
    for (Block block : design.blocks) {
      all = all.plus(of(block, lessOffset, new double[categories.length]));
    }
    return all;
  }

  private static ResponseMoments of(Block block, boolean lessOffset, double[] categories) {
    double[] weights = block.weights();
    long rows = 0;
    double weight = 0;
    double sum = 0;
    double offsets = 0;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    double largestOffset = 0;
    for (int i = 0; i < block.rows; i++) {
      if (isMeasured(block, i)) {
        double offset = lessOffset ? block.offset(i) : 0;
        rows++;
        weight += weights[i];
        sum += weights[i] * block.response[i];
        offsets += weights[i] * block.offset(i);
        least = Math.min(least, block.response[i] - offset);
        most = Math.max(most, block.response[i] - offset);
        largestOffset = Math.max(largestOffset, Math.abs(offset));
        if (categories.length > 0) {
          categories[(int) block.response[i]] += weights[i];
        }
      }
    }
    double mean = rows == 0 ? 0 : (sum - offsets) / weight;
    double squares = 0;
    for (int i = 0; i < block.rows; i++) {
      double deviation = block.response[i] - block.offset(i) - mean;
      squares += isMeasured(block, i) ? weights[i] * deviation * deviation : 0;
    }
    return new ResponseMoments(
        rows, weight, sum, offsets, squares, least, most, largestOffset, categories);
  }

  private static boolean isMeasured(Block block, int row) {
    return block.weights()[row] > 0 && Double.isFinite(block.response[row]);
  }

  /** Of the response less its offset. */
  public double mean() {
    return (sum - offsets) / weight;
  }

  /** The squares join as in Chan, Golub and LeVeque (1979). This one's array is taken over. */
  ResponseMoments plus(ResponseMoments more) {
    double gap = rows == 0 || more.rows == 0 ? 0 : mean() - more.mean();
    Vectors.addScaled(categories, 1, more.categories);
    return new ResponseMoments(
        rows + more.rows,
        weight + more.weight,
        sum + more.sum,
        offsets + more.offsets,
        squares
            + more.squares
            + (gap == 0 ? 0 : gap * gap * (weight / (weight + more.weight)) * more.weight),
        Math.min(least, more.least),
        Math.max(most, more.most),
        Math.max(largestOffset, more.largestOffset),
        categories);
  }

  /** But for rounding. */
  public boolean isConstant() {
    return most - least <= 4 * Math.ulp(Math.abs(most) + largestOffset);
  }
}
