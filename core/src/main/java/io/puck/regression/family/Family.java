package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A response distribution and link, parameterised as in brms. */
public enum Family {
  GAUSSIAN(
      "gaussian",
      Link.IDENTITY,
      Support.REAL,
      (kernel, size) -> new GaussianLikelihood(),
      Auxiliary.SIGMA),
  STUDENT(
      "student",
      Link.IDENTITY,
      Support.REAL,
      (kernel, size) -> new StudentLikelihood(kernel),
      Auxiliary.SIGMA,
      Auxiliary.NU),
  BERNOULLI("bernoulli", Link.LOGIT, Support.BINARY, (kernel, size) -> new LogitLikelihood(kernel)),
  BERNOULLI_PROBIT(
      "bernoulli", Link.PROBIT, Support.BINARY, (kernel, size) -> new ProbitLikelihood(kernel)),
  BINOMIAL(
      "binomial", Link.LOGIT, Support.SUCCESSES, (kernel, size) -> new LogitLikelihood(kernel)),
  BINOMIAL_PROBIT(
      "binomial", Link.PROBIT, Support.SUCCESSES, (kernel, size) -> new ProbitLikelihood(kernel)),
  POISSON("poisson", Link.LOG, Support.COUNT, (kernel, size) -> new PoissonLikelihood(kernel)),
  NEGBINOMIAL(
      "negbinomial",
      Link.LOG,
      Support.COUNT,
      (kernel, size) -> new NegativeBinomialLikelihood(kernel),
      Auxiliary.COUNT_SHAPE),
  GAMMA(
      "gamma",
      Link.LOG,
      Support.POSITIVE,
      (kernel, size) -> new GammaLikelihood(kernel),
      Auxiliary.GAMMA_SHAPE),
  LOGNORMAL(
      "lognormal",
      Link.IDENTITY,
      Support.POSITIVE,
      (kernel, size) -> new LognormalLikelihood(),
      Auxiliary.SIGMA),
  BETA(
      "beta",
      Link.LOGIT,
      Support.PROPORTION,
      (kernel, size) -> new BetaLikelihood(kernel),
      Auxiliary.PHI),
  ZERO_INFLATED_POISSON(
      "zero_inflated_poisson",
      Link.LOG,
      Support.COUNT,
      (kernel, size) -> new ZeroInflatedLikelihood(kernel, new PoissonLikelihood(kernel), 0),
      Auxiliary.ZI),
  ZERO_INFLATED_NEGBINOMIAL(
      "zero_inflated_negbinomial",
      Link.LOG,
      Support.COUNT,
      (kernel, size) ->
          new ZeroInflatedLikelihood(kernel, new NegativeBinomialLikelihood(kernel), 1),
      Auxiliary.COUNT_SHAPE,
      Auxiliary.ZI),
  CUMULATIVE(
      "cumulative",
      Link.LOGIT,
      Support.ORDERED,
      (kernel, size) -> new OrdinalLikelihood(kernel, false, size)),
  CUMULATIVE_PROBIT(
      "cumulative",
      Link.PROBIT,
      Support.ORDERED,
      (kernel, size) -> new OrdinalLikelihood(kernel, true, size)),
  CATEGORICAL(
      "categorical",
      Link.LOGIT,
      Support.UNORDERED,
      (kernel, size) -> new CategoricalLikelihood(kernel));

  private static final Pattern SYNTAX =
      Pattern.compile("(\\w+)(?:\\((?:(?:link=)?[\"']?(\\w+)[\"']?)?\\))?");

  /** How the linear predictor relates to the mean. */
  public enum Link {
    IDENTITY,
    LOGIT,
    PROBIT,
    LOG;

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A parameter of the distribution other than its mean. */
  public enum Auxiliary {
    SIGMA("sigma", 0),
    NU("nu", 1),
    COUNT_SHAPE("shape", 0),
    GAMMA_SHAPE("shape", 0),
    PHI("phi", 0),
    ZI("zi", 0);

    private final String label;
    private final double lower;

    Auxiliary(String label, double lower) {
      this.label = label;
      this.lower = lower;
    }

    public String label() {
      return label;
    }

    public double lower() {
      return lower;
    }
  }

  private final String distribution;
  private final Link link;
  private final Support support;

  @SuppressWarnings("ImmutableEnumChecker") // It has no state.
  private final BiFunction<Kernel, Integer, Likelihood> likelihood;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Auxiliary> auxiliaries;

  Family(
      String distribution,
      Link link,
      Support support,
      BiFunction<Kernel, Integer, Likelihood> likelihood,
      Auxiliary... auxiliaries) {
    this.support = support;
    this.likelihood = likelihood;
    this.distribution = distribution;
    this.link = link;
    this.auxiliaries = List.of(auxiliaries);
  }

  /** Reads {@code bernoulli}, {@code bernoulli(probit)} or {@code bernoulli(link = "probit")}. */
  public static Family parse(String text) {
    Matcher matcher = SYNTAX.matcher(text.replaceAll("\\s", "").toLowerCase(Locale.ROOT));
    String name = matcher.matches() ? matcher.group(1) : "";
    List<Family> named =
        Arrays.stream(values()).filter(family -> family.distribution.equals(name)).toList();
    if (named.isEmpty()) {
      throw new BadInputException(
          "--family '"
              + text
              + "' is not known. "
              + Spelling.suggest(text, Arrays.stream(values()).map(Family::label).toList()));
    }
    String link = matcher.group(2);
    return named.stream()
        .filter(family -> link == null || family.link.label().equals(link))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--family "
                        + name
                        + " has no link '"
                        + link
                        + "'. It has: "
                        + Spelling.list(named.stream().map(family -> family.link.label()).toList())
                        + "."));
  }

  public String label() {
    return link == Link.PROBIT ? distribution + "(probit)" : distribution;
  }

  public Link link() {
    return link;
  }

  public List<Auxiliary> auxiliaries() {
    return auxiliaries;
  }

  /** The parameter that sets the noise of a continuous response. */
  public Optional<Auxiliary> dispersion() {
    return auxiliaries.stream()
        .filter(
            each ->
                each == Auxiliary.SIGMA || each == Auxiliary.GAMMA_SHAPE || each == Auxiliary.PHI)
        .findFirst();
  }

  public boolean hasTrials() {
    return support == Support.SUCCESSES;
  }

  public boolean isBinary() {
    return support == Support.BINARY;
  }

  public boolean isOrdinal() {
    return support == Support.ORDERED;
  }

  /** Whether the log likelihood, less terms in the data alone, is linear in the response. */
  public boolean isLinearInResponse() {
    return isBinary() || hasTrials() || this == POISSON;
  }

  public Support support() {
    return support;
  }

  /** The count is of its auxiliaries, or its thresholds. */
  public Likelihood newLikelihood(Kernel kernel, int count) {
    return likelihood.apply(kernel, count);
  }
}
