package io.puck.stan.generate;

import static java.util.Objects.requireNonNull;

import io.puck.stan.library.Body;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Part;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes the code of statements. */
final class Flow {

  private final Frame frame;

  /** The labels that end the function, the innermost loop and its current turn. */
  private final int exit;

  private final int loop;
  private final int turn;
  private final Value result;

  /** Sets the number of the statement that is being written. */
  private String line = "";

  Flow(Frame frame, int exit, Value result) {
    this(frame, exit, 0, 0, result);
  }

  private Flow(Frame frame, int exit, int loop, int turn, Value result) {
    this.frame = frame;
    this.exit = exit;
    this.loop = loop;
    this.turn = turn;
    this.result = result;
  }

  /** Writes a statement that is in no function and no loop, or that leaves neither. */
  static void plain(Statement statement, Frame frame, Sheet sheet) {
    new Flow(frame, 0, new Value("")).write(statement, sheet);
  }

  void write(Statement statement, Sheet sheet) {
    if (statement instanceof Statement.At at) {
      located(at, sheet);
    } else if (statement instanceof Statement.Group group) {
      group.parts().forEach(part -> write(part, sheet));
    } else if (statement instanceof Statement.Declare declare) {
      declare(declare, sheet);
    } else if (statement instanceof Statement.Let let) {
      let(let.variable(), sheet);
    } else if (statement instanceof Statement.Assign assign) {
      releasing(assign, sheet, inner -> assign(assign, inner));
    } else if (statement instanceof Statement.Increment increment) {
      releasing(
          increment, sheet, inner -> new Fusion(frame, inner).addToTarget(increment.value(), 1));
    } else if (statement instanceof Statement.Evaluate evaluate) {
      Values.of(evaluate.value(), frame, sheet);
    } else if (statement instanceof Statement.Profile profile) {
      int name = frame.generator().text(profile.name());
      sheet.line("profiles.enter(" + name + ")");
      write(profile.body(), sheet);
      sheet.line("profiles.leave(" + name + ")");
    } else if (statement instanceof Statement.Say say) {
      say(say, sheet);
    } else {
      control(statement, sheet);
    }
  }

  private void located(Statement.At at, Sheet sheet) {
    Sheet inner = sheet.fresh();
    line = frame.generator().mark(at.place());
    inner.line(line);
    write(at.statement(), inner);
    sheet.tight("", inner);
  }

  /** Gives back the tensors that some code takes, once it is done. */
  private static void releasing(Statement statement, Sheet sheet, Consumer<Sheet> code) {
    Sheet inner = sheet.fresh();
    code.accept(inner);
    if (takesTensors(statement)) {
      inner.line("top = " + sheet.let("i", "top"));
    }
    sheet.code.addAll(inner.code);
  }

  /** Whether running it may take tensors from the pool. */
  private static boolean takesTensors(Statement statement) {
    return statement.contains(Flow::takesTensor);
  }

  private static boolean takesTensor(Part part) {
    if (part instanceof Expression value) {
      return !(value.type().isScalar() || value instanceof Expression.Read)
          || value instanceof Expression.Solve
          || (value instanceof Expression.Builtin builtin
              && builtin.entry().body() instanceof Body.Native);
    }
    return part instanceof Statement.Say
        || (part instanceof Statement.Declare declare && !declare.variable().type.isScalar())
        || (part instanceof Statement.Assign assign && !assign.value().type().isScalar());
  }

  private void control(Statement statement, Sheet sheet) {
    if (statement instanceof Statement.If branch) {
      String test = Values.of(branch.test(), frame, sheet).text();
      Sheet yes = sheet.fresh();
      Sheet no = sheet.fresh();
      write(branch.yes(), yes);
      write(branch.no(), no);
      sheet.branch(test + " != 0", yes, no);
    } else if (statement instanceof Statement.While until) {
      loop(
          until,
          sheet,
          "for (; top >= 0; )",
          inner -> Values.of(until.test(), frame, inner).text() + " == 0",
          until.body());
    } else if (statement instanceof Statement.For range) {
      range(range, sheet);
    } else if (statement instanceof Statement.Leave leave) {
      sheet.jump(leave.breaks() ? loop : turn);
    } else {
      Optional.ofNullable(((Statement.Return) statement).value())
          .ifPresent(value -> result.set(Values.of(value, frame, sheet), sheet));
      sheet.jump(exit);
    }
  }

  /** As in Stan, the upper bound is looked at before each turn if it can change. */
  private void range(Statement.For range, Sheet sheet) {
    Set<Variable> assigned = new HashSet<>();
    range
        .body()
        .walk(
            part -> {
              if (part instanceof Statement.Assign assign) {
                assigned.add(assign.variable());
              }
            });
    boolean changes =
        range
            .to()
            .contains(
                part ->
                    frame.generator().constants.hasEffect(part)
                        || (part instanceof Expression.Read read
                            && assigned.contains(read.variable())));
    String from = Values.of(range.from(), frame, sheet).text();
    String to =
        changes ? "Integer.MAX_VALUE" : sheet.let("i", Values.of(range.to(), frame, sheet).text());
    String index = frame.declare(range.variable(), sheet).text();
    loop(
        range,
        sheet,
        "for (" + index + " = " + from + "; " + index + " <= " + to + "; " + index + "++)",
        changes ? inner -> index + " > " + Values.of(range.to(), frame, inner).text() : null,
        range.body());
  }

  private void loop(
      Statement statement,
      Sheet sheet,
      String header,
      @Nullable Function<Sheet, String> isDone,
      Statement body) {
    Flow inner = new Flow(frame.inLoop(), exit, sheet.label(), sheet.label(), result);
    Sheet each = sheet.fresh();
    if (isDone != null) {
      if (!line.isEmpty()) {
        each.line(line);
      }
      Sheet leave = sheet.fresh();
      leave.jump(inner.loop);
      each.branch(isDone.apply(each), leave, sheet.fresh());
    }
    inner.write(body, each);
    Sheet whole = sheet.fresh();
    if (takesTensors(statement)) {
      whole.line("top = " + sheet.let("i", "top"));
    }
    whole.nest("", inner.turn, each);
    sheet.nest(header, inner.loop, whole);
  }

  /** Java for a tensor that has a declaration's dimensions, and is not yet allocated. */
  static String shape(Statement.Declare declare, Frame frame, Sheet sheet) {
    return declare.sizes().stream()
        .map(size -> ".dim(" + Values.of(size, frame, sheet).text() + ")")
        .collect(Collectors.joining("", "take()", ""));
  }

  private void declare(Statement.Declare declare, Sheet sheet) {
    Variable variable = declare.variable();
    Expression value = declare.value();
    String unset = variable.type.holdsInts() ? "Integer.MIN_VALUE" : "Double.NaN";
    Value names = frame.declare(variable, sheet);
    if (!variable.type.isScalar()) {
      String shape =
          variable.role == Variable.Role.GLOBAL && !variable.isData()
              ? "take().dims(variables[" + frame.generator().index(variable) + "], 0)"
              : shape(declare, frame, sheet);
      sheet.line(
          names.text()
              + " = "
              + shape
              + ".allocate("
              + Sheet.kind(variable.type)
              + ", "
              + frame.isActive(variable)
              + ")"
              + (value == null ? ".fill(" + unset + ")" : ""));
    } else if (value == null) {
      names.set(new Value(unset), sheet);
    }
    if (value != null) {
      write(new Statement.Assign(variable, List.of(), value), sheet);
    }
  }

  private void let(Variable variable, Sheet sheet) {
    Value value = Values.of(requireNonNull(variable.definition), frame, sheet);
    frame.declare(variable, sheet).set(value, sheet);
  }

  private void assign(Statement.Assign assign, Sheet sheet) {
    Value value = Values.of(assign.value(), frame, sheet);
    Value variable = frame.variable(assign.variable());
    String tensor = variable.text();
    if (assign.variable().type.isScalar()) {
      variable.set(value, sheet);
    } else if (assign.indices().isEmpty()) {
      sheet.line(tensor + ".assign(" + value.text() + ")");
    } else if (!assign.value().type().isScalar()) {
      sheet.line(
          Values.part(tensor, assign.indices(), frame, sheet) + ".assign(" + value.text() + ")");
    } else {
      String offset = Values.offset(tensor, assign.indices(), frame, sheet);
      sheet.line(tensor + ".values[" + offset + "] = " + value.text());
      if (frame.isActive(assign.variable())) {
        sheet.line(tensor + ".ids[" + offset + "] = " + value.slot());
      }
    }
  }

  /** The user's strings go in a table, never in the code. */
  private void say(Statement.Say say, Sheet sheet) {
    List<String> items = new ArrayList<>();
    for (Object item : say.items()) {
      items.add(
          item instanceof Expression value
              ? Values.boxed(value, frame, sheet) + ", " + value.type().holdsInts()
              : "text(" + frame.generator().text((String) item) + ")");
    }
    items.forEach(item -> sheet.line("printing.add(" + item + ")"));
    if (say.verb().equals("print")) {
      frame.giveUp("it prints", sheet);
      sheet.line("printing.print()");
    } else {
      sheet.when(
          "ALWAYS",
          "throw StanError."
              + (say.verb().equals("reject") ? "rejection" : "fatal")
              + "(printing.take())");
    }
  }
}
