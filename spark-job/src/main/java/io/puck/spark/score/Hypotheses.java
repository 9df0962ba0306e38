package io.puck.spark.score;

import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Quantiles;
import io.puck.diagnostics.Summary;
import io.puck.model.BadInputException;
import io.puck.regression.formula.Hypothesis;
import io.puck.report.GroupTables;
import io.puck.spark.store.GroupDraws;
import io.puck.spark.store.Run;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * The answers to hypotheses about a run, or about each of its groups. Only their variables are
 * read.
 */
public record Hypotheses(StructType schema, List<Row> rows) {
  public static Hypotheses of(Run run, List<String> texts, Quantiles quantiles) {
    StructType schema = new StructType();
    for (String name :
        Stream.concat(run.groups().map(GroupTables::column).stream(), Stream.of("hypothesis"))
            .toList()) {
      schema = schema.add(name, DataTypes.StringType, false);
    }
    for (String name : Hypothesis.columns(quantiles)) {
      schema = schema.add(name, DataTypes.DoubleType, true);
    }
    if (texts.isEmpty()) {
      throw new BadInputException("Give at least one hypothesis.");
    }
    Set<String> known =
        names(
            run.groups()
                .map(
                    tables -> tables.groups().stream().flatMap(group -> group.summaries().stream()))
                .orElseGet(() -> run.summaries().stream()));
    List<Hypothesis> hypotheses = texts.stream().map(text -> new Hypothesis(text, known)).toList();
    List<String> used =
        hypotheses.stream().flatMap(each -> each.variables().stream()).distinct().toList();
    if (run.groups().isEmpty()) {
      Draws draws = run.columns(new HashSet<>(used)::contains);
      return new Hypotheses(
          schema,
          IntStream.range(0, texts.size())
              .mapToObj(
                  i ->
                      CellAnswers.row(
                          Stream.of(texts.get(i)), answer(hypotheses.get(i), draws, quantiles)))
              .toList());
    }
    Map<String, Set<String>> variables = new LinkedHashMap<>();
    run.groups()
        .orElseThrow()
        .groups()
        .forEach(
            group ->
                variables.put(
                    group.label(),
                    names(
                        group.summaries().stream()
                            .filter(each -> used.contains(each.variable())))));
    Map<String, List<Row>> answers = new HashMap<>();
    Function<String, List<String>> wanted =
        label -> List.copyOf(variables.getOrDefault(label, Set.of()));
    BiFunction<String, Draws, List<Row>> rows =
        (label, draws) ->
            IntStream.range(0, texts.size())
                .mapToObj(
                    i ->
                        CellAnswers.row(
                            Stream.of(label, texts.get(i)),
                            answer(hypotheses.get(i), draws, quantiles)))
                .toList();
    GroupDraws store = run.groupDraws();
    store
        .files()
        .forEach(
            file ->
                store.read(
                    file, wanted, (label, draws) -> answers.put(label, rows.apply(label, draws))));
    return new Hypotheses(
        schema,
        variables.keySet().stream()
            .flatMap(
                label ->
                    answers
                        .computeIfAbsent(
                            label, none -> rows.apply(label, new Draws(List.of(), List.of())))
                        .stream())
            .toList());
  }

  private static Set<String> names(Stream<Summary> summaries) {
    return summaries.map(Summary::variable).collect(Collectors.toCollection(LinkedHashSet::new));
  }

  /** A group that lacks a variable has no answer. */
  private static DoubleStream answer(Hypothesis hypothesis, Draws draws, Quantiles quantiles) {
    return draws.names().containsAll(hypothesis.variables())
        ? Arrays.stream(
            hypothesis.answer(draws.pooled(hypothesis.variables(), Integer.MAX_VALUE), quantiles))
        : Hypothesis.columns(quantiles).stream().mapToDouble(name -> Double.NaN);
  }
}
