package io.puck.stan.syntax;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The type of a value, without sizes or constraints.
 *
 * @param elements of a tuple
 */
public record Type(Kind kind, int arrays, List<Type> elements) implements Serializable {
  public static final Type VOID = new Type(Kind.VOID, 0);
  public static final Type INT = new Type(Kind.INT, 0);
  public static final Type REAL = new Type(Kind.REAL, 0);
  public static final Type VECTOR = new Type(Kind.VECTOR, 0);
  public static final Type ROW_VECTOR = new Type(Kind.ROW_VECTOR, 0);
  public static final Type MATRIX = new Type(Kind.MATRIX, 0);
  public static final Type COMPLEX = new Type(Kind.COMPLEX, 0);

  /** What is left of a type without its arrays. */
  public enum Kind {
    VOID(0),
    INT(0),
    REAL(0),
    VECTOR(1),
    ROW_VECTOR(1),
    MATRIX(2),
    COMPLEX(0),
    COMPLEX_VECTOR(1),
    COMPLEX_ROW_VECTOR(1),
    COMPLEX_MATRIX(2),
    TUPLE(0);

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

  public Type(Kind kind, int arrays) {
    this(kind, arrays, List.of());
  }

  public static Type tuple(List<Type> elements) {
    return new Type(Kind.TUPLE, 0, List.copyOf(elements));
  }

  /** The number of indices that pick out a scalar or a tuple. */
  public int rank() {
    return arrays + kind.rank;
  }

  /** Whether it is one int or real. */
  public boolean isScalar() {
    return equals(INT) || equals(REAL);
  }

  public boolean holdsInts() {
    return kind == Kind.INT;
  }

  public boolean isComplex() {
    return real().kind != kind;
  }

  public boolean isTuple() {
    return kind == Kind.TUPLE;
  }

  /** Whether its values are held as several {@link #leaves}. */
  public boolean isComposite() {
    return isTuple() || isComplex();
  }

  public Type array() {
    return withArrays(arrays + 1);
  }

  public Type withArrays(int count) {
    return new Type(kind, count, elements);
  }

  /** The same shape, with reals for ints. */
  public Type promoted() {
    return holdsInts() ? new Type(Kind.REAL, arrays) : this;
  }

  /** The same shape, with complex numbers for ints or reals. */
  public Type complex() {
    return switch (kind) {
      case INT, REAL -> new Type(Kind.COMPLEX, arrays);
      case VECTOR -> new Type(Kind.COMPLEX_VECTOR, arrays);
      case ROW_VECTOR -> new Type(Kind.COMPLEX_ROW_VECTOR, arrays);
      case MATRIX -> new Type(Kind.COMPLEX_MATRIX, arrays);
      default -> this;
    };
  }

  /** The same shape, with reals for complex numbers. */
  public Type real() {
    return switch (kind) {
      case COMPLEX -> new Type(Kind.REAL, arrays);
      case COMPLEX_VECTOR -> new Type(Kind.VECTOR, arrays);
      case COMPLEX_ROW_VECTOR -> new Type(Kind.ROW_VECTOR, arrays);
      case COMPLEX_MATRIX -> new Type(Kind.MATRIX, arrays);
      default -> this;
    };
  }

  /** The real and imaginary parts, or a tuple's elements, each within this type's arrays. */
  public List<Type> components() {
    return isComplex()
        ? List.of(real(), real())
        : elements.stream().map(each -> each.withArrays(each.arrays + arrays)).toList();
  }

  /** The components of its components, down to those that have none. */
  public List<Type> leaves() {
    return isComposite()
        ? components().stream().flatMap(each -> each.leaves().stream()).toList()
        : List.of(this);
  }

  /** Whether a value of the other type can stand for one of this. */
  public boolean accepts(Type other) {
    return join(other).filter(this::equals).isPresent();
  }

  /** The steps from int to real to complex that make an accepted type into this one. */
  public int promotionsOf(Type other) {
    return isTuple()
        ? IntStream.range(0, elements.size())
            .map(i -> elements.get(i).promotionsOf(other.elements.get(i)))
            .sum()
        : height() - other.height();
  }

  private int height() {
    return holdsInts() ? 0 : isComplex() ? 2 : 1;
  }

  /** The least type that accepts both. */
  public Optional<Type> join(Type other) {
    if (!isTuple() || !other.isTuple()) {
      return Optional.of(height() < other.height() ? other : this)
          .filter(type -> complex().equals(other.complex()));
    }
    if (arrays != other.arrays || elements.size() != other.elements.size()) {
      return Optional.empty();
    }
    List<Type> joined =
        IntStream.range(0, elements.size())
            .boxed()
            .flatMap(i -> elements.get(i).join(other.elements.get(i)).stream())
            .toList();
    return Optional.of(new Type(kind, arrays, joined))
        .filter(type -> joined.size() == elements.size());
  }

  @Override
  public String toString() {
    return (arrays == 0 ? "" : "array[" + ",".repeat(arrays - 1) + "] ")
        + kind
        + (isTuple()
            ? elements.stream().map(Type::toString).collect(Collectors.joining(", ", "(", ")"))
            : "");
  }
}
