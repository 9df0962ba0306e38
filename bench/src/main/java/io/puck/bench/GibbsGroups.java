package io.puck.bench;

import io.puck.model.Data;
import io.puck.model.Model;
import io.puck.model.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * The InstEval model by Neal's scheme (§4.5): trajectories move the effects, and the groups'
 * standard deviations are drawn between them.
 */
public final class GibbsGroups implements Model {
  private static final int FIXED = 5;

  private double[] y = {};
  private double[] service = {};
  private int[][] codes = {};
  private int[] starts = {};

  @Override
  public List<String> columns() {
    return List.of("y", "service", "s", "d");
  }

  @Override
  public void setUp(Data data) {
    y = data.numbers("y");
    double mean = Arrays.stream(data.numbers("service")).average().orElseThrow();
    service = Arrays.stream(data.numbers("service")).map(x -> x - mean).toArray();
    codes = new int[2][];
    starts = new int[] {FIXED, 0, 0};
    for (int g = 0; g < 2; g++) {
      double[] ids = data.numbers(columns().get(2 + g));
      double[] levels = Arrays.stream(ids).distinct().sorted().toArray();
      int start = starts[g];
      codes[g] =
          Arrays.stream(ids).mapToInt(id -> start + Arrays.binarySearch(levels, id)).toArray();
      starts[g + 1] = start + levels.length;
    }
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        Parameter.real("a"),
        Parameter.real("b"),
        Parameter.positive("sigma"),
        Parameter.updated("sd", 1).vector(2),
        Parameter.real("r").vector(starts[2] - FIXED));
  }

  @Override
  public double logDensity(double[] values, double[] gradient) {
    double sigma = values[2];
    double precision = 1 / (sigma * sigma);
    double squares = 0;
    double sum = 0;
    double product = 0;
    for (int i = 0; i < y.length; i++) {
      double residual =
          y[i] - values[0] - values[1] * service[i] - values[codes[0][i]] - values[codes[1][i]];
      squares += residual * residual;
      sum += residual;
      product += residual * service[i];
      gradient[codes[0][i]] += residual * precision;
      gradient[codes[1][i]] += residual * precision;
    }
    gradient[0] = sum * precision - values[0] / 25;
    gradient[1] = product * precision - values[1] / 6.25;
    gradient[2] = (squares * precision - y.length) / sigma - 1;
    double density =
        -squares * precision / 2
            - y.length * Math.log(sigma)
            - sigma
            - values[0] * values[0] / 50
            - values[1] * values[1] / 12.5;
    for (int g = 0; g < 2; g++) {
      double prior = 1 / (values[3 + g] * values[3 + g]);
      for (int j = starts[g]; j < starts[g + 1]; j++) {
        density -= values[j] * values[j] * prior / 2;
        gradient[j] -= values[j] * prior;
      }
    }
    return density;
  }

  /** Proposes from the conditional under a flat prior, and accepts by the exponential one. */
  @Override
  public void update(double[] values, RandomGenerator random) {
    for (int g = 0; g < 2; g++) {
      double squares = 0;
      double chiSquare = 0;
      for (int j = starts[g]; j < starts[g + 1]; j++) {
        double z = j == starts[g] ? 0 : random.nextGaussian();
        squares += values[j] * values[j];
        chiSquare += z * z;
      }
      double proposal = Math.sqrt(squares / chiSquare);
      if (random.nextDouble() < Math.exp(values[3 + g] - proposal)) {
        values[3 + g] = proposal;
      }
    }
  }
}
