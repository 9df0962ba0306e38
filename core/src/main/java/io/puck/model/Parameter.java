package io.puck.model;

import java.util.OptionalDouble;

/** A named scalar or vector, with the set of values that it may take. Immutable. */
public final class Parameter {
  /** How the elements of a parameter constrain each other. */
  public enum Kind {
    /** One number within the bounds. */
    SCALAR,
    /** Numbers that are each within the bounds. */
    VECTOR,
    /** Increasing numbers. */
    ORDERED,
    /** Positive numbers that sum to one. */
    SIMPLEX
  }

  private final String name;
  private final Kind kind;
  private final int size;
  private final double lower;
  private final double upper;
  private final OptionalDouble start;

  private Parameter(String name, Kind kind, int size, double lower, double upper) {
    this(name, kind, size, lower, upper, OptionalDouble.empty());
  }

  private Parameter(
      String name, Kind kind, int size, double lower, double upper, OptionalDouble start) {
    if (name.isBlank()) {
      throw new BadInputException("A parameter needs a name.");
    }
    if (size < 1) {
      throw new BadInputException(
          "Parameter '" + name + "' has size " + size + "; the least is 1.");
    }
    if (!(lower < upper)) {
      throw new BadInputException(
          "Parameter '"
              + name
              + "' has lower bound "
              + lower
              + ", which is not below "
              + upper
              + ".");
    }
    this.name = name;
    this.kind = kind;
    this.size = size;
    this.lower = lower;
    this.upper = upper;
    this.start = start;
  }

  /** Any real number. */
  public static Parameter real(String name) {
    return bounded(name, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** A number above zero. */
  public static Parameter positive(String name) {
    return bounded(name, 0, Double.POSITIVE_INFINITY);
  }

  /** A number between two bounds, either of which may be infinite. */
  public static Parameter bounded(String name, double lower, double upper) {
    return new Parameter(name, Kind.SCALAR, 1, lower, upper);
  }

  /**
   * A number that trajectories hold still, and that {@link Model#update} changes between them. It
   * may be discrete.
   */
  public static Parameter updated(String name, double start) {
    if (!Double.isFinite(start)) {
      throw new BadInputException("Parameter '" + name + "' must start at a finite value.");
    }
    return new Parameter(
        name,
        Kind.SCALAR,
        1,
        Double.NEGATIVE_INFINITY,
        Double.POSITIVE_INFINITY,
        OptionalDouble.of(start));
  }

  /** An increasing vector. */
  public static Parameter ordered(String name, int size) {
    return new Parameter(
        name, Kind.ORDERED, size, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** A vector of positive numbers that sum to one. */
  public static Parameter simplex(String name, int size) {
    return new Parameter(name, Kind.SIMPLEX, size, 0, 1);
  }

  /** A vector of this scalar, saved as {@code name[1]} to {@code name[length]}. */
  public Parameter vector(int length) {
    if (kind != Kind.SCALAR) {
      throw new BadInputException("Parameter '" + name + "' is a vector already.");
    }
    return new Parameter(name, Kind.VECTOR, length, lower, upper, start);
  }

  public String name() {
    return name;
  }

  public Kind kind() {
    return kind;
  }

  public int size() {
    return size;
  }

  public double lower() {
    return lower;
  }

  public double upper() {
    return upper;
  }

  /** The first value of an {@link #updated} parameter; empty for any other. */
  public OptionalDouble start() {
    return start;
  }
}
