package io.puck.stan.generate;

/** How a value depends on the parameters. */
enum Level {
  /** Data, as Stan counts it: {@code ~} drops terms in such values alone. */
  DATA,
  /** It has no gradient, but Stan would give it a parameter's type, since a branch may set it. */
  PASSIVE,
  ACTIVE;

  Level or(Level other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
