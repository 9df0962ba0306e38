package io.puck.regression.unknowns;

import io.puck.regression.prior.Prior;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * Where a group term's numbers are.
 *
 * @param scales its first standard deviation among the values; the partial correlations follow
 * @param first its first effect, among the effects of all terms
 * @param means of the columns that its coefficients multiply. The sampler's intercepts are those at
 *     these means; empty if they are those at 0
 * @param uncentred the priors, if they are on the intercepts at 0 though the sampler's are not
 */
public record TermLayout(
    int levels,
    int width,
    boolean correlated,
    int scales,
    int first,
    double[] means,
    @Nullable UncentredPrior uncentred)
    implements Serializable {
  /**
   * Priors that apply to the effects with their columns uncentred.
   *
   * @param sd of the intercepts
   * @param shape of the LKJ prior
   */
  public record UncentredPrior(Prior sd, double shape) implements Serializable {}

  public int size() {
    return levels * width;
  }

  /** Its standard deviations and partial correlations. */
  public int parameters() {
    return correlated ? width * (width + 1) / 2 : width;
  }

  /**
   * Moves the intercepts from the means to 0, in place. All terms' effects start at {@code from}.
   */
  public void uncentre(double[] effects, int from) {
    for (int k = 1; k < means.length; k++) {
      for (int at = from + first; at < from + first + size(); at += width) {
        effects[at] -= means[k] * effects[at + k];
      }
    }
  }

  /** The reverse step of {@link #uncentre}. */
  public void centreSlopes(double[] slopes, int from) {
    for (int k = 1; k < means.length; k++) {
      for (int at = from + first; at < from + first + size(); at += width) {
        slopes[at + k] -= means[k] * slopes[at];
      }
    }
  }
}
