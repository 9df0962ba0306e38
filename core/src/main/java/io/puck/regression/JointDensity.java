package io.puck.regression;

import io.puck.math.SparseCholesky;
import io.puck.math.Vectors;
import io.puck.model.density.Constraint;
import io.puck.model.density.Density;
import io.puck.regression.effects.TermPrecision;
import io.puck.regression.prior.Prior;
import io.puck.regression.unknowns.Shrinkage;
import io.puck.regression.unknowns.Unknown;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A mixed model's log posterior, with all its effects and coefficients x standardised together.
 *
 * <p>Given the other unknowns, x is roughly normal, with a precision P = L L' that is the anchor's
 * information plus the priors', and a pull b. Its coordinates are z = L' (x - P^-1 b). The change
 * of variables is exact for any P and b. With a normal response and priors, z is exactly standard
 * normal and independent of the rest, which is to integrate x out and draw it afterwards.
 *
 * <p>The values are the unknowns that are not coefficients, and then z.
 */
final class JointDensity implements Density {
  /** As of the last evaluation. */
  final double[] unknowns;

  /** What the rows take: the fixed values, and then the effects. */
  final double[] inner;

  private final JointAnchor anchor;
  private final Specification specification;
  private final SparseCholesky pattern;
  private final int[] sources;
  private final LogLikelihood rows;
  private final List<String> effectNames;
  private final Prior[] priors;
  private final TermPrecision[] terms;
  private final Shrinkage[] shrinkages;
  private final int linear;
  private final int leading;
  private final int effects;
  private final int noise;

  /** The rows' pull at the anchor, and then with the thresholds' drift. */
  private final double[] anchorPull;

  private final double[] pull;
  private final double[] factor;
  private final double[] factorSlopes;

  // L^-1 b, x, and the slopes by z and by b.
  private final double[] mean;
  private final double[] x;
  private final double[] byZ;
  private final double[] byPull;
  private final double[] innerSlopes;
  private final double[] unknownSlopes;

  // Each coefficient's prior, as the normal that has its slope at the anchor.
  private final double[] priorPrecision;
  private final double[] priorSlope;

  /** What the information is multiplied by, as the noise differs from where it was taken. */
  private double strength;

  JointDensity(JointAnchor anchor, LogLikelihood rows, List<String> effectNames) {
    this.anchor = anchor;
    this.specification = anchor.layout().specification;
    this.pattern = anchor.layout().pattern;
    this.sources = anchor.layout().sources;
    this.rows = rows;
    this.effectNames = effectNames;
    this.priors = specification.unknowns().stream().map(Unknown::prior).toArray(Prior[]::new);
    this.terms = new TermPrecision[specification.terms().size()];
    Arrays.setAll(
        terms,
        t -> new TermPrecision(specification.terms().get(t), anchor.layout().offsets[t], pattern));
    this.shrinkages = specification.map().shrinkages().toArray(Shrinkage[]::new);
    this.linear = specification.linearSize();
    this.leading = priors.length - linear;
    this.effects = specification.effects();
    this.noise = specification.noise();
    this.unknowns = new double[priors.length];
    this.unknownSlopes = new double[priors.length];
    this.inner = new double[specification.fixedSize() + effects];
    this.innerSlopes = new double[inner.length];
    this.factor = new double[pattern.entries()];
    this.factorSlopes = new double[factor.length];
    this.anchorPull = new double[sources.length];
    this.pull = new double[sources.length];
    this.mean = new double[sources.length];
    this.x = new double[sources.length];
    this.byZ = new double[sources.length];
    this.byPull = new double[sources.length];
    pattern.multiply(anchor.information(), anchor.point(), anchorPull);
    Vectors.addScaled(anchorPull, 1, anchor.slopes());
    this.priorSlope =
        IntStream.range(0, linear).mapToDouble(k -> priors[k].slope(anchor.values()[k])).toArray();
    this.priorPrecision =
        IntStream.range(0, linear)
            .mapToDouble(
                k -> {
                  double most = 1 / (priors[k].scale() * priors[k].scale());
                  double secant = priorSlope[k] / (priors[k].location() - anchor.values()[k]);
                  return secant > 0 && secant < most ? secant : most;
                })
            .toArray();
  }

  /** Takes the unknowns that lead. */
  void prepare(double[] values) {
    System.arraycopy(values, 0, unknowns, linear, leading);
    System.arraycopy(unknowns, linear, inner, linear, specification.auxiliaries());
    double ratio = noise < 0 ? 1 : anchor.values()[noise] / unknowns[noise];
    strength = ratio * ratio;
    for (TermPrecision term : terms) {
      term.prepare(unknowns);
    }
  }

  /** Fills {@link #unknowns} and {@link #inner}, and returns the log Jacobian. */
  double unfold(double[] values) {
    prepare(values);
    Vectors.copy(anchorPull, pull);
    for (int k = 0; k < anchor.drift().length; k++) {
      Vectors.addScaled(
          pull, unknowns[linear + k] - anchor.values()[linear + k], anchor.drift()[k]);
    }
    double[] information = anchor.information();
    for (int a = 0; a < factor.length; a++) {
      factor[a] = strength * information[a];
    }
    for (TermPrecision term : terms) {
      term.addTo(factor);
    }
    for (int j = 0; j < mean.length; j++) {
      mean[j] = strength * pull[j];
    }
    for (int k = 0; k < linear; k++) {
      factor[pattern.index(effects + k, effects + k)] += priorPrecision[k];
      mean[effects + k] += priorSlope[k];
    }
    for (Shrinkage shrinkage : shrinkages) {
      for (int k = 0, at = shrinkage.from(); k < shrinkage.size(); k++, at++) {
        double precision = 1 / shrinkage.variance(unknowns, k);
        factor[pattern.index(effects + at, effects + at)] += precision;
        mean[effects + at] -= precision * anchor.values()[at];
      }
    }
    double logDeterminant = pattern.factorise(factor);
    pattern.forwardSolve(factor, mean);
    for (int j = 0; j < x.length; j++) {
      x[j] = mean[j] + values[leading + j];
    }
    pattern.backSolve(factor, x);
    for (int j = 0; j < effects; j++) {
      inner[sources[j]] = x[j];
    }
    for (int k = 0; k < linear; k++) {
      unknowns[k] = anchor.values()[k] + x[effects + k];
      inner[k] = unknowns[k];
    }
    return -logDeterminant;
  }

  /**
   * The slopes that the likelihood must have for some effects and the last coefficients to be the
   * mode.
   */
  double[] priorPull(double[] point) {
    double[] slopes = new double[point.length];
    for (TermPrecision term : terms) {
      term.logPrior(point, slopes);
    }
    IntStream.range(0, linear).forEach(k -> slopes[effects + k] = priors[k].slope(unknowns[k]));
    shrunkPrior(slopes);
    Vectors.scale(slopes, -1);
    return slopes;
  }

  @Override
  public double logDensity(double[] values, double[] gradient) {
    double logDensity = unfold(values);
    if (!Double.isFinite(logDensity)) {
      return Double.NEGATIVE_INFINITY;
    }
    for (int k = 0; k < priors.length; k++) {
      logDensity += priors[k].logDensity(unknowns[k]);
      unknownSlopes[k] = priors[k].slope(unknowns[k]);
    }
    JointAnchor.Residuals exact = anchor.exact();
    logDensity += exact == null ? ofRows() : ofStatistics(exact);
    for (int k = 0; k < linear; k++) {
      byZ[effects + k] += unknownSlopes[k];
    }
    for (TermPrecision term : terms) {
      logDensity += term.logPrior(x, byZ);
    }
    logDensity += shrunkPrior(byZ);
    logDensity += reverse();
    for (int k = 0; k < leading; k++) {
      gradient[k] += unknownSlopes[linear + k];
    }
    for (int j = 0; j < byZ.length; j++) {
      gradient[leading + j] += byZ[j];
    }
    return logDensity;
  }

  /** Returns the log prior of the shrunk coefficients, and adds its slopes by x. */
  private double shrunkPrior(double[] byX) {
    double logPrior = 0;
    for (Shrinkage shrinkage : shrinkages) {
      for (int k = 0, at = shrinkage.from(); k < shrinkage.size(); k++, at++) {
        double variance = shrinkage.variance(unknowns, k);
        logPrior -= (unknowns[at] * unknowns[at] / variance + Math.log(variance)) / 2;
        byX[effects + at] -= unknowns[at] / variance;
      }
    }
    return logPrior;
  }

  /** Leaves the slopes by x in {@link #byZ}. */
  private double ofRows() {
    Arrays.fill(innerSlopes, 0);
    double logLikelihood = rows.at(inner, innerSlopes);
    for (int j = 0; j < byZ.length; j++) {
      byZ[j] = innerSlopes[sources[j]];
    }
    for (int k = linear; k < specification.fixedSize(); k++) {
      unknownSlopes[k] += innerSlopes[k];
    }
    return logLikelihood;
  }

  /** The same from the anchor alone. It is expanded about a close fit, and so loses no digits. */
  private double ofStatistics(JointAnchor.Residuals exact) {
    double[] offset = byPull;
    for (int j = 0; j < x.length; j++) {
      offset[j] = x[j] - anchor.point()[j];
    }
    pattern.multiply(anchor.information(), offset, byZ);
    double fit = exact.fit();
    for (int j = 0; j < x.length; j++) {
      fit += (anchor.slopes()[j] - byZ[j] / 2) * offset[j];
      byZ[j] = strength * (anchor.slopes()[j] - byZ[j]);
    }
    fit = strength * Math.min(0, fit);
    unknownSlopes[noise] -= (2 * fit + exact.weight()) / unknowns[noise];
    return fit - exact.weight() * Math.log(unknowns[noise]);
  }

  /**
   * Takes the slopes by x to z and to the unknowns. Returns as {@link TermPrecision#finish} does.
   */
  private double reverse() {
    pattern.forwardSolve(factor, byZ);
    Vectors.copy(byZ, byPull);
    pattern.backSolve(factor, byPull);
    pattern.negatedProducts(x, byZ, byPull, mean, factorSlopes);
    pattern.reverse(factor, factorSlopes);
    if (noise >= 0) {
      double byStrength =
          Vectors.dot(factorSlopes, anchor.information()) + Vectors.dot(byPull, pull);
      unknownSlopes[noise] -= 2 * byStrength * strength / unknowns[noise];
    }
    for (int k = 0; k < anchor.drift().length; k++) {
      unknownSlopes[linear + k] += strength * Vectors.dot(byPull, anchor.drift()[k]);
    }
    double correction = 0;
    for (Shrinkage shrinkage : shrinkages) {
      for (int k = 0, at = shrinkage.from(); k < shrinkage.size(); k++, at++) {
        double byPrecision =
            factorSlopes[pattern.index(effects + at, effects + at)]
                - byPull[effects + at] * anchor.values()[at]
                - unknowns[at] * unknowns[at] / 2;
        shrinkage.addSlopes(
            unknowns, k, -2 * byPrecision / shrinkage.variance(unknowns, k) - 1, unknownSlopes);
      }
      correction += shrinkage.logPrior(unknowns, 1, unknownSlopes);
    }
    for (TermPrecision term : terms) {
      correction += term.finish(factorSlopes, unknowns, unknownSlopes);
    }
    return correction;
  }

  @Override
  public List<String> valueNames() {
    List<String> names = outputNames();
    int shift = priors.length - specification.fixedSize();
    return Stream.concat(
            names.subList(linear, priors.length).stream(),
            Arrays.stream(sources)
                .mapToObj(source -> names.get(source < linear ? source : source + shift)))
        .toList();
  }

  @Override
  public List<Constraint> constraints() {
    return Stream.concat(
            specification.unknowns().stream()
                .skip(linear)
                .flatMap(each -> Stream.ofNullable(each.constraint())),
            Stream.of(new Constraint.Free(sources.length)))
        .toList();
  }

  @Override
  public List<String> outputNames() {
    return Stream.concat(specification.unknowns().stream().map(Unknown::name), effectNames.stream())
        .toList();
  }

  @Override
  public void outputs(double[] values, double[] outputs) {
    unfold(values);
    System.arraycopy(unknowns, 0, outputs, 0, unknowns.length);
    System.arraycopy(inner, specification.fixedSize(), outputs, unknowns.length, effects);
    for (TermPrecision term : terms) {
      term.report(outputs, unknowns.length);
    }
    specification.uncentre(outputs);
  }
}
