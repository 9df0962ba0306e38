package io.puck.stan.check;

import io.puck.model.BadInputException;

/** A use of something that Stan has and Puck lacks. It is a fault only if a block reaches it. */
final class LeftOut extends RuntimeException {
  private static final long serialVersionUID = 1;

  final BadInputException refusal;

  LeftOut(BadInputException refusal) {
    super(refusal.getMessage());
    this.refusal = refusal;
  }
}
