package io.puck.regression.likelihood;

import io.puck.math.Elementwise;
import io.puck.math.Kernel;
import io.puck.math.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * A likelihood some of whose auxiliary parameters are fixed or have linear predictors, or whose
 * first is widened by each row's standard error. Its own auxiliaries are those that are left.
 */
public final class Distributional extends Wrapper<Likelihood> {
  /** Where an auxiliary parameter comes from. */
  public sealed interface Source {}

  /** One value for all rows, which has this place among those that are estimated. */
  public record Estimated(int index) implements Source {}

  public record Fixed(double value) implements Source {}

  /** A linear predictor under a link, where the parameter's default link is {@code own}. */
  public record Predicted(int predictor, Link link, Link own) implements Source {}

  private final Kernel kernel;
  private final Elementwise each;
  private final Source[] sources;
  private final boolean hasErrors;
  private final Terms own;
  private final double[] constants;
  private final double[] converted = new double[Kernel.ROWS];

  /** Each auxiliary's derivative by its source. */
  private final double[][] slopes;

  private double[] errors = {};

  public Distributional(Kernel kernel, Likelihood inner, List<Source> sources, boolean hasErrors) {
    super(inner);
    this.kernel = kernel;
    this.each = new Elementwise(kernel);
    this.sources = sources.toArray(Source[]::new);
    this.hasErrors = hasErrors;
    this.own = new Terms(1, sources.size());
    this.constants = new double[sources.size()];
    this.slopes = new double[sources.size()][Kernel.ROWS];
  }

  @Override
  public void setAuxiliaries(double[] values, int from) {
    for (int k = 0; k < sources.length; k++) {
      if (!(sources[k] instanceof Predicted)) {
        constants[k] =
            sources[k] instanceof Fixed fixed
                ? fixed.value
                : values[from + ((Estimated) sources[k]).index];
        fill(k);
      }
    }
  }

  private void fill(int k) {
    auxiliaries().get(k).fill(constants[k]);
    Arrays.fill(slopes[k], 1);
  }

  @Override
  public void setAdditions(double[][] columns) {
    errors = hasErrors ? columns[Additions.ERRORS] : errors;
    inner.setAdditions(columns);
  }

  /** Gives each row its parameters. */
  private void predict(double[][] predictors, boolean withSlopes) {
    for (int k = 0; k < sources.length; k++) {
      if (sources[k] instanceof Predicted source) {
        double[] eta = predictors[source.predictor];
        if (withSlopes || source.link != source.own) {
          source.link.convert(source.own, each, eta, converted, slopes[k]);
          eta = converted;
        }
        auxiliaries().get(k).invert(source.own, kernel, eta, withSlopes ? slopes[k] : null);
      }
    }
    if (hasErrors) {
      if (!(sources[0] instanceof Predicted)) {
        fill(0);
      }
      auxiliaries().get(0).widen(errors, slopes[0]);
    }
  }

  @Override
  public void evaluateDensity(double[] y, double[] trials, double[][] predictors, Terms terms) {
    predict(predictors, hasErrors);
    inner.evaluateDensity(y, trials, predictors, own);
    Vectors.copy(own.logDensity(), terms.logDensity());
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    predict(predictors, true);
    inner.evaluate(y, trials, predictors, own);
    Vectors.copy(own.logDensity(), terms.logDensity());
    Vectors.copy(own.slope(), terms.slope());
    for (int k = 0; k < sources.length; k++) {
      if (sources[k] instanceof Predicted source) {
        multiply(own.auxiliarySlopes()[k], slopes[k], terms.slopes()[source.predictor]);
      } else if (sources[k] instanceof Estimated source) {
        multiply(own.auxiliarySlopes()[k], slopes[k], terms.auxiliarySlopes()[source.index]);
      }
    }
  }

  private static void multiply(double[] a, double[] b, double[] product) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      product[i] = a[i] * b[i];
    }
  }

  @Override
  public void mean(Predictive row) {
    row.makeRoom(sources.length);
    for (int k = 0; k < sources.length; k++) {
      double[] values = row.auxiliaries[k];
      if (sources[k] instanceof Predicted source) {
        row.convert(source.predictor, source.link, source.own);
        source.own.convert(Link.IDENTITY, row.each, row.eta[source.predictor], values, row.work);
      } else if (sources[k] instanceof Estimated source) {
        Vectors.copy(row.estimated[source.index], values);
      } else {
        Arrays.fill(values, ((Fixed) sources[k]).value);
      }
    }
    for (int s = 0; hasErrors && s < row.means.length; s++) {
      double error = row.additions[Additions.ERRORS];
      row.auxiliaries[0][s] =
          Math.sqrt(row.auxiliaries[0][s] * row.auxiliaries[0][s] + error * error);
    }
    inner.mean(row);
  }
}
