package io.puck.spark.score;

import io.puck.model.BadInputException;
import io.puck.regression.design.Calibration;
import io.puck.regression.formula.Formula;
import io.puck.report.GroupTables;
import io.puck.spark.store.GroupModel;
import io.puck.spark.store.Run;
import io.puck.table.Column;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a run needs of the rows that it scores. It is known without the draws.
 *
 * @param models the run's one, or each of its groups'
 * @param columns those of the formula, and then any that names the run's groups
 * @param asText those that must keep their spelling
 * @param categories of the response, in any of the models
 */
record Inputs(
    List<Calibration> models,
    List<GroupModel> groups,
    List<String> columns,
    Set<String> asText,
    List<String> categories) {
  static Inputs of(Run run, Query query) {
    List<GroupModel> groups = run.groups().isPresent() ? run.groupDraws().models() : List.of();
    if (run.groups().isPresent()
        && groups.isEmpty()
        && run.record().texts("request").containsKey("formula")) {
      throw new BadInputException(
          "This run was made by a release that kept no model for each group. Repeat its command"
              + " with --overwrite.");
    }
    List<Calibration> models =
        groups.isEmpty()
            ? List.of(Fitted.model(run))
            : groups.stream().map(GroupModel::model).toList();
    Formula formula = query.plan(models.get(0)).formula();
    List<String> by = run.groups().map(GroupTables::column).stream().toList();
    Set<String> asText = new HashSet<>(formula.labelColumns());
    asText.addAll(by);
    models.forEach(
        model ->
            model.columns().stream()
                .filter(Column::hasLevels)
                .map(Column::name)
                .forEach(asText::add));
    return new Inputs(
        models,
        groups,
        Stream.concat(formula.predictorColumns().stream(), by.stream()).toList(),
        asText,
        models.stream()
            .map(Calibration::categories)
            .sorted(Comparator.comparingInt(each -> -each.size()))
            .flatMap(List::stream)
            .distinct()
            .toList());
  }
}
