package io.puck.regression.family;

import static java.util.Objects.requireNonNull;

import io.puck.math.Kernel;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Support;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What a family is, whatever its links. Each is declared beside its {@link Likelihood}, and listed
 * in {@link Family}.
 *
 * @param links those that the mean may have. The first is the default
 * @param factories for the default link, and any other that has a likelihood of its own
 */
record Distribution(
    String name,
    Support support,
    List<Link> links,
    Map<Link, Factory> factories,
    List<Auxiliary> auxiliaries) {
  static final List<Link> REAL_LINKS =
      List.of(
          Link.IDENTITY,
          Link.LOG,
          Link.INVERSE,
          Link.SOFTPLUS,
          Link.LOGIT,
          Link.PROBIT,
          Link.CLOGLOG,
          Link.CAUCHIT);
  static final List<Link> POSITIVE_LINKS =
      List.of(Link.LOG, Link.IDENTITY, Link.INVERSE, Link.SOFTPLUS);
  static final List<Link> COUNT_LINKS = List.of(Link.LOG, Link.IDENTITY, Link.SOFTPLUS);
  static final List<Link> CHANCE_LINKS =
      List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG, Link.CAUCHIT, Link.IDENTITY, Link.LOG);

  /** Only an ordinal family has thresholds. */
  interface Factory {
    Likelihood make(Kernel kernel, int thresholds);
  }

  static Distribution of(
      String name,
      Support support,
      List<Link> links,
      Function<Kernel, Likelihood> factory,
      Auxiliary... auxiliaries) {
    return new Distribution(
        name,
        support,
        links,
        Map.of(links.get(0), (kernel, thresholds) -> factory.apply(kernel)),
        List.of(auxiliaries));
  }

  Likelihood newLikelihood(Link link, Kernel kernel, int thresholds) {
    return requireNonNull(factories.get(link)).make(kernel, thresholds);
  }

  /** The same with a further parameter, whose likelihood is made of this one's. */
  Distribution mixed(
      String prefix,
      Support wider,
      Auxiliary further,
      BiFunction<Kernel, Likelihood, Likelihood> mixture) {
    return of(
        prefix + name,
        wider,
        links,
        kernel -> mixture.apply(kernel, newLikelihood(links.get(0), kernel, 0)),
        Stream.concat(auxiliaries.stream(), Stream.of(further)).toArray(Auxiliary[]::new));
  }
}
