package io.puck.sampler.warmup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.Cholesky;
import io.puck.math.Dense;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HessianMetricTest {
  private static final int SIZE = 300;

  private record Normal(double[][] precision) implements Target {
    @Override
    public int dimension() {
      return SIZE;
    }

    @Override
    public double logDensity(double[] position, double[] gradient) {
      Arrays.setAll(gradient, i -> -Vectors.dot(precision[i], position));
      return Vectors.dot(gradient, position) / 2;
    }

    @Override
    public String coordinateName(int coordinate) {
      return "x";
    }

    @Override
    public List<String> outputNames() {
      return List.of();
    }

    @Override
    public void outputs(double[] position, double[] outputs) {}
  }

  /** The columns of a random precision matrix, of which some are full. */
  private static double[][] precision(RandomStream random, int full) {
    double[][] matrix = new double[SIZE][SIZE];
    for (int i = 0; i < SIZE; i++) {
      matrix[i][i] += 0.1;
      for (int j = 0; j < i; j++) {
        if (j < full || random.uniform() < 1.5 / SIZE) {
          double weight = random.uniform(0.5, 2);
          matrix[i][i] += weight;
          matrix[j][j] += weight;
          matrix[i][j] = -weight;
          matrix[j][i] = -weight;
        }
      }
    }
    return matrix;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7})
  void aSparseMetricWhitensANormalFromFewGradients(int full) {
    RandomStream random = RandomStream.of(full, 1);
    double[][] precision = precision(random, full);
    Target target = new Normal(precision);
    double[][] root = Cholesky.of(precision).orElseThrow().inverseFactor();
    WhitenedSpace space = new WhitenedSpace(new double[SIZE], new Metric.Full(root));
    AdaptationWindow window = new AdaptationWindow(SIZE, 20);
    PhasePoint point = new PhasePoint(SIZE);
    for (int k = 0; k < 20; k++) {
      random.fillNormal(point.position);
      space.evaluate(target, point);
      window.add(point);
    }
    double[] scales = DoubleStream.generate(() -> random.uniform(0.3, 1)).limit(SIZE).toArray();
    MeanHessian hessian = MeanHessian.atPairs(target, space, window, scales);
    Sparsity sparsity = Sparsity.of(hessian).orElseThrow();
    double before = space.passes;
    ByteWriter out = ByteWriter.versioned();
    HessianMetric.sparse(hessian, sparsity, window, 1e9, 1e9).orElseThrow().write(out);
    Metric metric = Metric.read(ByteReader.ofVersioned(out.toBytes()));
    assertThat(space.passes - before).isLessThan(MeanHessian.POINTS * (full + 15));
    double[] whitened = new double[SIZE];
    metric.toModel(point.position, point.modelPosition);
    metric.whiten(Dense.multiply(precision, point.modelPosition), whitened);
    assertThat(whitened).containsExactly(point.position, within(0.01));
    assertThat(metric.logVolume()).isCloseTo(space.metric.logVolume(), within(0.01));
  }
}
