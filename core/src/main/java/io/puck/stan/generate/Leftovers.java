package io.puck.stan.generate;

import io.puck.stan.library.Body;
import io.puck.stan.library.Entry;
import io.puck.stan.trace.Externals;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Numbers the functions and calls that a replay leaves to the program, and writes their methods.
 */
final class Leftovers {
  private final Generator generator;
  private final Map<Body, Integer> functions = new HashMap<>();
  private final Map<String, Integer> routines = new LinkedHashMap<>();
  private final StringBuilder values = new StringBuilder();
  private final StringBuilder slopes = new StringBuilder();

  Leftovers(Generator generator) {
    this.generator = generator;
  }

  int function(Entry entry) {
    return functions.computeIfAbsent(entry.body(), body -> write(entry, functions.size()));
  }

  private int write(Entry entry, int number) {
    values.append(branch(number, unit("value$" + number, entry, -1)));
    for (int k = 0; k < entry.signature().slots().size(); k++) {
      if (Graph.partial(entry, k).isPresent()) {
        slopes.append(
            branch(
                number * Externals.MOST_OPERANDS + k,
                unit("partial$" + number + "_" + k, entry, k)));
      }
    }
    return number;
  }

  /** Java that calls a new method for the value, or for the partial by an operand. */
  private String unit(String name, Entry entry, int operand) {
    Unit unit = generator.newUnit(name);
    Graph graph = new Graph();
    List<Node> operands =
        IntStream.range(0, entry.signature().slots().size())
            .mapToObj(k -> graph.given(new Value("operands[" + k + "]"), Node.Change.OFTEN))
            .toList();
    Node node =
        operand < 0
            ? graph.apply(entry, operands)
            : graph.slope(
                entry,
                operands,
                graph.given(new Value("functionValue"), Node.Change.OFTEN),
                operand);
    unit.result = unit.body.let("d", new TapeEmitter(graph, unit.body, true).value(node));
    return name + "()";
  }

  /** The number of some Java that makes a call, with its arguments in an array {@code a}. */
  int routine(String java) {
    return routines.computeIfAbsent(java, key -> routines.size());
  }

  String methods() {
    StringBuilder calls = new StringBuilder();
    routines.forEach((java, number) -> calls.append(branch(number, java)));
    return method("double value(int function)", "function", values, "0")
        + method(
            "double slope(int function, int operand)",
            "function * " + Externals.MOST_OPERANDS + " + operand",
            slopes,
            "0")
        + method("Tensor call(int routine, Tensor[] a)", "routine", calls, "null");
  }

  private static String branch(int key, String java) {
    return "case " + key + ": return " + java + ";\n";
  }

  private static String method(String header, String key, StringBuilder cases, String otherwise) {
    return "public "
        + header
        + " {\nswitch ("
        + key
        + ") {\n"
        + cases
        + "default: return "
        + otherwise
        + ";\n}\n}\n";
  }
}
