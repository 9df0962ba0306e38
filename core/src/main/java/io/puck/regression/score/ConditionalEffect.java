package io.puck.regression.score;

import java.util.List;

/**
 * How the response, or another parameter, moves with one column while the others are held.
 *
 * @param xs the column's values; for a factor, the positions of its levels
 * @param levels empty unless it is a factor
 */
public record ConditionalEffect(
    String outcome, String column, double[] xs, List<String> levels, List<Curve> curves) {
  /**
   * The mean and the ends of a 90% interval at each value.
   *
   * @param label a category, or a level of a factor that the column interacts with; or empty
   */
  public record Curve(String label, double[] mean, double[] low, double[] high) {}
}
