package io.puck.regression.family;

import static java.util.Objects.requireNonNull;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Relinked;
import io.puck.regression.likelihood.Support;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A response distribution and its links, parameterised as in brms.
 *
 * @param links of those auxiliary parameters that do not have their default
 */
public record Family(String name, Link link, Map<String, Link> links) implements Serializable {
  private static final List<Distribution> DISTRIBUTIONS =
      List.of(
          GaussianLikelihood.GAUSSIAN,
          StudentLikelihood.STUDENT,
          BinomialLikelihood.BERNOULLI,
          BinomialLikelihood.BINOMIAL,
          PoissonLikelihood.POISSON,
          NegativeBinomialLikelihood.NEGBINOMIAL,
          GammaLikelihood.GAMMA,
          LognormalLikelihood.LOGNORMAL,
          BetaLikelihood.BETA,
          ZeroInflatedLikelihood.of(PoissonLikelihood.POISSON),
          ZeroInflatedLikelihood.of(NegativeBinomialLikelihood.NEGBINOMIAL),
          HurdleLikelihood.inflated(BetaLikelihood.BETA),
          HurdleCountLikelihood.of(PoissonLikelihood.POISSON),
          HurdleCountLikelihood.of(NegativeBinomialLikelihood.NEGBINOMIAL),
          HurdleLikelihood.of(GammaLikelihood.GAMMA),
          HurdleLikelihood.of(LognormalLikelihood.LOGNORMAL),
          WeibullLikelihood.WEIBULL,
          ExponentialLikelihood.EXPONENTIAL,
          BetaBinomialLikelihood.BETA_BINOMIAL,
          SkewNormalLikelihood.SKEW_NORMAL,
          AsymmetricLaplaceLikelihood.ASYM_LAPLACE,
          TweedieLikelihood.TWEEDIE,
          OrdinalLikelihood.CUMULATIVE,
          CategoricalLikelihood.CATEGORICAL);

  private static final Map<String, Distribution> BY_NAME =
      DISTRIBUTIONS.stream().collect(Collectors.toMap(Distribution::name, each -> each));

  public static final Family GAUSSIAN = of("gaussian");

  /** With its default links. */
  public static Family of(String name) {
    return new Family(name, requireNonNull(BY_NAME.get(name)).links().get(0), Map.of());
  }

  /** Each distribution, with its default links. */
  public static List<Family> all() {
    return DISTRIBUTIONS.stream().map(each -> of(each.name())).toList();
  }

  /**
   * Reads {@code bernoulli}, {@code bernoulli(probit)} or {@code gaussian(link = "log", link_sigma
   * = "identity")}.
   */
  public static Family parse(String text) {
    return FamilySyntax.parse(text);
  }

  private Distribution distribution() {
    return requireNonNull(BY_NAME.get(name));
  }

  /** As {@link #parse} takes it, with only the links that are not the default. */
  public String label() {
    String arguments =
        Stream.concat(
                Stream.of(link).filter(own -> own != defaultLink()).map(Link::label),
                new TreeMap<>(links)
                    .entrySet().stream()
                        .map(each -> "link_" + each.getKey() + " = " + each.getValue().label()))
            .collect(Collectors.joining(", "));
    return arguments.isEmpty() ? name : name + "(" + arguments + ")";
  }

  /** Those that the mean may have. */
  public List<Link> allowedLinks() {
    return distribution().links();
  }

  /** Its range is that of the mean. */
  public Link defaultLink() {
    return allowedLinks().get(0);
  }

  public Link link(Auxiliary auxiliary) {
    return links.getOrDefault(auxiliary.name(), auxiliary.link());
  }

  public List<Auxiliary> auxiliaries() {
    return distribution().auxiliaries();
  }

  public Support support() {
    return distribution().support();
  }

  /** The parameter that sets the noise of a continuous response. */
  public Optional<Auxiliary> dispersion() {
    return auxiliaries().stream().filter(each -> support().isContinuous()).findFirst();
  }

  public boolean hasTrials() {
    return support() == Support.SUCCESSES;
  }

  public boolean isBinary() {
    return support() == Support.BINARY;
  }

  public boolean isOrdinal() {
    return support() == Support.ORDERED;
  }

  public boolean isCategorical() {
    return support() == Support.UNORDERED;
  }

  /** Whether the response, as it is stored, is normal about the linear predictor. */
  public boolean isNormal() {
    return link == Link.IDENTITY
        && newLikelihood(Kernels.scalar(), 0) instanceof GaussianLikelihood;
  }

  /** Whether the log likelihood, less terms in the data alone, is linear in the response. */
  public boolean isLinearInResponse() {
    return auxiliaries().isEmpty() && (isBinary() || hasTrials() || support() == Support.COUNT);
  }

  public Likelihood newLikelihood(Kernel kernel, int thresholds) {
    return newLikelihood(kernel, thresholds, UnaryOperator.identity());
  }

  /** With a change to the distribution's own likelihood, within any other link. */
  Likelihood newLikelihood(Kernel kernel, int thresholds, UnaryOperator<Likelihood> change) {
    Link own = distribution().factories().containsKey(link) ? link : defaultLink();
    Likelihood likelihood = change.apply(distribution().newLikelihood(own, kernel, thresholds));
    return own == link ? likelihood : new Relinked(kernel, likelihood, own, link);
  }
}
