package io.puck.stan.library;

import static java.util.Objects.requireNonNull;

import io.puck.stan.syntax.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a function takes and gives, as in {@code real f(reals y:finite, V|matrix x) where y -
 * 1:positive}.
 *
 * <p>A type is one of Stan's, with {@code []} for each array dimension; several joined by bars; one
 * of the {@link #GROUPS}; or a letter that stands for the same type wherever it appears. T is any
 * type, V a vector or row vector, and M those or a matrix. E is a scalar, or any one container that
 * the function maps over. A result of {@code reals} or {@code ints} is an array if any argument is
 * not a scalar.
 *
 * <p>Z is to complex numbers what E is to reals, and R is its shape in reals. A is a vector in any
 * arrays, and B a matrix in the same arrays. The elements of a tuple are joined by {@code &}.
 */
public record Signature(String result, List<Slot> slots, List<Check> checks) {
  public static final Map<String, String> GROUPS =
      Map.of(
          "reals", "real|vector|row_vector|real[]",
          "ints", "int|int[]",
          "list", "vector|row_vector|real[]",
          "vectors", "vector|row_vector|vector[]|row_vector[]");

  /** An argument. */
  public record Slot(String type, String name) {
    public List<String> alternatives() {
      return Arrays.stream(type.split("\\|"))
          .flatMap(each -> Arrays.stream(GROUPS.getOrDefault(each, each).split("\\|")))
          .toList();
    }
  }

  /** A formula of the arguments, and where its values must lie. */
  public record Check(String formula, Domain domain) {
    static Check parse(String text) {
      int colon = text.lastIndexOf(':');
      return new Check(
          text.substring(0, colon),
          Domain.valueOf(text.substring(colon + 1).toUpperCase(Locale.ROOT)));
    }
  }

  /** The types that a call's arguments become, and how many of them are promoted. */
  public record Match(List<Type> arguments, Type result, int promotions) {
    /** A match against fixed types. */
    public static Optional<Match> of(List<Type> wanted, Type result, List<Type> given) {
      if (wanted.size() != given.size()
          || !IntStream.range(0, given.size()).allMatch(i -> wanted.get(i).accepts(given.get(i)))) {
        return Optional.empty();
      }
      return Optional.of(
          new Match(
              wanted,
              result,
              IntStream.range(0, given.size())
                  .map(i -> wanted.get(i).promotionsOf(given.get(i)))
                  .sum()));
    }
  }

  static Signature parse(String text) {
    int close = text.indexOf(')');
    String inside = text.substring(text.indexOf('(') + 1, close);
    List<Slot> slots = new ArrayList<>();
    List<Check> checks = new ArrayList<>();
    for (String slot : inside.isEmpty() ? List.<String>of() : List.of(inside.split(", "))) {
      String[] parts = slot.split("[ :]", -1);
      slots.add(new Slot(parts[0], parts[1]));
      if (parts.length > 2) {
        checks.add(Check.parse(parts[1] + ":" + parts[2]));
      }
    }
    if (text.startsWith(" where ", close + 1)) {
      Arrays.stream(text.substring(close + " where ".length() + 1).split("; "))
          .map(Check::parse)
          .forEach(checks::add);
    }
    return new Signature(text.substring(0, text.indexOf(' ')), slots, checks);
  }

  public List<String> names() {
    return slots.stream().map(Slot::name).toList();
  }

  /** Whether any argument must be complex. */
  public boolean takesComplex() {
    return slots.stream()
        .anyMatch(slot -> slot.type().equals("Z") || slot.type().startsWith("complex"));
  }

  public Optional<Match> match(List<Type> given) {
    if (given.size() != slots.size()) {
      return Optional.empty();
    }
    Map<String, Type> letters = new HashMap<>();
    List<String> chosen = new ArrayList<>();
    for (int i = 0; i < given.size(); i++) {
      Type type = given.get(i);
      Optional<String> pattern =
          slots.get(i).alternatives().stream()
              .filter(each -> binds(each, type, letters))
              .findFirst();
      if (pattern.isEmpty()) {
        return Optional.empty();
      }
      chosen.add(pattern.get());
    }
    List<Type> wanted =
        IntStream.range(0, given.size())
            .mapToObj(
                i ->
                    chosen.get(i).equals("E")
                        ? given.get(i).promoted()
                        : chosen.get(i).equals("Z")
                            ? given.get(i).complex()
                            : resolve(chosen.get(i), letters))
            .toList();
    if (GROUPS.containsKey(result)) {
      Type scalar = result.equals("ints") ? Type.INT : Type.REAL;
      return Match.of(
          wanted, given.stream().allMatch(Type::isScalar) ? scalar : scalar.array(), given);
    }
    Type mapped = letters.getOrDefault("E", Type.REAL).promoted();
    letters.put("E", mapped);
    letters.putIfAbsent("Z", mapped.complex());
    letters.put("R", requireNonNull(letters.get("Z")).real());
    return Match.of(wanted, resolve(result, letters), given);
  }

  private static boolean binds(String pattern, Type type, Map<String, Type> letters) {
    String base = base(pattern);
    if (base.length() > 1) {
      return resolve(pattern, letters).accepts(type);
    }
    if (base.equals("Z")) {
      return !type.isTuple()
          && (type.rank() == 0
              || letters.computeIfAbsent(base, letter -> type.complex()).accepts(type));
    }
    if (type.isComposite()) {
      return false;
    }
    if (base.equals("E") && type.isScalar()) {
      return true;
    }
    if (base.equals("A") || base.equals("B")) {
      letters.put("A", Type.VECTOR.withArrays(type.arrays()));
      letters.put("B", Type.MATRIX.withArrays(type.arrays()));
      return type.equals(letters.get(base));
    }
    Type inner = new Type(type.kind(), type.arrays() - depth(pattern));
    boolean suits =
        switch (base) {
          case "V" -> inner.arrays() == 0 && inner.rank() == 1;
          case "M" -> inner.arrays() == 0 && inner.rank() > 0;
          default -> inner.arrays() >= 0;
        };
    Type before = letters.getOrDefault(base, inner);
    Optional<Type> both = before.join(inner);
    if (base.equals("E")
        && before.rank() == 1
        && inner.rank() == 1
        && before.holdsInts() != inner.holdsInts()) {
      both = Optional.of(before.holdsInts() ? inner : before);
    }
    both.filter(each -> suits).ifPresent(each -> letters.put(base, each));
    return suits && both.isPresent();
  }

  /** The type that a pattern stands for, given those of its letters. */
  public static Type resolve(String pattern, Map<String, Type> letters) {
    if (pattern.contains("&")) {
      return Type.tuple(
          Arrays.stream(pattern.split("&")).map(each -> resolve(each, letters)).toList());
    }
    Type base =
        Optional.ofNullable(letters.get(base(pattern)))
            .orElseGet(() -> new Type(Type.Kind.named(base(pattern)).orElseThrow(), 0));
    return new Type(base.kind(), base.arrays() + depth(pattern));
  }

  private static String base(String pattern) {
    return pattern.substring(0, pattern.length() - 2 * depth(pattern));
  }

  private static int depth(String pattern) {
    return (int) pattern.chars().filter(c -> c == '[').count();
  }

  /** The arguments as a user would read them. */
  @Override
  public String toString() {
    return slots.stream()
        .map(slot -> slot.type() + " " + slot.name())
        .collect(Collectors.joining(", ", "(", ")"));
  }
}
