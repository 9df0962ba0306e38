package io.puck.regression.family;

import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.regression.likelihood.Link;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.apache.commons.statistics.distribution.BinomialDistribution;
import org.apache.commons.statistics.distribution.CauchyDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.apache.commons.statistics.distribution.TDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;

/**
 * The families as the textbooks write them. Parameters are the linear predictors and then the
 * auxiliaries.
 */
public final class References {
  private References() {}

  private static double inverse(Link link, double eta) {
    return switch (link) {
      case IDENTITY -> eta;
      case LOG -> Math.exp(eta);
      case LOGIT -> 1 / (1 + Math.exp(-eta));
      case PROBIT -> NormalDistribution.of(0, 1).cumulativeProbability(eta);
      case CLOGLOG -> -Math.expm1(-Math.exp(eta));
      case CAUCHIT -> CauchyDistribution.of(0, 1).cumulativeProbability(eta);
      case INVERSE -> 1 / eta;
      case SOFTPLUS -> Math.log1p(Math.exp(eta));
      default -> throw new AssertionError(link);
    };
  }

  public static double logDensity(Family family, double y, int n, double[] p) {
    int k = (int) y;
    if (family.isOrdinal()) {
      return Math.log(
          (k == p.length ? 1 : inverse(family.link(), p[k] - p[0]))
              - (k == 1 ? 0 : inverse(family.link(), p[k - 1] - p[0])));
    }
    return family.isCategorical()
        ? (k == 1 ? 0 : p[k - 2]) - Math.log(1 + Math.exp(p[0]) + Math.exp(p[1]))
        : logDensity(family.name(), y, n, inverse(family.link(), p[0]), p);
  }

  private static double logDensity(String name, double y, int n, double mu, double[] p) {
    int k = (int) y;
    double last = p[p.length - 1];
    String inner = name.replaceFirst("^(zero_inflated|hurdle)_", "");
    if (!inner.equals(name)) {
      double atZero =
          inner.equals("poisson") || inner.equals("negbinomial")
              ? Math.exp(logDensity(inner, 0, n, mu, p))
              : 0;
      boolean hurdle = name.startsWith("hurdle");
      return y == 0
          ? Math.log(hurdle ? last : last + (1 - last) * atZero)
          : Math.log(1 - last)
              + logDensity(inner, y, n, mu, p)
              - (hurdle ? Math.log1p(-atZero) : 0);
    }
    return switch (name) {
      case "gaussian" -> NormalDistribution.of(mu, p[1]).logDensity(y);
      case "student" -> TDistribution.of(p[2]).logDensity((y - mu) / p[1]) - Math.log(p[1]);
      case "bernoulli", "binomial" -> BinomialDistribution.of(n, mu).logProbability(k);
      case "poisson" -> PoissonDistribution.of(mu).logProbability(k);
      case "negbinomial" ->
          LogGamma.value(y + p[1])
              - LogGamma.value(y + 1)
              - LogGamma.value(p[1])
              + y * Math.log(mu)
              + p[1] * Math.log(p[1])
              - (y + p[1]) * Math.log(mu + p[1]);
      case "gamma" -> GammaDistribution.of(p[1], mu / p[1]).logDensity(y);
      case "lognormal" -> LogNormalDistribution.of(mu, p[1]).logDensity(y);
      case "beta" -> BetaDistribution.of(p[1] * mu, p[1] * (1 - mu)).logDensity(y);
      case "weibull" ->
          WeibullDistribution.of(p[1], mu / Math.exp(LogGamma.value(1 + 1 / p[1]))).logDensity(y);
      case "exponential" -> ExponentialDistribution.of(mu).logDensity(y);
      case "beta_binomial" ->
          LogBeta.value(y + mu * p[1], n - y + (1 - mu) * p[1])
              - LogBeta.value(mu * p[1], (1 - mu) * p[1])
              - Math.log(n + 1)
              - LogBeta.value(y + 1, n - y + 1);
      case "skew_normal" -> {
        double shift = p[2] / Math.hypot(1, p[2]) * Math.sqrt(2 / Math.PI);
        double omega = p[1] / Math.sqrt(1 - shift * shift);
        double z = (y - mu) / omega + shift;
        NormalDistribution normal = NormalDistribution.of(0, 1);
        yield p[2] * z < -30
            ? Double.NaN
            : Math.log(2 / omega)
                + normal.logDensity(z)
                + Math.log(normal.cumulativeProbability(p[2] * z));
      }
      case "asym_laplace" ->
          Math.log(p[2] * (1 - p[2]) / p[1]) - (y - mu) / p[1] * (y < mu ? p[2] - 1 : p[2]);
      case "tweedie" -> compound(y, mu, p[1], p[2]);
      default -> throw new AssertionError(name);
    };
  }

  public static double[] responses(Family family, int trials) {
    return family.isOrdinal()
        ? new double[] {1, 2, 4}
        : family.isCategorical()
            ? new double[] {1, 2, 3}
            : DoubleStream.of(0, 1e-9, 0.3, 0.999, 1, 7, 64, 65, 1000)
                .filter(y -> family.support().unmet(y, trials) == null)
                .toArray();
  }

  /** Random ones, well inside their ranges. */
  public static double[] parameters(Family family, RandomStream random) {
    double[] p = typical(family);
    Link link = family.link();
    p[0] =
        family.isOrdinal()
            ? random.uniform(-1, 1)
            : link.of(
                Double.isFinite(link.upper()) || Double.isFinite(family.defaultLink().upper())
                    ? random.uniform(0.02, 0.98)
                    : link == Link.IDENTITY && family.defaultLink() == link
                        ? random.uniform(-3, 3)
                        : Math.exp(random.uniform(-2, 3)));
    for (int k = 0; k < family.auxiliaries().size(); k++) {
      Link own = family.auxiliaries().get(k).link();
      p[k + 1] =
          own.inverse(Double.isFinite(own.upper()) ? random.uniform(-3, 3) : random.uniform(-1, 5));
    }
    return p;
  }

  public static double[] typical(Family family) {
    if (family.isOrdinal() || family.isCategorical()) {
      return family.isOrdinal() ? new double[] {0.4, -1, 0.2, 1.5} : new double[] {0.4, 1.3};
    }
    return DoubleStream.concat(
            DoubleStream.of(family.link().of(0.6)),
            family.auxiliaries().stream()
                .mapToDouble(each -> each.name().equals("nu") ? 7 : each.link().inverse(0.4)))
        .toArray();
  }

  /** A Poisson number of gamma variates. */
  private static double compound(double y, double mu, double phi, double power) {
    PoissonDistribution counts =
        PoissonDistribution.of(Math.pow(mu, 2 - power) / (phi * (2 - power)));
    return y == 0
        ? counts.logProbability(0)
        : IntStream.rangeClosed(1, 4000)
            .mapToDouble(
                j ->
                    counts.logProbability(j)
                        + GammaDistribution.of(
                                j * (2 - power) / (power - 1),
                                phi * (power - 1) * Math.pow(mu, power - 1))
                            .logDensity(y))
            .reduce(Double.NEGATIVE_INFINITY, Special::logSumExp);
  }
}
