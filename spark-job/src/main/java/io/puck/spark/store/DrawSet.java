package io.puck.spark.store;

import io.puck.diagnostics.Draws;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/** Named columns of draws from chains of equal length, which need not fit in memory. */
public record DrawSet(List<String> names, List<Columns> chains, int length)
    implements Serializable {
  public static DrawSet of(Draws draws) {
    return new DrawSet(
        draws.names(),
        draws.chains().stream().map(chain -> Columns.of(chain, 0)).toList(),
        draws.length());
  }

  /** Some consecutive columns. */
  public Draws load(int column, int width) {
    return new Draws(
        names.subList(column, column + width),
        chains.stream().map(chain -> chain.read(column, width, 0, length)).toList());
  }

  /** One column, chain by chain. */
  public double[][] column(String name) {
    return load(names.indexOf(name), 1).column(0);
  }

  /** The content of one chain's Parquet file. */
  public Folder.Content parquet(int chain) {
    return out -> {
      try (DrawsWriter writer = new DrawsWriter(out, Optional.empty(), names, false)) {
        writer.add("", this, chain, chain + 1);
      }
    };
  }
}
