package io.puck.diagnostics;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Named columns of draws from chains of equal length. Sampler statistics end in two underscores.
 */
public record Draws(List<String> names, List<double[][]> chains) {
  /** The number of draws in each chain. */
  public int length() {
    return chains.get(0)[0].length;
  }

  /** One column, chain by chain. */
  public double[][] column(int index) {
    return chains.stream().map(chain -> chain[index]).toArray(double[][]::new);
  }

  /**
   * The named columns, each with its chains end to end. At most {@code most} draws are kept, evenly
   * spaced.
   */
  public double[][] pooled(List<String> wanted, int most) {
    Map<String, Integer> positions = new HashMap<>();
    names.forEach(name -> positions.put(name, positions.size()));
    int all = chains.size() * length();
    int kept = Math.min(all, most);
    double[][] pooled = new double[wanted.size()][kept];
    for (int j = 0; j < pooled.length; j++) {
      int index = requireNonNull(positions.get(wanted.get(j)), wanted.get(j));
      for (int c = 0; kept == all && c < chains.size(); c++) {
        System.arraycopy(chains.get(c)[index], 0, pooled[j], c * length(), length());
      }
      for (int s = 0; kept < all && s < kept; s++) {
        int draw = (int) ((long) s * all / kept);
        pooled[j][s] = chains.get(draw / length())[index][draw % length()];
      }
    }

    return pooled;
  }

  public static boolean isStatistic(String name) {
    return name.endsWith("__");
  }
}
