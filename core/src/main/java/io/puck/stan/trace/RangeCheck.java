package io.puck.stan.trace;

/** A check that each row of a column is within a range. */
final class RangeCheck extends Column {
  private static final long serialVersionUID = 1;

  private final int input;
  private final double low;
  private final double high;

  RangeCheck(int input, Range range) {
    super(false);
    this.input = input;
    this.low = range.low();
    this.high = range.high();
  }

  @Override
  double work() {
    return 0.3;
  }

  @Override
  Run start(Block block, int position) {
    return new Run() {
      @Override
      public void forward() {
        block.failed |= !block.kernel.areWithin(block.values[input], low, high, block.length);
      }

      @Override
      public void reverse() {
        throw new IllegalStateException("A guard has no slope");
      }
    };
  }
}
