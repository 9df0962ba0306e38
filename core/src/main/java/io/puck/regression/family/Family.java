package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.Special;
import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.table.Cells;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A response distribution and link, parameterised as in brms. */
public enum Family {
  GAUSSIAN("gaussian", Link.IDENTITY, Auxiliary.SIGMA),
  STUDENT("student", Link.IDENTITY, Auxiliary.SIGMA, Auxiliary.NU),
  BERNOULLI("bernoulli", Link.LOGIT),
  BERNOULLI_PROBIT("bernoulli", Link.PROBIT),
  BINOMIAL("binomial", Link.LOGIT),
  BINOMIAL_PROBIT("binomial", Link.PROBIT),
  POISSON("poisson", Link.LOG),
  NEGBINOMIAL("negbinomial", Link.LOG, Auxiliary.COUNT_SHAPE),
  GAMMA("gamma", Link.LOG, Auxiliary.GAMMA_SHAPE),
  LOGNORMAL("lognormal", Link.IDENTITY, Auxiliary.SIGMA),
  BETA("beta", Link.LOGIT, Auxiliary.PHI),
  ZERO_INFLATED_POISSON("zero_inflated_poisson", Link.LOG, Auxiliary.ZI),
  ZERO_INFLATED_NEGBINOMIAL(
      "zero_inflated_negbinomial", Link.LOG, Auxiliary.COUNT_SHAPE, Auxiliary.ZI),
  CUMULATIVE("cumulative", Link.LOGIT),
  CUMULATIVE_PROBIT("cumulative", Link.PROBIT),
  CATEGORICAL("categorical", Link.LOGIT);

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

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Auxiliary> auxiliaries;

  Family(String distribution, Link link, Auxiliary... auxiliaries) {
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
    return this == BINOMIAL || this == BINOMIAL_PROBIT;
  }

  public boolean isBinary() {
    return this == BERNOULLI || this == BERNOULLI_PROBIT;
  }

  public boolean isOrdinal() {
    return this == CUMULATIVE || this == CUMULATIVE_PROBIT;
  }

  /** Whether the log likelihood, less terms in the data alone, is linear in the response. */
  public boolean isLinearInResponse() {
    return isBinary() || hasTrials() || this == POISSON;
  }

  /** Whether the likelihood takes the log of the response in place of the response. */
  public boolean takesLogResponse() {
    return this == GAMMA || this == LOGNORMAL;
  }

  /** A response as the likelihood takes it. A categorical one comes as its position from 0. */
  public double store(double y) {
    return takesLogResponse()
        ? Math.log(y)
        : this == BETA ? Math.log(y / (1 - y)) : isOrdinal() ? y - 1 : y;
  }

  /** The inverse of {@link #store}, but with every category counted from 1. */
  public double restore(double stored) {
    return takesLogResponse()
        ? Math.exp(stored)
        : this == BETA
            ? Special.sigmoid(stored)
            : isOrdinal() || this == CATEGORICAL ? stored + 1 : stored;
  }

  /** What a finite response must be, if this one is not; otherwise null. */
  public @Nullable String unmetSupport(double y, double trials) {
    boolean count = y >= 0 && y == Math.rint(y);
    return switch (this) {
      case GAUSSIAN, STUDENT, CATEGORICAL -> null;
      case BETA -> y > 0 && y < 1 ? null : "a number above 0 and below 1";
      case CUMULATIVE, CUMULATIVE_PROBIT -> count && y > 0 ? null : "a whole number of at least 1";
      case BERNOULLI, BERNOULLI_PROBIT -> y == 0 || y == 1 ? null : "0 or 1";
      case BINOMIAL, BINOMIAL_PROBIT ->
          count && y <= trials
              ? null
              : "a whole number from 0 to the number of trials, " + Cells.show(trials);
      case POISSON, NEGBINOMIAL, ZERO_INFLATED_POISSON, ZERO_INFLATED_NEGBINOMIAL ->
          count ? null : "a whole number of at least 0";
      case GAMMA, LOGNORMAL -> y > 0 ? null : "a number above 0";
    };
  }

  /** For a family with one linear predictor, and this many auxiliaries or thresholds. */
  public Likelihood newLikelihood(Kernel kernel, int count) {
    return switch (this) {
      case GAUSSIAN, LOGNORMAL -> new GaussianLikelihood();
      case STUDENT -> new StudentLikelihood(kernel);
      case BERNOULLI, BINOMIAL -> new LogitLikelihood(kernel);
      case BERNOULLI_PROBIT, BINOMIAL_PROBIT -> new ProbitLikelihood(kernel);
      case POISSON -> new PoissonLikelihood(kernel);
      case NEGBINOMIAL -> new NegativeBinomialLikelihood(kernel);
      case GAMMA -> new GammaLikelihood(kernel);
      case BETA -> new BetaLikelihood(kernel);
      case ZERO_INFLATED_POISSON ->
          new ZeroInflatedLikelihood(kernel, new PoissonLikelihood(kernel), 0);
      case ZERO_INFLATED_NEGBINOMIAL ->
          new ZeroInflatedLikelihood(kernel, new NegativeBinomialLikelihood(kernel), 1);
      case CUMULATIVE, CUMULATIVE_PROBIT ->
          new OrdinalLikelihood(kernel, link == Link.PROBIT, count);
      case CATEGORICAL -> throw new IllegalStateException("Each category has its own predictor");
    };
  }
}
