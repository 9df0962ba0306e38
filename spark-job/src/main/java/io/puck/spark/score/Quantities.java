package io.puck.spark.score;

import static java.util.Objects.requireNonNull;

import io.puck.diagnostics.Summary;
import io.puck.model.BadInputException;
import io.puck.spark.input.StanFiles;
import io.puck.spark.job.StanSpec;
import io.puck.stan.StanPosterior;
import io.puck.stan.StanProgram;
import io.puck.stan.data.StanValues;
import io.puck.stan.data.TableBinding;
import io.puck.stan.runtime.Declared;
import io.puck.stan.runtime.Globals;
import io.puck.stan.runtime.Regeneration;
import io.puck.stan.syntax.Block;
import io.puck.table.Column;
import io.puck.table.Needs;
import io.puck.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A Stan program whose generated quantities are wanted, and the form of the answer.
 *
 * @param columns null unless some of its data come from a table
 */
record Quantities(
    StanProgram program,
    StanValues constants,
    @Nullable TableBinding columns,
    List<String> save,
    Query query)
    implements Serializable {
  static Quantities of(
      StanSpec spec, Optional<List<String>> available, Query query, Configuration files) {
    StanProgram program = spec.program();
    List<Declared> data = program.declared(Block.DATA::equals);
    String path = spec.constants();
    StanValues constants = path == null ? new StanValues() : StanFiles.values(path, data, files);
    List<String> save =
        !spec.save().isEmpty()
            ? spec.save()
            : program.declared(Block.GENERATED_QUANTITIES::equals).stream()
                .map(Declared::stem)
                .toList();
    if (save.isEmpty()) {
      throw new BadInputException(program.name() + " has no generated quantities.");
    }
    return new Quantities(
        program,
        constants,
        available.map(names -> new TableBinding(data, names, constants)).orElse(null),
        save,
        query);
  }

  Needs needs() {
    return Needs.of(columns == null ? List.of() : columns.columns());
  }

  /**
   * Text would get other codes than it had in the fit, and a dropped row would shift the answers of
   * the rest.
   */
  Globals bind(Optional<Table> given, long seed) {
    StanValues values = constants.copy();
    given.ifPresent(
        table -> {
          for (Column column : table.columns().values()) {
            if (column.type() == Column.Type.TEXT || table.hasMissing(column.name())) {
              throw new BadInputException(
                  "Column '"
                      + column.name()
                      + "' "
                      + (column.type() == Column.Type.TEXT
                          ? "holds text. Give the codes that the fit printed for its levels."
                          : "has missing values. Fill them in, or leave their rows out."));
            }
          }
          requireNonNull(columns).bind(table, values);
        });
    return StanPosterior.prepare(program, values, seed);
  }

  Regeneration over(Globals data) {
    return new Regeneration(program.compiled(), data, save);
  }

  /** Refuses a run whose parameters have other sizes, or that did not save them. */
  void requireParameters(List<String> needed, List<Summary> stored) {
    Set<String> parameters =
        program.declared(Block.PARAMETERS::equals).stream()
            .map(Declared::name)
            .collect(Collectors.toSet());
    Set<String> saved =
        stored.stream()
            .map(Summary::variable)
            .filter(name -> parameters.contains(name.replaceFirst("\\[.*", "")))
            .collect(Collectors.toCollection(LinkedHashSet::new));
    for (String name : needed) {
      if (!saved.remove(name)) {
        throw new BadInputException(
            "The program has a parameter "
                + name
                + ", of which the run has no draws. It must have the same parameters, of the same"
                + " sizes, and the fit must save them.");
      }
    }
    if (!saved.isEmpty()) {
      throw new BadInputException(
          "The run has draws of "
              + saved.iterator().next()
              + ", but with these data the program has no such element.");
    }
  }

  StructType schema(List<String> by) {
    StructType schema = new StructType();
    for (String name : by) {
      schema = schema.add(name, DataTypes.StringType, false);
    }
    schema = schema.add("variable", DataTypes.StringType, false);
    schema = query.asDraws() ? schema.add("draw", DataTypes.IntegerType, false) : schema;
    for (String name : query.asDraws() ? List.of("value") : query.quantiles().columns()) {
      schema = schema.add(name, DataTypes.DoubleType, true);
    }
    return schema;
  }

  /** Those of one variable. A summary is null if any draw is NaN. */
  Stream<Row> rows(List<String> names, double[] draws) {
    if (query.asDraws()) {
      return IntStream.range(0, draws.length)
          .mapToObj(
              s ->
                  CellAnswers.row(
                      Stream.concat(names.stream(), Stream.of(s + 1)), DoubleStream.of(draws[s])));
    }
    double[] figures = query.quantiles().summarise(draws);
    return Stream.of(
        CellAnswers.row(
            names.stream(),
            Arrays.stream(figures).map(figure -> Double.isNaN(figures[0]) ? Double.NaN : figure)));
  }
}
