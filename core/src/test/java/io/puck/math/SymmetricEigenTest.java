package io.puck.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SymmetricEigenTest {
  /** Among them are zeros, repeated values and extreme scales. */
  @ParameterizedTest
  @CsvSource({
    "1, 1, 1",
    "2, 1, 1",
    "7, 0, 1",
    "12, 0.15, 1",
    "40, 1, 1",
    "9, 1, 1e-170",
    "9, 1, 1e170"
  })
  void theVectorsAreOrthonormalAndGiveTheMatrixBack(int n, double filled, double scale) {
    RandomStream random = RandomStream.of(n, 1);
    double[] matrix = new double[n * n];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i + j * n] = random.uniform() < filled ? scale * random.normal() : 0;
        matrix[j + i * n] = matrix[i + j * n];
      }
    }
    double[] vectors = matrix.clone();
    double[] values = new double[n];
    SymmetricEigen.decompose(vectors, n, values, new double[n]);
    assertThat(values).isSorted();
    for (int at = 0; at < matrix.length; at++) {
      double product = 0;
      double identity = 0;
      for (int k = 0; k < n; k++) {
        identity += vectors[at % n + k * n] * vectors[at / n + k * n];
        product += vectors[at % n + k * n] * vectors[at / n + k * n] * values[k];
      }
      assertThat(identity).isCloseTo(at % n == at / n ? 1 : 0, within(1e-14));
      assertThat(product).isCloseTo(matrix[at], within(1e-13 * scale));
    }
  }
}
