package io.puck.regression;

import io.puck.math.Kernels;
import io.puck.math.Vectors;
import io.puck.model.density.Ball;
import io.puck.model.density.Constraint;
import io.puck.model.density.Density;
import io.puck.model.density.Remainders;
import io.puck.model.density.Subsampling;
import io.puck.model.density.Substitute;
import io.puck.regression.prior.Prior;
import io.puck.regression.unknowns.Unknown;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A regression's log posterior: its priors, and its likelihood in any form. */
final class RegressionDensity implements Density {
  private final Specification specification;
  private final LogLikelihood likelihood;
  private final Prior[] priors;

  private final List<String> effectNames;

  RegressionDensity(Specification specification, LogLikelihood likelihood) {
    this(specification, likelihood, List.of());
  }

  RegressionDensity(
      Specification specification, LogLikelihood likelihood, List<String> effectNames) {
    this.effectNames = effectNames;
    this.specification = specification;
    this.likelihood = likelihood;
    this.priors = specification.unknowns().stream().map(Unknown::prior).toArray(Prior[]::new);
  }

  @Override
  public List<String> valueNames() {
    return Stream.concat(specification.unknowns().stream().map(Unknown::name), effectNames.stream())
        .toList();
  }

  @Override
  public List<Constraint> constraints() {
    return Stream.concat(
            specification.unknowns().stream().flatMap(each -> Stream.ofNullable(each.constraint())),
            Stream.of(new Constraint.Free(likelihood.effects())))
        .toList();
  }

  @Override
  public double logDensity(double[] values, double[] gradient) {
    return logPrior(values, gradient) + likelihood.at(values, gradient);
  }

  @Override
  public double logPrior(double[] values, double[] gradient) {
    for (int i = 0; i < priors.length; i++) {
      gradient[i] += priors[i].slope(values[i]);
    }
    return logPrior(values);
  }

  private double logPrior(double[] values) {
    double logPrior = 0;
    for (int i = 0; i < priors.length; i++) {
      logPrior += priors[i].logDensity(values[i]);
    }
    return logPrior;
  }

  @Override
  public double logLikelihood(double[] values, int from, int to, double[] gradient) {
    return likelihood.ofRows(values, from, to, gradient);
  }

  @Override
  public boolean isLogConcave() {
    return specification.newLikelihood(Kernels.scalar()).isLogConcave()
        && effectNames.isEmpty()
        && specification.map().isEmpty()
        && Arrays.stream(priors).allMatch(Prior::isLogConcaveOnTheLine);
  }

  @Override
  public boolean hasBatches() {
    return likelihood.hasBatches();
  }

  @Override
  public void logDensities(double[][] points, double[] results) {
    likelihood.logDensities(points, results);
    for (int k = 0; k < points.length; k++) {
      results[k] += logPrior(points[k]);
    }
  }

  @Override
  public int rows() {
    return likelihood.rows();
  }

  @Override
  public Optional<Substitute<Density>> expand(double[] point) {
    return likelihood.expand(point).map(this::withPriors);
  }

  @Override
  public Optional<Substitute<Density>> subsample() {
    return likelihood.subsample().map(this::withPriors);
  }

  @Override
  public boolean isRemote() {
    return likelihood.isRemote();
  }

  @Override
  public Optional<Subsampling> subsampling(Ball ball, double exactAbove) {
    return likelihood.subsampling(ball, exactAbove);
  }

  @Override
  public Optional<Remainders> remainders() {
    return likelihood.remainders();
  }

  private Substitute<Density> withPriors(Substitute<LogLikelihood> substitute) {
    return substitute.map(other -> new RegressionDensity(specification, other));
  }

  @Override
  public List<String> outputNames() {
    return valueNames();
  }

  @Override
  public void outputs(double[] values, double[] outputs) {
    Vectors.copy(values, outputs);
    likelihood.report(outputs);
    specification.uncentre(outputs);
  }
}
