package io.puck.stan.generate;

import io.puck.stan.syntax.Block;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Part;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The level of each variable and expression in some blocks, or in one use of a function. */
final class Levels {
  private final Map<Variable, Level> variables;
  private IdentityHashMap<Part, Level> known = new IdentityHashMap<>();

  private Levels(Map<Variable, Level> variables) {
    this.variables = new HashMap<>(variables);
  }

  /** For blocks that have no gradient. */
  static Levels allData() {
    return new Levels(Map.of());
  }

  /**
   * Raises each variable to the level of all that is assigned to it, and at least to {@code floor}.
   */
  static Levels of(Statement body, Map<Variable, Level> arguments, Level floor) {
    Levels levels = new Levels(arguments);
    List<Statement.Assign> assignments = new ArrayList<>();
    body.walk(
        part -> {
          if (part instanceof Statement.Declare declare) {
            Variable variable = declare.variable();
            levels.variables.put(
                variable, variable.block == Block.PARAMETERS ? Level.ACTIVE : floor);
            Optional.ofNullable(declare.value())
                .ifPresent(
                    value -> assignments.add(new Statement.Assign(variable, List.of(), value)));
          } else if (part instanceof Statement.Assign assign) {
            assignments.add(assign);
          }
        });
    levels.activate(assignments);
    return levels;
  }

  /** Each round looks again only at the assignments that read what the last one made active. */
  private void activate(List<Statement.Assign> assignments) {
    Map<Variable, List<Statement.Assign>> readers = new HashMap<>();
    for (Statement.Assign assign : assignments) {
      Set<Variable> read = new HashSet<>();
      addReads(assign.value(), read);
      read.forEach(each -> readers.computeIfAbsent(each, key -> new ArrayList<>()).add(assign));
    }
    for (List<Statement.Assign> round = assignments; !round.isEmpty(); ) {
      List<Statement.Assign> next = new ArrayList<>();
      for (Statement.Assign assign : round) {
        if (of(assign.variable()) != Level.ACTIVE && of(assign.value()) == Level.ACTIVE) {
          variables.put(assign.variable(), Level.ACTIVE);
          next.addAll(readers.getOrDefault(assign.variable(), List.of()));
        }
      }
      known = new IdentityHashMap<>();
      round = next;
    }
  }

  /** The variables that a value reads, itself or through temporaries. */
  private static void addReads(Expression value, Set<Variable> variables) {
    value.walk(
        part -> {
          if (part instanceof Expression.Read read && variables.add(read.variable())) {
            Optional.ofNullable(read.variable().definition)
                .ifPresent(definition -> addReads(definition, variables));
          }
        });
  }

  Levels with(Variable variable, Level level) {
    Levels levels = new Levels(variables);
    levels.variables.put(variable, level);
    return levels;
  }

  Level of(Variable variable) {
    if (variable.type.holdsInts()) {
      return Level.DATA;
    }
    return variable.definition != null
        ? of(variable.definition)
        : variables.getOrDefault(variable, Level.DATA);
  }

  Level of(Expression value) {
    Level level = known.get(value);
    if (level == null) {
      level = value.type().holdsInts() ? Level.DATA : work(value);
      known.put(value, level);
    }
    return level;
  }

  private Level work(Expression value) {
    if (value instanceof Expression.Read read) {
      return of(read.variable());
    }
    if (value instanceof Expression.With with) {
      return of(with.value());
    }
    if (value instanceof Expression.Target
        || (value instanceof Expression.Call call && call.routine().changesTarget())) {
      return Level.ACTIVE;
    }
    Level level = Level.DATA;
    for (Part part : value.parts()) {
      level = level.or(of((Expression) part));
    }
    return level;
  }
}
