package io.puck.stan.syntax;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A word that starts a declaration. */
public enum TypeName {
  INT(Type.Kind.INT, 0, 0),
  REAL(Type.Kind.REAL, 0, 0),
  VECTOR(Type.Kind.VECTOR, 1, 1),
  ROW_VECTOR(Type.Kind.ROW_VECTOR, 1, 1),
  MATRIX(Type.Kind.MATRIX, 2, 2),
  SIMPLEX(Type.Kind.VECTOR, 1, 1),
  UNIT_VECTOR(Type.Kind.VECTOR, 1, 1),
  SUM_TO_ZERO_VECTOR(Type.Kind.VECTOR, 1, 1),
  ORDERED(Type.Kind.VECTOR, 1, 1),
  POSITIVE_ORDERED(Type.Kind.VECTOR, 1, 1),
  CHOLESKY_FACTOR_CORR(Type.Kind.MATRIX, 1, 1),
  CHOLESKY_FACTOR_COV(Type.Kind.MATRIX, 1, 2),
  CORR_MATRIX(Type.Kind.MATRIX, 1, 1),
  COV_MATRIX(Type.Kind.MATRIX, 1, 1),
  COLUMN_STOCHASTIC_MATRIX(Type.Kind.MATRIX, 2, 2),
  ROW_STOCHASTIC_MATRIX(Type.Kind.MATRIX, 2, 2),
  SUM_TO_ZERO_MATRIX(Type.Kind.MATRIX, 2, 2);

  private static final Map<String, TypeName> BY_WORD =
      Arrays.stream(values()).collect(Collectors.toMap(TypeName::toString, name -> name));

  public final Type.Kind kind;
  final int fewestSizes;
  final int mostSizes;

  TypeName(Type.Kind kind, int fewestSizes, int mostSizes) {
    this.kind = kind;
    this.fewestSizes = fewestSizes;
    this.mostSizes = mostSizes;
  }

  static Optional<TypeName> named(String word) {
    return Optional.ofNullable(BY_WORD.get(word));
  }

  /** Whether the name carries no constraint, and so can take bounds. */
  public boolean isPlain() {
    return name().equals(kind.name());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
