package io.puck.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.codehaus.janino.util.ClassFile;
import org.junit.jupiter.api.Test;

class KernelTest {
  private static final int ROWS = Kernel.ROWS;
  private final Kernel scalar = Kernels.scalar();
  private final Kernel vector = Kernels.fastest();
  private final RandomStream random = RandomStream.of(1, 1);

  private double[] fill(int length, DoubleUnaryOperator ofUniform) {
    return DoubleStream.generate(random::uniform).limit(length).map(ofUniform).toArray();
  }

  @Test
  void theTestsRunOnTheVectorKernelWhereTheCpuAllows() {
    assertThat(vector.isVector()).isEqualTo(Kernels.HARDWARE_FMA);
  }

  @Test
  void expAndLog1pAreAccurateAtEveryScale() {
    double[] result = new double[ROWS];
    for (int round = 0; round < 100; round++) {
      double width = round % 2 == 0 ? 708 : 2;
      double[] x = fill(ROWS, u -> width * (2 * u - 1));
      scalar.exp(x, result);
      for (int i = 0; i < ROWS; i++) {
        assertThat(result[i]).isCloseTo(StrictMath.exp(x[i]), within(2 * Math.ulp(result[i])));
      }
      x = result.clone();
      scalar.log1p(x, result);
      for (int i = 0; i < ROWS; i++) {
        assertThat(result[i]).isCloseTo(StrictMath.log1p(x[i]), within(4 * Math.ulp(result[i])));
      }
    }
  }

  @Test
  void logsOfSumsAreAccurateAndTheSameOnBothKernels() {
    for (int shift = 0; shift <= 1; shift++) {
      for (double width : new double[] {1e-9, 1, shift == 0 ? 690 : 34}) {
        DoubleUnaryOperator inverse = shift == 0 ? Math::exp : Math::expm1;
        double[] x = fill(ROWS, u -> inverse.applyAsDouble(width * (2 * u - 1)));
        double[][] results = new double[2][ROWS];
        scalar.logOfSum(shift, x, results[0], 101);
        vector.logOfSum(shift, x, results[1], 101);
        for (int i = 0; i < 101; i++) {
          double exact = shift == 0 ? StrictMath.log(x[i]) : StrictMath.log1p(x[i]);
          assertThat(results[1][i])
              .isEqualTo(results[0][i])
              .isCloseTo(exact, within(4 * Math.ulp(exact)));
        }
      }
    }
  }

  @Test
  void theLongKernelsAreTooLongToInline() throws IOException {
    try (InputStream bytes = Kernel.class.getResourceAsStream("VectorKernel.class")) {
      assertThat(new ClassFile(bytes).methodInfos)
          .filteredOn(method -> List.of("exp", "logOfSum").contains(method.getName()))
          .hasSize(2)
          .allSatisfy(
              method ->
                  assertThat(
                          Arrays.stream(method.getAttributes())
                              .filter(ClassFile.CodeAttribute.class::isInstance)
                              .map(code -> ((ClassFile.CodeAttribute) code).code.length))
                      .singleElement()
                      .matches(length -> length > 325));
    }
  }

  @Test
  void aRangeIsCheckedInEveryRowAndNoOther() {
    for (Kernel kernel : List.of(scalar, vector)) {
      for (int odd = 0; odd < 24; odd++) {
        double[] x = new double[24];
        x[odd] = odd % 3 == 0 ? Double.NaN : odd % 3 == 1 ? -1e-300 : 2;
        assertThat(kernel.areWithin(x, 0, 1, 19)).isEqualTo(odd >= 19);
      }
    }
  }

  @Test
  void extremesSaturateAndNanPropagates() {
    double[] x =
        Arrays.copyOf(new double[] {-800, 800, Double.NEGATIVE_INFINITY, Double.NaN, 0}, ROWS);
    for (Kernel kernel : List.of(scalar, vector)) {
      double[] a = new double[ROWS];
      double[] b = new double[ROWS];
      kernel.exp(x, a);
      assertThat(a).startsWith(0, Double.POSITIVE_INFINITY, 0, Double.NaN, 1);
      kernel.logistic(x, a, b);
      assertThat(a).startsWith(0, 800, 0, Double.NaN, Math.log(2));
      assertThat(b).startsWith(0, 1, 0, Double.NaN, 0.5);
    }
  }

  @Test
  void productsAreThoseOfTheMatrix() {
    double[] x = fill(3 * ROWS, u -> u);
    double[] sum = new double[ROWS];
    scalar.addProduct(x, 3, new double[] {1, 2, 3}, sum);
    assertThat(sum[7]).isCloseTo(x[7] + 2 * x[ROWS + 7] + 3 * x[2 * ROWS + 7], within(1e-14));
    double[] lanes = new double[3 * Kernel.LANES];
    scalar.addTransposedProduct(x, 3, sum, lanes);
    assertThat(Kernel.total(lanes, 1))
        .isCloseTo(Vectors.dot(Arrays.copyOfRange(x, ROWS, 2 * ROWS), sum), within(1e-11));
  }

  @Test
  void oneLogGivesTheSumOfABlockOfBernoulliTerms() {
    for (double width : new double[] {1e-9, 3, 900}) {
      double[] x = fill(ROWS, u -> width * (2 * u - 1));
      double[] y = fill(ROWS, Math::rint);
      double[][] slopes = new double[2][ROWS];
      double[] lanes = new double[2 * Kernel.LANES];
      double sum = scalar.bernoulliLogit(y, x, slopes[0], true, lanes);
      assertThat(sum)
          .isCloseTo(
              IntStream.range(0, ROWS).mapToDouble(i -> y[i] * x[i] - Special.softplus(x[i])).sum(),
              within(1e-14 * -sum))
          .isEqualTo(vector.bernoulliLogit(y, x, slopes[1], false, lanes))
          .isEqualTo(vector.bernoulliLogit(y, x, slopes[1], true, lanes));
      assertThat(slopes[0])
          .containsExactly(slopes[1])
          .containsExactly(
              IntStream.range(0, ROWS).mapToDouble(i -> y[i] - Special.sigmoid(x[i])).toArray(),
              within(1e-15));
    }
  }

  /** Enough rounds that the vector code runs interpreted first and compiled later. */
  @Test
  void vectorAndScalarAgreeBitForBitBeforeAndAfterCompilation() {
    for (int round = 0; round < 5000; round++) {
      int columns = round % 11;
      double[] x = fill(columns * ROWS, u -> 20 * u - 10);
      double[] b = fill(columns, u -> 2 * u - 1);
      assertThat(Arrays.deepEquals(everything(vector, x, b), everything(scalar, x, b)))
          .as("round %d", round)
          .isTrue();
    }
  }

  private static double[][] everything(Kernel kernel, double[] x, double[] b) {
    double[][] out = new double[9][ROWS];
    kernel.addProduct(x, b.length, b, out[0]);
    kernel.logistic(out[0], out[1], out[2]);
    kernel.exp(out[0], out[3]);
    kernel.log1p(out[3], out[4]);
    kernel.addTransposedProduct(x, b.length, out[2], out[5]);
    kernel.softplus(out[0], out[6]);
    int length = ROWS - 5 - 7 * b.length;
    kernel.addColumns(x, 3, ROWS - 1, b, 0, b.length, out[7], 1, length);
    kernel.addColumnProducts(x, 3, ROWS - 1, b.length, out[7], 2, length, out[8]);
    assertThat(Arrays.equals(out[6], out[1])).isTrue();
    double[][] several =
        IntStream.range(1, 6)
            .mapToObj(k -> Arrays.stream(b).map(value -> k * value).toArray())
            .toArray(double[][]::new);
    kernel.addProducts(x, b.length, several, out, several.length);
    return out;
  }
}
