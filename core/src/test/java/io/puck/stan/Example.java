package io.puck.stan;

import io.puck.stan.library.Domain;
import io.puck.stan.library.Entry;
import io.puck.stan.library.Signature;
import io.puck.stan.syntax.Type;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A valid argument for one slot of a function, chosen by its name and its domain. */
record Example(Type type, String declaration, String literal) {
  private static final Map<String, Example> STRUCTURED =
      Map.of(
          "matrix Sigma",
              new Example(
                  Type.MATRIX, "cov_matrix[3]", "[[2, 0.5, 0], [0.5, 1, 0.2], [0, 0.2, 3]]"),
          "matrix Omega",
              new Example(
                  Type.MATRIX, "corr_matrix[3]", "[[1, 0.5, 0], [0.5, 1, 0.2], [0, 0.2, 1]]"),
          "matrix L",
              new Example(
                  Type.MATRIX, "cholesky_factor_cov[3]", "[[2, 0, 0], [0.5, 1, 0], [0, 0.2, 3]]"),
          "matrix L_corr",
              new Example(
                  Type.MATRIX,
                  "cholesky_factor_corr[3]",
                  "[[1, 0, 0], [0.6, 0.8, 0], [0, 0.8, 0.6]]"),
          "matrix Gamma",
              new Example(
                  Type.MATRIX,
                  "row_stochastic_matrix[3, 3]",
                  "[[0.5, 0.5, 0], [0.1, 0.2, 0.7], [0.3, 0.3, 0.4]]"),
          "vector theta", new Example(Type.VECTOR, "simplex[3]", "[0.2, 0.3, 0.5]'"),
          "vector c", new Example(Type.VECTOR, "ordered[3]", "[-1, 0.3, 2]'"));

  private static final Map<String, Integer> INTS =
      Map.of("N", 5, "a", 4, "b", 4, "low", 0, "high", 4, "i", 1, "j", 1, "K", 3, "less", 1);

  static Example of(Entry entry, Signature.Slot slot, Type type) {
    String name = slot.name();
    boolean isProbability =
        entry.signature().checks().stream()
            .anyMatch(
                check -> check.formula().equals(name) && check.domain() == Domain.PROBABILITY);
    if (type.holdsInts()) {
      return new Example(type, "", ints(entry.name(), name, type, isProbability));
    }
    Example structured = STRUCTURED.get(type.kind() + " " + name);
    if (name.equals("theta") && type.kind() == Type.Kind.ROW_VECTOR) {
      return new Example(type, "", repeat(type.arrays(), () -> "[0.2, 0.3, 0.5]"));
    }
    if (structured != null) {
      return new Example(
          type, arrays(type) + structured.declaration, repeat(type.arrays(), structured::literal));
    }
    double low =
        switch (name) {
          case "p", "less", "low" -> 0.1;
          case "negative" -> -2;
          case "large", "high", "nu" -> 4;
          default ->
              isProbability || (entry.name().startsWith("beta_") && name.equals("y")) ? 0.2 : 1.2;
        };
    SplittableRandom random = new SplittableRandom(name.hashCode());
    Supplier<String> number = () -> Double.toString(low + 0.6 * random.nextDouble());
    Supplier<String> row = () -> "[" + three(number) + "]";
    Supplier<String> element =
        switch (type.kind()) {
          case ROW_VECTOR -> row;
          case VECTOR -> () -> row.get() + "'";
          case MATRIX -> () -> "[" + three(row) + "]";
          default -> number;
        };
    String sizes = List.of("", "[3]", "[3, 3]").get(type.kind().rank);
    return new Example(
        type,
        arrays(type) + type.kind() + "<lower=" + low + ", upper=" + (low + 0.6) + ">" + sizes,
        repeat(type.arrays(), element));
  }

  private static String ints(String function, String name, Type type, boolean isProbability) {
    if (function.startsWith("csr_")) {
      return name.equals("u") ? "{1, 3, 3, 4}" : name.equals("v") ? "{1, 3, 2}" : "3";
    }
    if (function.equals("to_matrix") && (name.equals("m") || name.equals("n"))) {
      return name.equals("m") ? "1" : "COUNT";
    }
    if (function.equals("bernoulli_lccdf")) {
      return repeat(type.arrays(), () -> "0");
    }
    boolean binary = isProbability || function.startsWith("bernoulli");
    AtomicInteger next = new AtomicInteger();
    return repeat(
        type.arrays(),
        () ->
            Integer.toString(
                INTS.getOrDefault(
                    name, binary ? next.getAndIncrement() % 2 : 2 + next.getAndIncrement() % 2)));
  }

  private static String arrays(Type type) {
    return type.arrays() == 0
        ? ""
        : "array[" + String.join(", ", Collections.nCopies(type.arrays(), "3")) + "] ";
  }

  private static String repeat(int arrays, Supplier<String> element) {
    return arrays == 0 ? element.get() : "{" + three(() -> repeat(arrays - 1, element)) + "}";
  }

  private static String three(Supplier<String> element) {
    return Stream.generate(element).limit(3).collect(Collectors.joining(", "));
  }

  /** Arguments for the first alternative of each slot, then for the second, and so on. */
  static List<List<Example>> calls(Entry entry) {
    List<Signature.Slot> slots = entry.signature().slots();
    List<List<Example>> calls = new ArrayList<>();
    for (int round = 0; round < 4; round++) {
      Map<String, Type> letters =
          Map.of(
              "T", List.of(Type.REAL, Type.VECTOR, Type.MATRIX, Type.REAL.array()).get(round),
              "E", List.of(Type.REAL, Type.ROW_VECTOR, Type.REAL, Type.MATRIX.array()).get(round),
              "V", round % 2 == 0 ? Type.VECTOR : Type.ROW_VECTOR,
              "M", List.of(Type.MATRIX, Type.VECTOR, Type.ROW_VECTOR).get(round % 3));
      List<Example> call = new ArrayList<>();
      for (Signature.Slot slot : slots) {
        call.add(
            of(
                entry,
                slot,
                Signature.resolve(
                    slot.alternatives().get(round % slot.alternatives().size()), letters)));
      }
      if (!calls.contains(call)) {
        calls.add(call);
      }
    }
    return calls;
  }

  /** The call in Stan. */
  static String call(String name, List<String> arguments) {
    if (Character.isLetter(name.charAt(0))) {
      String list = String.join(", ", arguments);
      boolean barred = name.matches(".*_(lpdf|lpmf|cdf|lcdf|lccdf)") && arguments.size() > 1;
      String text =
          barred
              ? arguments.get(0) + " | " + String.join(", ", arguments.subList(1, arguments.size()))
              : list;
      return name
          + "("
          + text.replace(
              "COUNT", arguments.isEmpty() ? "" : "num_elements(" + arguments.get(0) + ")")
          + ")";
    }
    String first = "(" + arguments.get(0) + ")";
    return arguments.size() == 2
        ? first + name + "(" + arguments.get(1) + ")"
        : name.equals("'") ? first + name : name + first;
  }
}
