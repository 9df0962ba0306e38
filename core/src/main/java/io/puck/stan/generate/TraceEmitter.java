package io.puck.stan.generate;

import static java.util.Objects.requireNonNull;

import io.puck.stan.library.Entry;
import io.puck.stan.library.Library;
import io.puck.stan.library.TracedForms;
import io.puck.stan.syntax.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes Java that records each operation on the parameters in a trace. */
final class TraceEmitter implements Emitter {
  private final Graph graph;
  private final Sheet sheet;
  private final Leftovers leftovers;
  private final Scope scalars;
  private final Map<Node, Boolean> traced = new HashMap<>();

  TraceEmitter(Graph graph, Sheet sheet, Leftovers leftovers) {
    this.graph = graph;
    this.sheet = sheet;
    this.leftovers = leftovers;
    this.scalars = new Scope(sheet, "");
  }

  private static String real(Value value) {
    return "real(" + value.text() + ", " + value.slot() + ")";
  }

  /** Java for the trace, at a new place in the program. */
  static String trace(Sheet sheet) {
    return "trace.at(" + sheet.label() + ")";
  }

  /** Whether a parameter may affect the value, even if only in steps. */
  private boolean isTraced(Node node) {
    Boolean known = traced.get(node);
    if (known == null) {
      known = node.active || node.operands.stream().anyMatch(this::isTraced);
      traced.put(node, known);
    }
    return known;
  }

  @Override
  public String value(Node node) {
    return scalars.pinned(node);
  }

  @Override
  public Value record(Node node) {
    return scalars.value(node);
  }

  @Override
  public void check(Guard guard) {
    scalars.check(guard);
  }

  @Override
  public void addToTarget(Node node, Node weight) {
    scalars.increment(node, weight);
  }

  @Override
  public String map(Node node, List<Guard> guards, int kind, boolean active) {
    String shape = requireNonNull(node.shape);
    String result = sheet.let("t", "like(" + shape + ", " + kind + ", " + active + ")");
    loop(
        shape,
        guards,
        each -> {
          Value value = active ? each.value(node) : new Value(each.pinned(node));
          each.sheet.line(
              result + ".set(" + each.index + ", " + value.text() + ", " + value.slot() + ")");
        });
    return result;
  }

  @Override
  public Node sum(String shape, List<Node> terms, List<Guard> guards, @Nullable Node weight) {
    Node count = graph.given(new Value(sheet.let("d", shape + ".size")), Node.Change.OFTEN);
    Node same =
        graph.apply(
            "weigh__", count, graph.sum(terms.stream().filter(term -> !term.varies()).toList()));
    List<Node> varying = terms.stream().filter(Node::varies).toList();
    if (weight != null) {
      loop(shape, guards, each -> varying.forEach(term -> each.increment(term, weight)));
      return same;
    }
    Value total = Value.variable(Type.REAL, terms.stream().anyMatch(this::isTraced), "", sheet);
    total.set(scalars.value(same), sheet);
    loop(
        shape,
        guards,
        each -> {
          Value term = each.value(graph.sum(varying));
          if (total.hasSlot()) {
            each.sheet.line(
                total.slot()
                    + " = "
                    + trace(sheet)
                    + ".plus("
                    + real(total)
                    + ", "
                    + real(term)
                    + ").node()");
          }
          each.sheet.line(total.text() + " += " + term.text());
        });
    return graph.given(total, Node.Change.OFTEN);
  }

  private void loop(String shape, List<Guard> guards, Consumer<Scope> body) {
    String index = sheet.name("i");
    Scope each = new Scope(sheet.fresh(), index);
    guards.forEach(each::check);
    body.accept(each);
    sheet.tight(
        "for (" + index + " = 0; " + index + " < " + shape + ".size; " + index + "++)", each.sheet);
  }

  /** The code outside any loop, or that for one element. */
  private final class Scope {
    final Sheet sheet;
    final String index;
    private final Map<Node, Value> values = new HashMap<>();

    Scope(Sheet sheet, String index) {
      this.sheet = sheet;
      this.index = index;
    }

    Value value(Node node) {
      if (!node.varies() && this != scalars) {
        return scalars.value(node);
      }
      Value value = values.get(node);
      if (value == null) {
        value = write(node);
        values.put(node, value);
      }
      return value;
    }

    String pinned(Node node) {
      Value value = value(node);
      if (value.hasSlot()) {
        sheet.line(trace(sheet) + ".pin(" + real(value) + ")");
      }
      return value.text();
    }

    void check(Guard guard) {
      Value value = value(guard.node());
      TapeEmitter.check(guard, value.text(), sheet);
      if (value.hasSlot()) {
        sheet.line(
            trace(sheet)
                + ".guard("
                + real(value)
                + ", "
                + guard.domain().low
                + ", "
                + guard.domain().high
                + ")");
      }
    }

    void increment(Node node, Node weight) {
      sheet.line("trace.increment(" + value(weight).text() + ", " + real(value(node)) + ")");
    }

    private Value write(Node node) {
      if (node.source instanceof Node.Given given) {
        return given.value();
      }
      if (node.source instanceof Node.Element element) {
        String offset = element.indices() == null ? index : sheet.let("i", element.picked(index));
        return Value.element(Type.REAL, element.tensor(), offset, node.active, sheet);
      }
      Entry entry = ((Node.Applied) node.source).entry();
      Optional<String> formula = TracedForms.formula(entry).filter(text -> isTraced(node));
      if (formula.isPresent()) {
        return value(
            graph.formula(Library.expression(formula.get()), Graph.names(entry, node.operands)));
      }
      List<Value> operands = new ArrayList<>();
      for (Node operand : node.operands) {
        operands.add(value(operand));
      }
      String text =
          sheet.let("d", TapeEmitter.java(node, operands.stream().map(Value::text).toList()));
      return isTraced(node)
          ? new Value(text, sheet.let("i", record(entry, operands)))
          : new Value(text);
    }

    /** Java for the node of a result. */
    private String record(Entry entry, List<Value> operands) {
      Optional<String> operation = TracedForms.operation(entry);
      if (operation.isPresent()) {
        List<String> names = entry.signature().names();
        return trace(sheet)
            + "."
            + Sheet.fill(operation.get(), name -> real(operands.get(names.indexOf(name))))
            + ".node()";
      }
      String whole =
          operands.stream()
              .map(TraceEmitter::real)
              .collect(
                  Collectors.joining(
                      ", ",
                      trace(sheet) + ".function(" + leftovers.function(entry) + ", new Real[] {",
                      "})"));
      if (!entry.equals(Library.scalar("pick__", 3))) {
        return whole;
      }
      // A choice that the data make leaves only what is chosen.
      Value test = operands.get(0);
      return test.slot()
          + " != 0 ? "
          + whole
          + " : "
          + test.text()
          + " != 0 ? "
          + operands.get(1).slot()
          + " : "
          + operands.get(2).slot();
    }
  }
}
