import io.puck.model.Data;
import io.puck.model.Parameter;
import io.puck.model.RowModel;
import java.util.List;

/**
 * A curve that no formula can express: body mass rises with flipper length and levels off.
 *
 * <pre>
 * mass in kg ~ normal(limit * logistic((flipper - midpoint) / width), sigma)
 * </pre>
 */
public final class Saturation implements RowModel {
  private static final int LIMIT = 0;
  private static final int MIDPOINT = 1;
  private static final int WIDTH = 2;
  private static final int SIGMA = 3;

  private double[] flipper = {};
  private double[] grams = {};

  @Override
  public List<String> columns() {
    return List.of("flipper_length_mm", "body_mass_g");
  }

  @Override
  public void setUp(Data data) {
    flipper = data.numbers("flipper_length_mm");
    grams = data.numbers("body_mass_g");
  }

  @Override
  public List<Parameter> parameters() {
    return List.of(
        Parameter.bounded("limit", 3, 12),
        Parameter.bounded("midpoint", 100, 300),
        Parameter.bounded("width", 5, 100),
        Parameter.positive("sigma"));
  }

  @Override
  public int rows() {
    return grams.length;
  }

  /** limit ~ normal(7, 0.5) and sigma ~ exponential(1); the others are uniform in their bounds. */
  @Override
  public double logPrior(double[] values, double[] gradient) {
    double z = (values[LIMIT] - 7) / 0.5;
    gradient[LIMIT] -= z / 0.5;
    gradient[SIGMA] -= 1;
    return -z * z / 2 - values[SIGMA];
  }

  @Override
  public double logLikelihood(double[] values, int from, int to, double[] gradient) {
    double limit = values[LIMIT];
    double width = values[WIDTH];
    double sigma = values[SIGMA];
    double logDensity = 0;
    for (int row = from; row < to; row++) {
      double distance = (flipper[row] - values[MIDPOINT]) / width;
      double share = 1 / (1 + Math.exp(-distance));
      double z = (grams[row] / 1000 - limit * share) / sigma;
      double byDistance = z / sigma * limit * share * (1 - share);
      logDensity -= z * z / 2 + Math.log(sigma);
      gradient[LIMIT] += z / sigma * share;
      gradient[MIDPOINT] -= byDistance / width;
      gradient[WIDTH] -= byDistance * distance / width;
      gradient[SIGMA] += (z * z - 1) / sigma;
    }
    return logDensity;
  }

  @Override
  public List<String> derivedNames() {
    return List.of("steepest_grams_per_mm");
  }

  @Override
  public void derive(double[] values, double[] derived) {
    derived[0] = 1000 * values[LIMIT] / (4 * values[WIDTH]);
  }
}
