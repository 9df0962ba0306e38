package io.puck.stan.trace;

import java.io.Serializable;

/** A value for each row of a loop. Its inputs are earlier columns, which it names by position. */
abstract class Column implements Serializable {
  private static final long serialVersionUID = 1;

  /** Whether the gradient passes through it. */
  final boolean sloped;

  Column(boolean sloped) {
    this.sloped = sloped;
  }

  /** One chain's work on the current block. */
  interface Run {
    void forward();

    /** Adds to the adjoints of its inputs. */
    void reverse();
  }

  abstract Run start(Block block, int position);

  /** For each row. */
  abstract double work();

  long bytes() {
    return 0;
  }

  /** Whether all rows have one value. Its adjoints then add up over the blocks. */
  boolean isUniform() {
    return false;
  }

  boolean hasSpare() {
    return false;
  }
}
