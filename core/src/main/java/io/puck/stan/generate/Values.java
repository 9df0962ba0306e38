package io.puck.stan.generate;

import static java.util.Objects.requireNonNull;

import io.puck.stan.library.Body;
import io.puck.stan.library.Entry;
import io.puck.stan.library.Signature;
import io.puck.stan.library.TracedForms;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Routine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Writes the code that evaluates expressions. A tensor is active just when its expression is. */
final class Values {
  private final Frame frame;
  private final Sheet sheet;

  private Values(Frame frame, Sheet sheet) {
    this.frame = frame;
    this.sheet = sheet;
  }

  static Value of(Expression value, Frame frame, Sheet sheet) {
    if (frame.keeps(value)) {
      return new Value(sheet.once(value.type(), first -> of(value, frame.once(), first).text()));
    }
    return new Values(frame, sheet).write(value);
  }

  static String boxed(Expression value, Frame frame, Sheet sheet) {
    return of(value, frame, sheet).boxed(value.type(), frame.isActive(value));
  }

  /** Runs what comes before a value, and takes the branch that is known to be taken. */
  static Expression unwrap(Expression value, Frame frame, Sheet sheet) {
    if (value instanceof Expression.With with && !frame.keeps(value)) {
      with.before().forEach(statement -> Flow.plain(statement, frame, sheet));
      return unwrap(with.value(), frame, sheet);
    }
    if (value instanceof Expression.Conditional branch
        && branch.test() instanceof Expression.Kept kept
        && value.type().isScalar()) {
      return unwrap(frame.holds(kept) ? branch.yes() : branch.no(), frame, sheet);
    }
    return value;
  }

  private Value of(Expression value) {
    return of(value, frame, sheet);
  }

  private Value write(Expression value) {
    Expression inner = unwrap(value, frame, sheet);
    if (inner != value) {
      return of(inner);
    }
    if (value instanceof Expression.Literal literal) {
      return new Value(
          value.type().holdsInts()
              ? Integer.toString((int) literal.value())
              : Double.toString(literal.value()));
    }
    if (value instanceof Expression.Read read) {
      Value variable = frame.variable(read.variable());
      return frame.isActive(value) ? variable : new Value(variable.text());
    }
    if (value instanceof Expression.Promote promote) {
      Value ints = of(promote.ints());
      return value.type().isScalar() ? new Value(sheet.let("d", ints.text())) : ints;
    }
    if (value instanceof Expression.Builtin builtin) {
      return Fusion.takes(builtin) || isTracedTest(builtin)
          ? new Fusion(frame, sheet).value(builtin)
          : builtin(builtin);
    }
    if (value instanceof Expression.Call call) {
      return call(call);
    }
    if (value instanceof Expression.Indexed indexed) {
      return indexed(indexed);
    }
    if (value instanceof Expression.Conditional conditional) {
      return conditional(conditional);
    }
    if (value instanceof Expression.Listing listing) {
      return listing(listing);
    }
    if (value instanceof Expression.Kept kept) {
      return new Value(frame.holds(kept) ? "1" : "0");
    }
    if (value instanceof Expression.Solve solve) {
      return solve(solve);
    }
    if (value instanceof Expression.Target) {
      frame.giveUp("it reads the target", sheet);
      return new Value(sheet.let("d", "target"), sheet.let("i", "targetSlot()"));
    }
    throw new IllegalStateException("The checker has left a " + value.type() + " whole");
  }

  private boolean isTraced(Expression.Builtin builtin) {
    return frame.traces() && builtin.parts().stream().anyMatch(frame::isActive);
  }

  /** Whether it makes an int of reals that depend on the parameters, which a trace must guard. */
  private boolean isTracedTest(Expression.Builtin builtin) {
    return isTraced(builtin)
        && builtin.entry().body() instanceof Body.Inline
        && builtin.parts().stream().allMatch(part -> part.type().isScalar());
  }

  private Value builtin(Expression.Builtin builtin) {
    Entry entry = builtin.entry();
    Type type = builtin.type();
    Map<String, String> arguments =
        new HashMap<>(Map.of("kind", Integer.toString(Sheet.kind(type))));
    for (int i = 0; i < builtin.parts().size(); i++) {
      Signature.Slot slot = entry.signature().slots().get(i);
      Expression argument = builtin.parts().get(i);
      boolean plain = entry.body() instanceof Body.Inline || slot.type().equals("int");
      arguments.put(slot.name(), plain ? of(argument).text() : boxed(argument, frame, sheet));
    }
    String template =
        entry.body() instanceof Body.Inline inline
            ? inline.java()
            : isTraced(builtin)
                ? tracedCall(builtin, arguments)
                : ((Body.Native) entry.body()).java();
    String result =
        sheet.let(
            type.equals(Type.INT) ? "i" : "t",
            Sheet.fill(template, name -> requireNonNull(arguments.get(name))));
    return type.equals(Type.REAL)
        ? Value.element(type, result, "0", frame.isActive(builtin), sheet)
        : new Value(result);
  }

  /** The template of a call of the runtime in a trace. Adds what else it needs to the arguments. */
  private String tracedCall(Expression.Builtin builtin, Map<String, String> arguments) {
    Entry entry = builtin.entry();
    String usual = ((Body.Native) entry.body()).java();
    Optional<String> unrolled = TracedForms.unrolled(entry);
    if (builtin.type().holdsInts()) {
      if (unrolled.isEmpty()) {
        frame.giveUp("it sorts parameters", sheet);
      }
      return usual;
    }
    Map<String, String> held = new HashMap<>(arguments);
    StringJoiner tensors = new StringJoiner(", ", "new Tensor[] {", "}");
    List<Signature.Slot> slots = entry.signature().slots();
    for (int k = 0; k < slots.size(); k++) {
      String name = slots.get(k).name();
      boolean isInt = slots.get(k).type().equals("int");
      held.put(name, isInt ? "(int) a[" + k + "].values[0]" : "a[" + k + "]");
      tensors.add(isInt ? "scalar($" + name + ", 0, false)" : "$" + name);
    }
    int routine =
        frame
            .generator()
            .leftovers
            .routine(Sheet.fill(usual, name -> requireNonNull(held.get(name))));
    arguments.put("routine", Integer.toString(routine));
    frame.newSite(sheet);
    return unrolled.orElse("opaque($routine, " + tensors + ")");
  }

  private Value call(Expression.Call call) {
    Routine routine = call.routine();
    List<Value> values = call.parts().stream().map(this::of).toList();
    List<String> arguments = new ArrayList<>();
    for (int i = 0; i < values.size(); i++) {
      Expression argument = call.parts().get(i);
      boolean hasSlot = argument.type().isScalar() && frame.isActive(argument);
      arguments.add(values.get(i).text());
      if (hasSlot && Functions.isWide(routine)) {
        sheet.line("argumentIds[" + i + "] = " + values.get(i).slot());
      } else if (hasSlot) {
        arguments.add(values.get(i).slot());
      }
    }
    Unit callee =
        frame
            .generator()
            .functions
            .unit(
                routine,
                call.parts().stream().map(frame.levels()::of).toList(),
                routine.changesTarget() || (call.unnormalised() && frame.dropsConstants()));
    frame.unit().callees.add(callee);
    String java = callee.name + "(" + String.join(", ", arguments) + ")";
    if (call.type().equals(Type.VOID)) {
      sheet.line(java);
      return new Value("");
    }
    String result = sheet.let(Sheet.prefix(call.type()), java);
    return call.type().isScalar() && frame.isActive(call)
        ? new Value(result, sheet.let("i", "resultId"))
        : new Value(result);
  }

  private Value indexed(Expression.Indexed indexed) {
    String base = of(indexed.base()).text();
    if (indexed.type().isScalar()) {
      return Value.element(
          indexed.type(),
          base,
          offset(base, indexed.indices(), frame, sheet),
          frame.isActive(indexed),
          sheet);
    }
    return new Value(
        sheet.let(
            "t",
            part(base, indexed.indices(), frame, sheet)
                + ".select("
                + Sheet.kind(indexed.type())
                + ")"));
  }

  /** The offset of the scalar that the indices pick. */
  static String offset(String tensor, List<Expression.Index> indices, Frame frame, Sheet sheet) {
    List<String> values =
        indices.stream().map(index -> of(index.from(), frame, sheet).text()).toList();
    StringBuilder java =
        new StringBuilder(
            tensor
                + ".at("
                + String.join(", ", values.subList(0, Math.min(2, values.size())))
                + ")");
    for (int d = 2; d < values.size(); d++) {
      java.append(" + " + tensor + ".along(" + d + ", " + values.get(d) + ")");
    }
    return sheet.let("i", java.toString());
  }

  /** Java that points the indexer at a part. */
  static String part(String tensor, List<Expression.Index> indices, Frame frame, Sheet sheet) {
    StringBuilder java = new StringBuilder("indexer.into(" + tensor + ")");
    for (Expression.Index index : indices) {
      Expression to = index.to();
      String method =
          index.isSingle() ? "one" : !index.range() ? "many" : to == null ? "from" : "range";
      java.append("." + method + "(" + of(index.from(), frame, sheet).text());
      java.append(to == null ? ")" : ", " + of(to, frame, sheet).text() + ")");
    }
    return java.toString();
  }

  private Value conditional(Expression.Conditional conditional) {
    boolean active = frame.isActive(conditional);
    String test = of(conditional.test()).text();
    Value result = Value.variable(conditional.type(), active, "", sheet);
    List<Sheet> branches = new ArrayList<>();
    for (Expression branch : List.of(conditional.yes(), conditional.no())) {
      Sheet inner = sheet.fresh();
      Value value = of(branch, frame, inner);
      boolean lacksSlots = active && !branch.type().isScalar() && !frame.isActive(branch);
      result.set(lacksSlots ? new Value("copy(" + value.text() + ", true)") : value, inner);
      branches.add(inner);
    }
    sheet.branch(test + " != 0", branches.get(0), branches.get(1));
    return result;
  }

  private Value listing(Expression.Listing listing) {
    List<Expression> elements = listing.parts();
    boolean scalars = listing.type().rank() == 1;
    Value first = scalars ? null : of(elements.get(0));
    String result =
        sheet.let(
            "t",
            "take().dim("
                + elements.size()
                + ")"
                + (first == null ? "" : ".dims(" + first.text() + ", 0)")
                + ".allocate("
                + Sheet.kind(listing.type())
                + ", "
                + frame.isActive(listing)
                + ")");
    for (int i = 0; i < elements.size(); i++) {
      Value element = i == 0 && first != null ? first : of(elements.get(i));
      sheet.line(
          scalars
              ? result + ".set(" + i + ", " + element.text() + ", " + element.slot() + ")"
              : "Shapes.place(" + result + ", " + i + ", " + element.text() + ")");
    }
    return new Value(result);
  }

  private Value solve(Expression.Solve solve) {
    boolean active = frame.isActive(solve);

    String inputs =
        solve.inputs().stream()
            .map(input -> ", " + boxed(input, frame, sheet))
            .collect(Collectors.joining());
    boolean byState =
        switch (solve.solver()) {
          case EXPLICIT_ODE -> active;
          case STIFF_ODE, ROOT -> true;
          case INTEGRAL, MAP -> false;
        };
    // One that differentiates by its state needs a tape, even if its result is a constant.
    if (active || byState) {
      frame.giveUp("it calls a solver", sheet);
    }
    Frame inner =
        frame.with(frame.levels().with(solve.state(), byState ? Level.ACTIVE : Level.DATA));
    Sheet callback = sheet.fresh();
    callback.line(inner.declare(solve.time(), sheet).text() + " = time");
    callback.line(inner.declare(solve.state(), sheet).text() + " = state");
    String slope = of(solve.derivative(), inner, callback).text();
    int site = sheet.label();
    frame.unit().callbacks.add(new Unit.Callback(site, callback.code, slope));
    String call =
        switch (solve.solver()) {
          case EXPLICIT_ODE -> "Ode.solve(false, ";
          case STIFF_ODE -> "Ode.solve(true, ";
          case ROOT -> "Roots.find(";
          case INTEGRAL -> "Quadrature.integrate(";
          case MAP -> "Shapes.map(";
        };
    String result = sheet.let("t", call + "this, " + site + ", " + active + inputs + ")");
    return solve.type().isScalar()
        ? Value.element(solve.type(), result, "0", active, sheet)
        : new Value(result);
  }
}
