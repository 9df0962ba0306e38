package io.puck.spark.score;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.regression.design.Calibration;
import io.puck.regression.formula.Group;
import io.puck.table.Cells;
import io.puck.table.Chunk;
import io.puck.table.ChunkBuilder;
import io.puck.table.Column;
import io.puck.table.Conventions;
import io.puck.table.Fault;
import io.puck.table.Levels;
import io.puck.table.Origin;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A table's rows as a model is to see them: as they are, or with one column set to one value.
 *
 * @param sources for each of the model's columns, its place among those read; -1 for that one
 * @param setting says so, to start a message; or is empty
 */
record Scenario(List<String> names, int[] sources, Chunk constant, String setting)
    implements Serializable {
  static List<Scenario> of(
      Aggregate aggregate, Inputs inputs, List<String> read, Conventions conventions) {
    if (aggregate instanceof Aggregate.Lift lift) {
      if (!inputs.columns().contains(lift.column())) {
        throw new BadInputException(
            "The predictions do not use a column '"
                + lift.column()
                + "', so setting it would change nothing. "
                + (inputs.columns().isEmpty()
                    ? ""
                    : Spelling.suggest(lift.column(), inputs.columns())));
      }
      return Stream.of(lift.from(), lift.to())
          .map(value -> setting(lift.column(), value, inputs, read, conventions))
          .toList();
    }
    return List.of(
        new Scenario(
            inputs.columns(),
            inputs.columns().stream().mapToInt(read::indexOf).toArray(),
            new ChunkBuilder(List.of(), Set.of(), conventions).build(Origin.QUERY),
            ""));
  }

  private static Scenario setting(
      String column, String value, Inputs inputs, List<String> read, Conventions conventions) {
    ChunkBuilder builder = new ChunkBuilder(List.of(column), inputs.asText(), conventions);
    builder.value(0, value);
    builder.endRow(-1);
    Chunk constant = builder.build(Origin.QUERY);
    if (constant.isMissing(0, 0)) {
      throw new BadInputException(
          "'"
              + column
              + "' cannot be set to "
              + Cells.quote(value)
              + ", which marks a missing value.");
    }
    requireKnownLevel(column, constant, inputs.models());
    return new Scenario(
        inputs.columns(),
        inputs.columns().stream()
            .mapToInt(name -> name.equals(column) ? -1 : read.indexOf(name))
            .toArray(),
        constant,
        "with '" + column + "' set to " + Cells.quote(value) + ", ");
  }

  /** A mistyped level of a group term would otherwise pass for a new one. */
  private static void requireKnownLevel(String name, Chunk constant, List<Calibration> models) {
    List<Group> groups = models.get(0).parsed().groups();
    for (int g = 0; g < groups.size(); g++) {
      int term = g;
      int at = groups.get(g).by().indexOf(name);
      if (at < 0) {
        continue;
      }
      List<String> levels =
          models.stream()
              .flatMap(model -> model.groups().get(term).stream())
              .map(level -> level.get(at))
              .distinct()
              .toList();
      Column.Type type =
          models.get(0).columns().stream()
              .filter(column -> column.name().equals(name))
              .findFirst()
              .orElseThrow()
              .type();
      String label = new Column(name, 0, type, List.of()).labels(constant, new int[1])[0];
      if (new Levels(levels).find(label) < 0) {
        throw new BadInputException(
            "'"
                + name
                + "' has no level "
                + Cells.quote(label)
                + ". "
                + Spelling.suggest(label, levels));
      }
    }
  }

  Chunk apply(Chunk chunk) {
    return chunk.project(sources, constant);
  }

  /** A sum that passed over a row would be wrong, so a missing value is a fault too. */
  Optional<Fault> fault(Chunk read, Posteriors posteriors) {
    Chunk chunk = apply(read);
    for (int row = 0; row < chunk.rows(); row++) {
      for (int j = 0; j < sources.length; j++) {
        if (chunk.isMissing(j, row)) {
          return Optional.of(
              chunk.fault(
                  row,
                  "'"
                      + names.get(j)
                      + "' is missing, so the row has no prediction to add. Fill it in, or leave"
                      + " the row out."));
        }
      }
    }
    return posteriors.fault(chunk, true).map(fault -> fault.prefixed(setting));
  }
}
