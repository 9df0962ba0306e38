package io.puck.spark.job;

import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.model.density.Posterior;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.Rows;
import io.puck.table.Extent;
import io.puck.table.Needs;
import io.puck.table.Shards;
import io.puck.table.Source;
import io.puck.table.Table;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A model as the user describes it, before it meets the data. */
public sealed interface ModelSpec extends Serializable permits FormulaSpec, ClassSpec, StanSpec {
  /** What a repeated command must match, by option name. */
  Map<String, String> identity();

  /** The model in a line. */
  String title();

  /** The columns of a source that the model may use. */
  default List<String> visible(Source source) {
    return source.columns();
  }

  /**
   * Settles what the model reads, given a table's columns. Only a Stan program can do without a
   * table.
   */
  Binding bind(Optional<List<String>> available, Configuration files);

  /** A model that knows its columns. It needs no files, so a task can prepare it. */
  interface Binding extends Serializable {
    Needs needs();

    /** The columns and variables that are used. */
    default List<String> names() {
      return needs().columns();
    }

    /** Identifies whatever data do not come from the table. */
    default Optional<String> fingerprint() {
      return Optional.empty();
    }

    /** Gathers the data, and checks the model. */
    Prepared prepare(Optional<Table> table, Preparation how);

    /** The model as it is fitted to each group of a table's rows. */
    default ForGroups forGroupsOf(Table whole) {
      return new ForGroups(this, List.of());
    }
  }

  /**
   * A model for the groups of a table.
   *
   * @param notes hold for every group that has no warning to the contrary
   */
  record ForGroups(Binding binding, List<String> notes) {}

  /** Allows data of some size, or refuses them. */
  @FunctionalInterface
  interface Sizing {
    void require(long bytes);

    /**
     * For data that may be sharded instead.
     *
     * @param tall whether they are quicker to prepare in shards
     */
    default Placement place(long bytes, boolean tall) {
      require(bytes);
      return Placement.BROADCAST;
    }
  }

  /** Where a model's data go. */
  enum Placement {
    BROADCAST,
    /** Shards, as the user asked. */
    SHARDS,
    /** Shards, unless the distinct rows are few. */
    SHARDS_OR_DISTINCT,
    /** The same, and there is room to broadcast them all if the sampler would gain by it. */
    SHARDS_AT_FIRST
  }

  /**
   * How to prepare a model.
   *
   * @param forSubsets whether the rows should be put in random order
   * @param legacy whether the run began in format 1, and so keeps its default priors and
   *     coordinates
   */
  record Preparation(Sizing sizing, long seed, boolean forSubsets, boolean legacy) {
    private static final long SHUFFLE_STREAM = -1;

    @Nullable RandomStream shuffle() {
      return forSubsets ? RandomStream.of(seed, SHUFFLE_STREAM) : null;
    }
  }

  /**
   * A model that is ready to sample, with what to tell the user about it. Closing it releases any
   * shards.
   *
   * @param gathered for shards, the same posterior over a copy of them that can be broadcast
   */
  record Prepared(
      Posterior<?> posterior,
      List<String> priors,
      List<String> notes,
      List<String> warnings,
      Optional<Scorable> formula,
      Optional<Shards<?>> shards,
      Optional<Supplier<Posterior<?>>> gathered)
      implements AutoCloseable {
    Prepared(Posterior<?> posterior, List<String> notes, List<String> warnings) {
      this(
          posterior,
          List.of(),
          notes,
          warnings,
          Optional.empty(),
          Optional.empty(),
          Optional.empty());
    }

    @Override
    public void close() {
      shards.ifPresent(Shards::close);
    }
  }

  /** A formula's way from rows to predictions, and some training rows to try it on. */
  record Scorable(DesignPlan plan, List<Rows> sample, Map<String, Extent> extents) {}

  static <T> T requireTable(Optional<T> table) {
    return table.orElseThrow(
        () -> new BadInputException("Give the data with one of --data and --table."));
  }
}
