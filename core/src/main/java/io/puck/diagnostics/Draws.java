package io.puck.diagnostics;

import java.util.List;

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

  public static boolean isStatistic(String name) {
    return name.endsWith("__");
  }
}
