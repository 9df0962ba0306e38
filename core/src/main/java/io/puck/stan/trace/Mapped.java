package io.puck.stan.trace;

import io.puck.math.Kernel;

/** An elementary function of one column or two. */
final class Mapped extends Column {
  private static final long serialVersionUID = 1;

  /** The kernel's logs hold between these. Any block with another value takes the JDK's. */
  private static final double SMALLEST = 1e-300;

  private static final double NEAR_MINUS_ONE = -1 + 1e-15;
  private static final double LARGEST = 1e300;

  private final Op op;
  private final int first;
  private final int second;

  /** A function of one column has it as both. */
  Mapped(Op op, int first, int second, boolean sloped) {
    super(sloped && op != Op.SHIFT);
    this.op = op;
    this.first = first;
    this.second = second;
  }

  @Override
  double work() {
    return op.isCostly() ? 3 : 0.7;
  }

  @Override
  boolean hasSpare() {
    return op == Op.LOG1P_EXP || op == Op.INV_LOGIT || op == Op.LOG_SUM_EXP;
  }

  @Override
  Run start(Block block, int position) {
    return new Run() {
      @Override
      public void forward() {
        apply(block, position);
      }

      @Override
      public void reverse() {
        pullBack(block, position);
      }
    };
  }

  private void apply(Block block, int position) {
    Kernel kernel = block.kernel;
    double[] f = block.values[position];
    double[] spare = block.spares[position];
    double[] x = block.values[first];
    double[] y = block.values[second];
    int n = block.length;
    switch (op) {
      case PRODUCT, SQUARE -> Rows.multiply(f, x, y, n);
      case MAX, SHIFT -> Rows.max(f, x, y, n);
      case INV -> Rows.invert(f, 0, x, n);
      case SQRT -> Rows.sqrt(f, x, n);
      case ABS -> Rows.abs(f, x, n);
      case EXP -> kernel.exp(x, f, n);
      case LOG1P_EXP -> kernel.logistic(x, f, spare, n);
      case INV_LOGIT -> {
        Rows.negate(spare, x, n);
        kernel.exp(spare, spare, n);
        Rows.invert(f, 1, spare, n);
      }
      case LOG_SUM_EXP -> {
        Rows.gaps(spare, x, y, n);
        kernel.exp(spare, spare, n);
        Rows.lesserOdds(f, spare, n);
        kernel.logOfSum(1, f, f, n);
        Rows.addMax(f, x, y, n);
      }
      default -> {
        if (kernel.areWithin(x, op == Op.LOG ? SMALLEST : NEAR_MINUS_ONE, LARGEST, n)) {
          kernel.logOfSum(op == Op.LOG ? 0 : 1, x, f, n);
        } else {
          for (int i = 0; i < n; i++) {
            f[i] = op.value(x[i], 0);
          }
        }
      }
    }
  }

  private void pullBack(Block block, int position) {
    double[] adjoint = block.adjoints[position];
    double[] f = block.values[position];
    double[] x = block.values[first];
    double[] y = block.values[second];
    double[] byX = block.adjoints[first];
    int n = block.length;
    switch (op) {
      case PRODUCT -> {
        Rows.addProducts(byX, adjoint, y, n);
        Rows.addProducts(block.adjoints[second], adjoint, x, n);
      }
      case SQUARE -> Rows.addProducts(byX, 2, adjoint, x, Block.ONES, n);
      case INV -> Rows.addProducts(byX, -1, adjoint, f, f, n);
      case EXP -> Rows.addProducts(byX, adjoint, f, n);
      case LOG -> Rows.addRatios(byX, adjoint, 0, x, n);
      case LOG1P -> Rows.addRatios(byX, adjoint, 1, x, n);
      case LOG1P_EXP -> Rows.addProducts(byX, adjoint, block.spares[position], n);
      case INV_LOGIT -> {
        Rows.multiply(adjoint, adjoint, f, n);
        Rows.addProducts(byX, 1, adjoint, block.spares[position], f, n);
      }
      case LOG_SUM_EXP -> {
        Rows.divide(adjoint, 1, block.spares[position], n);
        Rows.addProducts(byX, adjoint, block.spares[position], n);
        Rows.addScaled(block.adjoints[second], 1, adjoint, n);
      }
      case ABS -> Rows.addSigned(byX, adjoint, x, n);
      case MAX -> Rows.addToLarger(byX, block.adjoints[second], adjoint, x, y, n);
      default -> Rows.addRootSlopes(byX, adjoint, f, n);
    }
  }
}
