package io.puck.stan.generate;

import static java.util.Objects.requireNonNull;

import io.puck.stan.library.Body;
import io.puck.stan.library.Entry;
import io.puck.stan.runtime.Tensor;
import io.puck.stan.syntax.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Writes Java that works out partials as it goes, and puts them on the tape. */
final class TapeEmitter implements Emitter {
  private final Graph graph;
  private final Sheet sheet;

  /** Whether this code runs only once, so that nothing in it is worth keeping. */
  private final boolean runsOnce;

  private final Map<Node, String> scalars = new HashMap<>();

  TapeEmitter(Graph graph, Sheet sheet, boolean runsOnce) {
    this.graph = graph;
    this.sheet = sheet;
    this.runsOnce = runsOnce;
  }

  @Override
  public String value(Node node) {
    String text = scalars.get(node);
    if (text == null) {
      text = write(node);
      scalars.put(node, text);
    }
    return text;
  }

  private String write(Node node) {
    if (node.source instanceof Node.Given given) {
      return given.value().text();
    }
    if (node.source instanceof Node.Total total) {
      return total.text();
    }
    List<String> operands = new ArrayList<>();
    for (Node operand : node.operands) {
      operands.add(value(operand));
    }
    if (runsOnce || !node.isCostly() || node.change == Node.Change.OFTEN) {
      return sheet.let("d", java(node, operands));
    }
    // Fields start at 0, which also has two signs; so an operand of 0 is never taken as seen.
    String kept = sheet.name("fd");
    List<String> tests = new ArrayList<>();
    List<String> updates = new ArrayList<>(List.of(kept + " = " + java(node, operands)));
    for (String operand : operands) {
      String seen = sheet.name("fd");
      tests.add(operand + " != " + seen + " || " + seen + " == 0");
      updates.add(seen + " = " + operand);
    }
    sheet.when(String.join(" || ", tests), updates.toArray(String[]::new));
    return sheet.let("d", kept);
  }

  static String java(Node node, List<String> operands) {
    Entry entry = ((Node.Applied) node.source).entry();
    String template =
        entry.body() instanceof Body.Primitive primitive
            ? primitive.java()
            : ((Body.Inline) entry.body()).java();
    return Sheet.fill(template, name -> operands.get(entry.signature().names().indexOf(name)));
  }

  @Override
  public void check(Guard guard) {
    check(guard, value(guard.node()), sheet);
  }

  static void check(Guard guard, String value, Sheet sheet) {
    sheet.when(
        "!(" + guard.domain().condition(value) + ")",
        "throw StanError.outside(\""
            + guard.what()
            + "\", "
            + value
            + ", \""
            + guard.domain().requirement
            + "\")");
  }

  @Override
  public Value record(Node node) {
    String text = value(node);
    Map<Node, Node> partials = graph.differentiate(node, graph.one, false);
    if (partials.isEmpty()) {
      return new Value(text);
    }
    if (partials.size() == 1 && partials.containsValue(graph.one)) {
      return new Value(text, slot(partials.keySet().iterator().next()));
    }
    String slot = sheet.let("i", "slots(1)");
    partials.forEach(
        (leaf, partial) ->
            sheet.line("edge(" + slot + ", " + slot(leaf) + ", " + value(partial) + ")"));
    return new Value(text, slot);
  }

  @Override
  public void addToTarget(Node node, Node weight) {
    sheet.line("target += " + value(graph.apply("*", weight, node)));
    graph
        .differentiate(node, weight, false)
        .forEach((leaf, partial) -> sheet.line("seed(" + slot(leaf) + ", " + value(partial) + ")"));
  }

  private static String slot(Node leaf) {
    return ((Node.Given) leaf.source).value().slot();
  }

  @Override
  public String map(Node node, List<Guard> guards, int kind, boolean active) {
    String shape = requireNonNull(node.shape);
    Loop loop = new Loop(shape, guards);
    String result = sheet.let("t", "like(" + shape + ", " + kind + ", " + active + ")");
    loop.body.line(result + ".values[" + loop.index + "] = " + loop.value(node));
    Map<Node, Node> partials = graph.differentiate(node, graph.one, true);
    Map<Node, String> slots = new HashMap<>();
    partials
        .keySet()
        .forEach(leaf -> slots.put(leaf, leaf.varies() ? loop.slot(leaf) : record(leaf).slot()));
    String slot = Value.CONSTANT;
    if (partials.size() == 1 && partials.containsValue(graph.one)) {
      slot = slots.values().iterator().next();
    } else if (!partials.isEmpty()) {
      String head =
          loop.body.let("i", sheet.let("i", "slots(" + shape + ".size)") + " + " + loop.index);
      partials.forEach(
          (leaf, partial) ->
              loop.body.line(
                  "edge(" + head + ", " + slots.get(leaf) + ", " + loop.value(partial) + ")"));
      slot = head;
    }
    if (active) {
      loop.body.line(result + ".ids[" + loop.index + "] = " + slot);
    }
    loop.close();
    return result;
  }

  /** With a weight, the elements get their seeds in the loop, and nothing goes on the tape. */
  @Override
  public Node sum(String shape, List<Node> terms, List<Guard> guards, @Nullable Node weight) {
    Predicate<Node> isFixed = node -> !runsOnce && node.change == Node.Change.NEVER;
    List<Node> totals = new ArrayList<>();
    List<Node> scalarTerms = terms.stream().filter(term -> !term.varies()).toList();
    if (!scalarTerms.isEmpty()) {
      Node count = graph.given(new Value(sheet.let("d", shape + ".size")), Node.Change.OFTEN);
      totals.add(graph.apply("weigh__", count, graph.sum(scalarTerms)));
    }
    List<Node> fixedTerms = terms.stream().filter(Node::varies).filter(isFixed).toList();
    List<Guard> fixedGuards = guards.stream().filter(guard -> isFixed.test(guard.node())).toList();
    if (!fixedTerms.isEmpty() || !fixedGuards.isEmpty()) {
      String total =
          sheet.once(
              Type.REAL,
              first -> {
                TapeEmitter once = new TapeEmitter(graph, first, true);
                return once.value(once.sum(shape, fixedTerms, fixedGuards, null));
              });
      totals.add(graph.given(new Value(total), Node.Change.NEVER));
    }
    List<Node> otherTerms = terms.stream().filter(Node::varies).filter(isFixed.negate()).toList();
    List<Guard> otherGuards = guards.stream().filter(guard -> !isFixed.test(guard.node())).toList();
    if (!otherTerms.isEmpty() || !otherGuards.isEmpty()) {
      totals.add(accumulate(new Loop(shape, otherGuards), graph.sum(otherTerms), weight));
    }
    return graph.sum(totals);
  }

  private Node accumulate(Loop loop, Node term, @Nullable Node weight) {
    String total = sheet.let("d", "0");
    loop.body.line(total + " += " + loop.value(term));
    Map<Node, Node> byLeaf = graph.differentiate(term, graph.one, true);
    List<Node> operands = new ArrayList<>();
    List<Node> partials = new ArrayList<>();
    boolean taped = weight == null && byLeaf.keySet().stream().anyMatch(Node::varies);
    String slot = taped ? sheet.let("i", "slots(1)") : Value.CONSTANT;
    if (taped) {
      operands.add(graph.given(new Value(total, slot), Node.Change.OFTEN));
      partials.add(graph.one);
    }
    byLeaf.forEach(
        (leaf, partial) -> {
          if (!leaf.varies()) {
            String accumulator = sheet.let("d", "0");
            loop.body.line(accumulator + " += " + loop.value(partial));
            operands.add(leaf);
            partials.add(graph.given(new Value(accumulator), Node.Change.OFTEN));
          } else if (weight == null) {
            loop.body.line(
                "edge(" + slot + ", " + loop.slot(leaf) + ", " + loop.value(partial) + ")");
          } else {
            loop.body.line(
                "seed("
                    + loop.slot(leaf)
                    + ", "
                    + loop.value(graph.apply("*", weight, partial))
                    + ")");
          }
        });
    loop.close();
    return new Node(
        new Node.Total(total, partials), operands, !operands.isEmpty(), Node.Change.OFTEN, null);
  }

  /** One pass over the elements. The scalars that it uses are written before it. */
  private final class Loop {
    final String index = sheet.name("i");
    final Sheet body = sheet.fresh();
    private final String size;
    private final Map<Node, String> elements = new HashMap<>();
    private final Map<Node, String> offsets = new HashMap<>();

    Loop(String shape, List<Guard> guards) {
      size = sheet.let("i", shape + ".size");
      guards.forEach(guard -> check(guard, value(guard.node()), body));
    }

    String value(Node node) {
      if (!node.varies()) {
        return TapeEmitter.this.value(node);
      }
      String text = elements.get(node);
      if (text == null) {
        text = body.let("d", work(node));
        elements.put(node, text);
      }
      return text;
    }

    private String work(Node node) {
      if (node.source instanceof Node.Element element) {
        return element.tensor() + ".values[" + offset(node) + "]";
      }
      if (!runsOnce && node.isCostly() && node.change == Node.Change.NEVER) {
        String kept =
            sheet.once(
                Type.VECTOR,
                first ->
                    new TapeEmitter(graph, first, true).map(node, List.of(), Tensor.SCALAR, false));
        return kept + ".values[" + index + "]";
      }
      List<String> operands = new ArrayList<>();
      for (Node operand : node.operands) {
        operands.add(value(operand));
      }
      return java(node, operands);
    }

    String slot(Node leaf) {
      return ((Node.Element) leaf.source).tensor() + ".ids[" + offset(leaf) + "]";
    }

    private String offset(Node leaf) {
      Node.Element element = (Node.Element) leaf.source;
      return element.indices() == null
          ? index
          : offsets.computeIfAbsent(leaf, key -> body.let("i", element.picked(index)));
    }

    void close() {
      sheet.tight("for (" + index + " = 0; " + index + " < " + size + "; " + index + "++)", body);
    }
  }
}
