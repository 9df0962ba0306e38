package io.puck.stan.syntax;

import java.util.Locale;

/** The blocks that hold statements, in a program's order. */
public enum Block {
  DATA,
  TRANSFORMED_DATA,
  PARAMETERS,
  TRANSFORMED_PARAMETERS,
  MODEL,
  GENERATED_QUANTITIES;

  /** Whether its values are known before sampling starts. */
  public boolean isData() {
    return this == DATA || this == TRANSFORMED_DATA;
  }

  /** Whether its variables get their values from outside the program. */
  public boolean onlyDeclares() {
    return this == DATA || this == PARAMETERS;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
