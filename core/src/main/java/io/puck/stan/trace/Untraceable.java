package io.puck.stan.trace;

/** Says that one evaluation of a program cannot stand for the others, or is too long to keep. */
public final class Untraceable extends RuntimeException {
  private static final long serialVersionUID = 1;

  public Untraceable(String reason) {
    super(reason, null, false, false);
  }
}
