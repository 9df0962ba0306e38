package io.puck.stan.generate;

import io.puck.stan.library.Body;
import io.puck.stan.library.Entry;
import io.puck.stan.library.Library;
import io.puck.stan.library.Signature;
import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Compiles the arithmetic of one expression as a whole. Scalars get one slot on the tape; functions
 * of each element share one loop, which also works out their partials.
 */
final class Fusion {
  private final Frame frame;
  private final Sheet sheet;
  private final Graph graph = new Graph();
  private final Emitter emitter;

  Fusion(Frame frame, Sheet sheet) {
    this.frame = frame;
    this.sheet = sheet;
    this.emitter =
        frame.traces()
            ? new TraceEmitter(graph, sheet, frame.generator().leftovers)
            : new TapeEmitter(graph, sheet, frame.runsOnce());
  }

  static boolean takes(Expression.Builtin builtin) {
    Body body = builtin.entry().body();
    return body instanceof Body.Primitive
        || body instanceof Body.Formula
        || body instanceof Body.Sum;
  }

  Value value(Expression.Builtin builtin) {
    List<Emitter.Guard> guards = new ArrayList<>();
    Node node = apply(builtin, guards, null);
    Type type = builtin.type();
    if (!type.isScalar()) {
      return new Value(emitter.map(node, guards, Sheet.kind(type), frame.isActive(builtin)));
    }
    return type.holdsInts()
        ? new Value(sheet.let("i", "(int) " + emitter.value(node)))
        : emitter.record(node);
  }

  void addToTarget(Expression given, int sign) {
    Expression value = Values.unwrap(given, frame, sheet);
    Node weight = graph.literal(sign);
    if (frame.keeps(value) || !(value instanceof Expression.Builtin builtin) || !takes(builtin)) {
      emitter.addToTarget(node(value, new ArrayList<>()), weight);
    } else if (builtin.entry().name().equals("+") || builtin.entry().name().equals("-")) {
      List<Expression> terms = builtin.parts();
      if (terms.size() == 2) {
        addToTarget(terms.get(0), sign);
      }
      addToTarget(terms.get(terms.size() - 1), builtin.entry().name().equals("-") ? -sign : sign);
    } else {
      emitter.addToTarget(apply(builtin, new ArrayList<>(), weight), weight);
    }
  }

  /** Checks of elements wait in {@code guards} for their loop. */
  private Node node(Expression given, List<Emitter.Guard> guards) {
    Expression value = Values.unwrap(given, frame, sheet);
    if (value instanceof Expression.Literal literal) {
      return graph.literal(literal.value());
    }
    if (value instanceof Expression.Promote promote) {
      return node(promote.ints(), guards);
    }
    if (!frame.keeps(value)) {
      if (value instanceof Expression.Builtin builtin && takes(builtin) && builtin.entry().pure()) {
        return apply(builtin, guards, null);
      }
      if (value instanceof Expression.Indexed indexed && isGather(indexed)) {
        String base = Values.of(indexed.base(), frame, sheet).text();
        String indices = Values.of(indexed.indices().get(0).from(), frame, sheet).text();
        return graph.element(base, indices, frame.isActive(value), change(value));
      }
    }
    Value leaf = Values.of(value, frame, sheet);
    if (!value.type().isScalar()) {
      return graph.element(leaf.text(), null, frame.isActive(value), change(value));
    }
    return graph.given(
        value.type().holdsInts() ? new Value(sheet.let("d", leaf.text())) : leaf, change(value));
  }

  private static boolean isGather(Expression.Indexed indexed) {
    Expression.Index index = indexed.indices().get(0);
    return indexed.base().type().rank() == 1 && !index.range() && !index.isSingle();
  }

  private Node.Change change(Expression value) {
    if (frame.isConstant(value)) {
      return Node.Change.NEVER;
    }
    boolean settled =
        frame.repeats()
            && !value.contains(
                part ->
                    part instanceof Expression.Call
                        || (part instanceof Expression.Read read
                            && read.variable().role != Variable.Role.GLOBAL));
    return settled ? Node.Change.SELDOM : Node.Change.OFTEN;
  }

  /** With a {@code weight}, the value goes straight into the log density. */
  private Node apply(Expression.Builtin builtin, List<Emitter.Guard> outer, @Nullable Node weight) {
    Entry entry = builtin.entry();
    boolean sums = entry.body() instanceof Body.Sum;
    List<Emitter.Guard> guards = sums ? new ArrayList<>() : outer;
    List<Node> operands = new ArrayList<>();
    for (Expression argument : builtin.parts()) {
      operands.add(node(argument, guards));
    }
    String shape = Graph.shape(operands);
    String name = entry.name().replace("__", "");
    for (Node operand : operands) {
      if (operand.varies() && !Objects.equals(operand.shape, shape)) {
        sheet.line(shape + ".requireShape(\"" + name + "\", " + operand.shape + ")");
      }
    }
    Map<String, Node> names = Graph.names(entry, operands);
    for (Signature.Check check : entry.signature().checks()) {
      Node checked = graph.formula(Library.expression(check.formula()), names);
      Emitter.Guard guard =
          new Emitter.Guard(checked, check.domain(), "in " + name + ", " + check.formula());
      if (checked.varies()) {
        guards.add(guard);
      } else {
        emitter.check(guard);
      }
    }
    if (!(entry.body() instanceof Body.Sum sum)) {
      return entry.pure() ? graph.apply(entry, operands) : graph.draw(entry, operands);
    }
    List<Node> terms = new ArrayList<>();
    addTerms(Library.expression(sum.text()), false, keptNames(builtin), names, terms);
    return shape == null ? graph.sum(terms) : emitter.sum(shape, terms, guards, weight);
  }

  /** A term is kept if it mentions one of these names; null if every term is. */
  private @Nullable Set<String> keptNames(Expression.Builtin builtin) {
    if (!builtin.unnormalised() || !frame.dropsConstants()) {
      return null;
    }
    return IntStream.range(0, builtin.parts().size())
        .filter(i -> frame.levels().of(builtin.parts().get(i)) != Level.DATA)
        .mapToObj(builtin.entry().signature().names()::get)
        .collect(Collectors.toSet());
  }

  private void addTerms(
      Expr text,
      boolean negated,
      @Nullable Set<String> kept,
      Map<String, Node> names,
      List<Node> terms) {
    if (text instanceof Expr.Call call
        && call.arguments().size() == 2
        && (call.name().equals("+") || call.name().equals("-"))) {
      addTerms(call.arguments().get(0), negated, kept, names, terms);
      addTerms(call.arguments().get(1), negated != call.name().equals("-"), kept, names, terms);
    } else if (kept == null || mentions(text, kept)) {
      Node term = graph.formula(text, names);
      terms.add(negated ? graph.apply("-", term) : term);
    }
  }

  private static boolean mentions(Expr text, Set<String> names) {
    if (text instanceof Expr.Call call) {
      return call.arguments().stream().anyMatch(argument -> mentions(argument, names));
    }
    if (text instanceof Expr.Conditional pick) {
      return Stream.of(pick.test(), pick.yes(), pick.no()).anyMatch(part -> mentions(part, names));
    }
    return text instanceof Expr.Name name && names.contains(name.name());
  }
}
