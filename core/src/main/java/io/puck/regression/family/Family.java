package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.table.Cells;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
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
  LOGNORMAL("lognormal", Link.IDENTITY, Auxiliary.SIGMA);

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
    GAMMA_SHAPE("shape", 0);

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

  public boolean hasTrials() {
    return this == BINOMIAL || this == BINOMIAL_PROBIT;
  }

  public boolean isBinary() {
    return this == BERNOULLI || this == BERNOULLI_PROBIT;
  }

  /** Whether the log likelihood, less terms in the data alone, is linear in the response. */
  public boolean isLinearInResponse() {
    return isBinary() || hasTrials() || this == POISSON;
  }

  /** Whether the likelihood takes the log of the response in place of the response. */
  public boolean takesLogResponse() {
    return this == GAMMA || this == LOGNORMAL;
  }

  /** What a finite response must be, if this one is not; otherwise null. */
  public @Nullable String unmetSupport(double y, double trials) {
    boolean count = y >= 0 && y == Math.rint(y);
    return switch (this) {
      case GAUSSIAN, STUDENT -> null;
      case BERNOULLI, BERNOULLI_PROBIT -> y == 0 || y == 1 ? null : "0 or 1";
      case BINOMIAL, BINOMIAL_PROBIT ->
          count && y <= trials
              ? null
              : "a whole number from 0 to the number of trials, " + Cells.show(trials);
      case POISSON, NEGBINOMIAL -> count ? null : "a whole number of at least 0";
      case GAMMA, LOGNORMAL -> y > 0 ? null : "a number above 0";
    };
  }

  public Likelihood newLikelihood(Kernel kernel) {
    return switch (this) {
      case GAUSSIAN, LOGNORMAL -> new GaussianLikelihood();
      case STUDENT -> new StudentLikelihood(kernel);
      case BERNOULLI, BINOMIAL -> new LogitLikelihood(kernel);
      case BERNOULLI_PROBIT, BINOMIAL_PROBIT -> new ProbitLikelihood(kernel);
      case POISSON -> new PoissonLikelihood(kernel);
      case NEGBINOMIAL -> new NegativeBinomialLikelihood(kernel);
      case GAMMA -> new GammaLikelihood(kernel);
    };
  }
}
