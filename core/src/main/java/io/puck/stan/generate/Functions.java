package io.puck.stan.generate;

import static java.util.Objects.requireNonNull;

import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Routine;
import io.puck.stan.tree.Variable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Writes a function once for each way in which its arguments depend on the parameters. */
final class Functions {
  private record Use(Routine routine, List<Level> levels, boolean dropsConstants) {}

  private final Generator generator;
  private final Map<Use, Unit> units = new HashMap<>();
  private final Deque<Use> pending = new ArrayDeque<>();

  Functions(Generator generator) {
    this.generator = generator;
  }

  Unit unit(Routine routine, List<Level> levels, boolean dropsConstants) {
    return units.computeIfAbsent(
        new Use(routine, levels, dropsConstants),
        use -> {
          pending.add(use);
          return generator.newUnit(routine.name + "_" + units.size());
        });
  }

  /**
   * Whether the slots of a function's reals go beside its call. A method's arguments have 254
   * words, and a real with its slot takes three.
   */
  static boolean isWide(Routine routine) {
    return 3 * routine.arguments.size() > 254;
  }

  /** Writes every function that has been called, and those that they call. */
  void writeAll() {
    while (!pending.isEmpty()) {
      Use use = pending.pop();
      write(use, requireNonNull(units.get(use)));
    }
  }

  private void write(Use use, Unit unit) {
    Routine routine = use.routine();
    Map<Variable, Level> given = new HashMap<>();
    IntStream.range(0, use.levels().size())
        .forEach(i -> given.put(routine.arguments.get(i), use.levels().get(i)));
    Level overall =
        use.levels().stream()
            .reduce(routine.changesTarget() ? Level.ACTIVE : Level.DATA, Level::or);
    Levels levels =
        Levels.of(routine.body, given, overall == Level.DATA ? Level.DATA : Level.PASSIVE);
    Frame frame =
        new Frame(generator, unit, levels, new HashMap<>(), use.dropsConstants(), false, false);
    Sheet sheet = unit.body;
    for (int i = 0; i < routine.arguments.size(); i++) {
      Value names = frame.declare(routine.arguments.get(i), sheet);
      unit.arguments.add(names.text());
      if (names.hasSlot() && isWide(routine)) {
        sheet.line(names.slot() + " = argumentIds[" + i + "]");
      } else if (names.hasSlot()) {
        unit.arguments.add(names.slot());
      }
    }
    boolean active = overall == Level.ACTIVE && !routine.returned().holdsInts();
    boolean returns = !routine.returned().equals(Type.VOID);
    Value result = returns ? Value.variable(routine.returned(), active, "", sheet) : new Value("");
    String line = sheet.let("i", "line");
    String mark = sheet.let("i", "top");
    int exit = sheet.label();
    Sheet body = sheet.fresh();
    new Flow(frame, exit, result).write(routine.body, body);
    if (returns) {
      body.when(
          "ALWAYS", "throw StanError.fatal(\"a function has ended without returning a value.\")");
    }
    sheet.nest("", exit, body);
    sheet.line("line = " + line);
    if (returns && !routine.returned().isScalar()) {
      sheet.line(
          result.text() + " = releaseExcept(" + mark + ", " + result.text() + ", " + active + ")");
    } else {
      sheet.line("top = " + mark);
    }
    if (result.hasSlot()) {
      sheet.line("resultId = " + result.slot());
    }
    unit.result = result.text();
  }
}
