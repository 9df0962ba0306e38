package io.puck.stan.generate;

import io.puck.stan.syntax.Block;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Part;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The level of each variable and expression in some blocks, or in one use of a function. */
final class Levels {
  private final Map<Variable, Level> variables;
  private final IdentityHashMap<Part, Level> known = new IdentityHashMap<>();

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
    for (boolean changed = true; changed; ) {
      changed = false;
      levels.known.clear();
      for (Statement.Assign assign : assignments) {
        if (levels.of(assign.value()) == Level.ACTIVE) {
          changed |= levels.variables.put(assign.variable(), Level.ACTIVE) != Level.ACTIVE;
        }
      }
    }
    return levels;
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
