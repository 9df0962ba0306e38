package io.puck.stan.trace;

/** A function of the library, which is called for each row in turn. */
final class External extends Column {
  private static final long serialVersionUID = 1;

  private final int function;
  private final int[] inputs;

  /** The positions of the inputs that are not constant. */
  private final int[] varying;

  External(int function, int[] inputs, int[] varying, boolean sloped) {
    super(sloped);
    this.function = function;
    this.inputs = inputs;
    this.varying = varying;
  }

  @Override
  double work() {
    return 20;
  }

  @Override
  Run start(Block block, int position) {
    double[] adjoint = block.adjoints[position];
    double[] arguments = new double[Externals.MOST_OPERANDS];
    return new Run() {
      @Override
      public void forward() {
        double[] value = block.values[position];
        for (int i = 0; i < block.length; i++) {
          load(i);
          value[i] = block.externals.value(function, arguments);
        }
      }

      @Override
      public void reverse() {
        double[] value = block.values[position];
        for (int i = 0; i < block.length; i++) {
          if (adjoint[i] != 0) {
            load(i);
            for (int k : varying) {
              block.adjoints[inputs[k]][i] +=
                  adjoint[i] * block.externals.slope(function, k, arguments, value[i]);
            }
          }
        }
      }

      private void load(int row) {
        for (int k = 0; k < inputs.length; k++) {
          arguments[k] = block.values[inputs[k]][row];
        }
      }
    };
  }
}
