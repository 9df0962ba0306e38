package io.puck.regression.family;

import io.puck.regression.likelihood.Link;
import io.puck.regression.prior.Prior;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A parameter of a distribution other than its mean.
 *
 * @param links those that a formula for it may have. The first is the default, and sets its range
 * @param prior its default; null for one that is scaled to the response
 * @param typical where the sampler starts it; for a scale, in units of the response's spread
 */
public record Auxiliary(String name, List<Link> links, @Nullable Prior prior, double typical) {
  static final List<Link> POSITIVE = List.of(Link.LOG, Link.IDENTITY, Link.SOFTPLUS);

  public static final Auxiliary SIGMA = new Auxiliary("sigma", POSITIVE, null, 1);

  /** A shape or a precision, with brms's vague prior. */
  static Auxiliary precision(String name) {
    return new Auxiliary(name, POSITIVE, Prior.of(Prior.Distribution.GAMMA, 0.01, 0.01), 1);
  }

  static Auxiliary probability(String name) {
    return new Auxiliary(
        name, List.of(Link.LOGIT, Link.IDENTITY), Prior.of(Prior.Distribution.BETA, 1, 1), 0.5);
  }

  public Link link() {
    return links.get(0);
  }

  /** Whether it is in the units of the response. */
  public boolean isScale() {
    return prior == null;
  }
}
