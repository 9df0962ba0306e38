package io.puck.stan.syntax;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** The type of a value, without sizes or constraints. */
public record Type(Kind kind, int arrays) implements Serializable {
  public static final Type VOID = new Type(Kind.VOID, 0);
  public static final Type INT = new Type(Kind.INT, 0);
  public static final Type REAL = new Type(Kind.REAL, 0);
  public static final Type VECTOR = new Type(Kind.VECTOR, 0);
  public static final Type ROW_VECTOR = new Type(Kind.ROW_VECTOR, 0);
  public static final Type MATRIX = new Type(Kind.MATRIX, 0);

  /** What is left of a type without its arrays. */
  public enum Kind {
    VOID(0),
    INT(0),
    REAL(0),
    VECTOR(1),
    ROW_VECTOR(1),
    MATRIX(2);

    private static final Map<String, Kind> BY_WORD =
        Arrays.stream(values()).collect(Collectors.toMap(Kind::toString, kind -> kind));

    public final int rank;

    Kind(int rank) {
      this.rank = rank;
    }

    public static Optional<Kind> named(String word) {
      return Optional.ofNullable(BY_WORD.get(word));
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The number of indices that pick out a scalar. */
  public int rank() {
    return arrays + kind.rank;
  }

  public boolean isScalar() {
    return equals(INT) || equals(REAL);
  }

  public boolean holdsInts() {
    return kind == Kind.INT;
  }

  public Type array() {
    return new Type(kind, arrays + 1);
  }

  /** The same shape, with reals for ints. */
  public Type promoted() {
    return holdsInts() ? new Type(Kind.REAL, arrays) : this;
  }

  /** Whether a value of the other type can stand for one of this. */
  public boolean accepts(Type other) {
    return equals(other) || equals(other.promoted());
  }

  /** The least type that accepts both. */
  public Optional<Type> join(Type other) {
    return accepts(other)
        ? Optional.of(this)
        : other.accepts(this) ? Optional.of(other) : Optional.empty();
  }

  @Override
  public String toString() {
    return (arrays == 0 ? "" : "array[" + ",".repeat(arrays - 1) + "] ") + kind;
  }
}
