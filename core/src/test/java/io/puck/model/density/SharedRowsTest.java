package io.puck.model.density;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Team;
import io.puck.model.Data;
import io.puck.model.Parameter;
import io.puck.model.RowModel;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SharedRowsTest {
  private static final int ROWS = 20_000;

  /** A normal mean, whose likelihood uses what its prior has left in a field. */
  private static final class Mean implements RowModel {
    private final boolean heedsRange;
    private double mean;

    Mean(boolean heedsRange) {
      this.heedsRange = heedsRange;
    }

    @Override
    public List<String> columns() {
      return List.of();
    }

    @Override
    public void setUp(Data data) {}

    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.real("mean"));
    }

    @Override
    public int rows() {
      return ROWS;
    }

    @Override
    public double logPrior(double[] values, double[] gradient) {
      mean = values[0];
      gradient[0] -= mean;
      return -mean * mean / 2;
    }

    @Override
    public double logLikelihood(double[] values, int from, int to, double[] gradient) {
      double sum = 0;
      for (int i = heedsRange ? from : 0; i < (heedsRange ? to : ROWS); i++) {
        gradient[0] += i % 7 - mean;
        sum -= (i % 7 - mean) * (i % 7 - mean) / 2;
      }
      return sum;
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void threadsGiveTheWholeDensityToTheLastBitOfOne(boolean heedsRange) {
    AtomicInteger instances = new AtomicInteger();
    Supplier<double[]> figures =
        () -> {
          Density density =
              new UserDensity(() -> new Mean(heedsRange && instances.incrementAndGet() > 0), null);
          double[] both = new double[2];
          density.logDensity(new double[] {9}, new double[1]);
          double[] gradient = new double[1];
          both[0] = density.logDensity(new double[] {0.3}, gradient);
          both[1] = gradient[0];
          return both;
        };
    double[] gradient = new double[1];
    double whole = new Mean(true).logDensity(new double[] {0.3}, gradient);
    assertThat(Team.of(3, figures))
        .containsExactly(figures.get())
        .containsExactly(new double[] {whole, gradient[0]}, within(1e-6));
    assertThat(instances).hasValue(heedsRange ? 4 : 0);
  }
}
