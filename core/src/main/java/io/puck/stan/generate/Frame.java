package io.puck.stan.generate;

import static java.util.Objects.requireNonNull;

import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Variable;
import java.util.Map;

/**
 * What is known while the code of a block, or of one use of a function, is written.
 *
 * @param variables each variable's Java names
 * @param dropsConstants whether unnormalised densities may leave constants out
 * @param runsOnce whether the code runs only once in a run, or while the data are still changing
 * @param repeats whether the code is in a loop
 */
record Frame(
    Generator generator,
    Unit unit,
    Levels levels,
    Map<Variable, Value> variables,
    boolean dropsConstants,
    boolean runsOnce,
    boolean repeats) {

  Frame once() {
    return new Frame(generator, unit, levels, variables, dropsConstants, true, repeats);
  }

  Frame inLoop() {
    return new Frame(generator, unit, levels, variables, dropsConstants, runsOnce, true);
  }

  Frame with(Levels other) {
    return new Frame(generator, unit, other, variables, dropsConstants, runsOnce, repeats);
  }

  /** Whether the code records a trace, in place of a tape. */
  boolean traces() {
    return generator.traces && !runsOnce;
  }

  /** Where the code records a trace, has it stop here. */
  void giveUp(String reason, Sheet sheet) {
    if (generator.traces) {
      sheet.line("giveUp(\"" + reason + "\")");
    }
  }

  /** Where the code records a trace, says that its next nodes are from a new place. */
  void newSite(Sheet sheet) {
    if (traces()) {
      sheet.line(TraceEmitter.trace(sheet));
    }
  }

  boolean isActive(Expression value) {
    return levels.of(value) == Level.ACTIVE;
  }

  boolean isActive(Variable variable) {
    return levels.of(variable) == Level.ACTIVE;
  }

  boolean isConstant(Expression value) {
    return !runsOnce && generator.constants.isConstant(value);
  }

  /** Whether the value is worked out once and kept. */
  boolean keeps(Expression value) {
    return !value.type().equals(Type.VOID)
        && isConstant(value)
        && !generator.constants.isCheap(value);
  }

  boolean holds(Expression.Kept kept) {
    return !kept.unnormalised()
        || !dropsConstants
        || kept.of().stream().anyMatch(value -> levels.of(value) != Level.DATA);
  }

  Value variable(Variable variable) {
    return requireNonNull(variables.get(variable), variable.name);
  }

  Value declare(Variable variable, Sheet sheet) {
    Value value =
        Value.variable(
            variable.type,
            isActive(variable),
            variable.role == Variable.Role.GLOBAL ? "f" : "",
            sheet);
    variables.put(variable, value);
    return value;
  }
}
