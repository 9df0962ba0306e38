package io.puck.stan.generate;

import static java.util.Objects.requireNonNull;

import io.puck.stan.library.Body;
import io.puck.stan.library.Entry;
import io.puck.stan.library.Library;
import io.puck.stan.syntax.Expr;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Builds nodes, with equal ones shared, and differentiates them. */
final class Graph {
  private final Map<List<Object>, Node> nodes = new HashMap<>();
  final Node one = literal(1);

  /** While a draw for each element is built, the shape of those elements. */
  private @Nullable String drawShape;

  Node literal(double value) {
    return given(
        new Value(value < 0 ? "(" + value + ")" : Double.toString(value)), Node.Change.NEVER);
  }

  Node given(Value value, Node.Change change) {
    return nodes.computeIfAbsent(
        List.of(value),
        key -> new Node(new Node.Given(value), List.of(), value.hasSlot(), change, null));
  }

  Node element(String tensor, @Nullable String indices, boolean active, Node.Change change) {
    Node.Element source = new Node.Element(tensor, indices);
    return nodes.computeIfAbsent(
        List.of(source),
        key -> new Node(source, List.of(), active, change, indices == null ? tensor : indices));
  }

  Node apply(String name, Node... operands) {
    return apply(Library.scalar(name, operands.length), List.of(operands));
  }

  /** A function that draws afresh for each element. */
  Node draw(Entry entry, List<Node> operands) {
    drawShape = shape(operands);
    Node node = apply(entry, operands);
    drawShape = null;
    return node;
  }

  Node apply(Entry entry, List<Node> operands) {
    if (entry.body() instanceof Body.Formula formula) {
      return formula(Library.expression(formula.text()), names(entry, operands));
    }
    if (entry.name().equals("*") && operands.contains(one)) {
      return operands.get(1 - operands.indexOf(one));
    }
    if (entry.name().equals("pow") && operands.get(1) == literal(2)) {
      return apply("square", operands.get(0));
    }
    Node.Applied source = new Node.Applied(entry);
    if (!entry.pure()) {
      return new Node(source, operands, false, Node.Change.OFTEN, drawShape);
    }
    boolean active =
        IntStream.range(0, operands.size())
            .anyMatch(i -> operands.get(i).active && partial(entry, i).isPresent());
    Node.Change change =
        operands.stream()
            .map(operand -> operand.change)
            .max(Comparator.naturalOrder())
            .orElse(Node.Change.NEVER);
    return nodes.computeIfAbsent(
        List.of(entry.body(), operands),
        key -> new Node(source, operands, active, change, shape(operands)));
  }

  static @Nullable String shape(List<Node> nodes) {
    return nodes.stream().filter(Node::varies).findFirst().map(node -> node.shape).orElse(null);
  }

  static Map<String, Node> names(Entry entry, List<Node> operands) {
    Map<String, Node> names = new HashMap<>();
    IntStream.range(0, operands.size())
        .forEach(i -> names.put(entry.signature().names().get(i), operands.get(i)));
    return names;
  }

  Node formula(Expr text, Map<String, Node> names) {
    if (text instanceof Expr.Int number) {
      return literal(number.value());
    }
    if (text instanceof Expr.Real number) {
      return literal(number.value());
    }
    if (text instanceof Expr.Name name) {
      return requireNonNull(names.get(name.name()), name.name());
    }
    if (text instanceof Expr.Conditional pick) {
      return apply(
          "pick__",
          formula(pick.test(), names),
          formula(pick.yes(), names),
          formula(pick.no(), names));
    }
    Expr.Call call = (Expr.Call) text;
    return apply(
        call.name(),
        call.arguments().stream().map(argument -> formula(argument, names)).toArray(Node[]::new));
  }

  Node sum(List<Node> terms) {
    return terms.stream().reduce((a, b) -> apply("+", a, b)).orElseGet(() -> literal(0));
  }

  /**
   * The derivative of {@code weight * root} by each active leaf. With {@code inLoop}, the scalars
   * that the elements use count as leaves.
   */
  Map<Node, Node> differentiate(Node root, Node weight, boolean inLoop) {
    Predicate<Node> isLeaf = node -> node.operands.isEmpty() || (inLoop && !node.varies());
    List<Node> order = new ArrayList<>();
    sort(root, isLeaf, new HashSet<>(), order);
    Collections.reverse(order);
    Map<Node, Node> adjoints = new HashMap<>(Map.of(root, weight));
    Map<Node, Node> leaves = new LinkedHashMap<>();
    for (Node node : order) {
      Node adjoint = adjoints.get(node);
      if (adjoint != null && isLeaf.test(node)) {
        leaves.put(node, adjoint);
      } else if (adjoint != null) {
        for (int i = 0; i < node.operands.size(); i++) {
          Node operand = node.operands.get(i);
          if (operand.active) {
            pullBack(adjoint, node, i)
                .ifPresent(part -> adjoints.merge(operand, part, (a, b) -> apply("+", a, b)));
          }
        }
      }
    }
    return leaves;
  }

  private static void sort(Node node, Predicate<Node> isLeaf, Set<Node> seen, List<Node> order) {
    if (node.active && seen.add(node)) {
      for (Node operand : isLeaf.test(node) ? List.<Node>of() : node.operands) {
        sort(operand, isLeaf, seen, order);
      }
      order.add(node);
    }
  }

  /** An adjoint times the partial of a node by one operand. */
  private Optional<Node> pullBack(Node adjoint, Node node, int operand) {
    if (node.source instanceof Node.Total total) {
      return Optional.of(apply("*", adjoint, total.partials().get(operand)));
    }
    return pullBack(adjoint, ((Node.Applied) node.source).entry(), node.operands, node, operand);
  }

  private Optional<Node> pullBack(
      Node adjoint, Entry entry, List<Node> operands, Node value, int operand) {
    Map<String, Node> names = names(entry, operands);
    names.put("f", value);
    return partial(entry, operand).map(text -> times(adjoint, Library.expression(text), names));
  }

  /** The partial of a primitive, which must have one by this operand. */
  Node slope(Entry entry, List<Node> operands, Node value, int operand) {
    return pullBack(one, entry, operands, value, operand).orElseThrow();
  }

  /** The factors are taken in turn, since -f * f can overflow where the whole product does not. */
  private Node times(Node adjoint, Expr partial, Map<String, Node> names) {
    if (partial instanceof Expr.Call call && call.name().equals("*")) {
      return times(times(adjoint, call.arguments().get(0), names), call.arguments().get(1), names);
    }
    return apply("*", adjoint, formula(partial, names));
  }

  static Optional<String> partial(Entry entry, int operand) {
    return entry.body() instanceof Body.Primitive primitive && !primitive.partials().isEmpty()
        ? Optional.of(primitive.partials().get(operand)).filter(text -> !text.equals("0"))
        : Optional.empty();
  }
}
