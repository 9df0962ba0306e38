package io.puck.sampler.planning;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;

/**
 * What a run may still do about failed checks, and what it has done.
 *
 * @param open whether the user has left the method to Puck
 * @param firstCost the passes of the first attempt; 0 while this is the first
 * @param thinning how many times longer than asked the chains now are, and how much more thinned
 */
public record Allowance(boolean open, double firstCost, int thinning) {
  public static final Allowance NONE = new Allowance(false, 0, 1);
  static final Allowance FULL = new Allowance(true, 0, 1);

  /** The retries together may cost this many first attempts. */
  private static final int RETRY_COST = 10;

  /** For a run that keeps its method from here on. */
  public Allowance closed() {
    return new Allowance(false, firstCost, thinning);
  }

  /** After attempts that took these passes in all. */
  Allowance after(double spent) {
    return new Allowance(open, firstCost == 0 ? spent : firstCost, thinning);
  }

  double left(double spent) {
    return (1 + RETRY_COST) * after(spent).firstCost - spent;
  }

  void write(ByteWriter out) {
    out.flag(open).real(firstCost).integer(thinning);
  }

  static Allowance read(ByteReader in) {
    return in.version() < 2 ? NONE : new Allowance(in.flag(), in.real(), in.integer());
  }
}
