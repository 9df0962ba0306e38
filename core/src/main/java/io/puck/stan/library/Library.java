package io.puck.stan.library;

import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Parser;
import io.puck.stan.syntax.SourceFile;
import io.puck.stan.syntax.Type;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The table of built-in functions and operators. */
public final class Library {
  private static final Map<String, List<Entry>> BY_NAME = build();
  private static final Map<String, Expr> EXPRESSIONS = new ConcurrentHashMap<>();
  private static final Map<List<Object>, Entry> SCALARS = new ConcurrentHashMap<>();

  /** The parts of Stan that are left out, by how their names start. */
  private static final Map<String, String> LEFT_OUT =
      Map.of(
          "complex numbers",
              "to_complex|get_real|get_imag|conj|polar|proj|(inv_)?fft2?|complex_.*|eigenvalues|eigenvectors",
          "tuples", "qr|qr_thin|svd|eigendecompose(_sym)?|csr_extract",
          "algebraic solvers", "algebra_solver.*|solve_(newton|powell).*",
          "differential-algebraic equations", "dae(_tol)?",
          "numerical integrals", "integrate_1d.*",
          "embedded Laplace approximations",
              "laplace_(marginal|latent).*|generate_laplace_options");

  private static final Pattern MISSING =
      Pattern.compile(
          "map_rect|ode_adjoint_tol_ctl|svd_[UV]|singular_values|generalized_inverse|lambert_w.*"
              + "|.*bessel_(first|second)_kind|hypergeometric_\\w[Ff]\\w|inv_inc_beta|std_normal_log_qf|student_t_qf"
              + "|(wiener|gaussian_dlm_obs|lkj_cov|matrix_normal_prec|beta_neg_binomial|yule_simon)(_[a-z_]+)?"
              + "|von_mises_(l|lc)?cdf|.*_(un)?constrain|.*_jacobian");

  private Library() {}

  private static Map<String, List<Entry>> build() {
    Entries entries = new Entries();
    Operators.addTo(entries.area("Operators"));
    ScalarFunctions.addTo(entries.area("Functions of scalars, most of them also of each element"));
    SpecialFunctions.addTo(entries.area("Special functions"));
    ContainerFunctions.addTo(entries.area("Arrays, vectors and matrices"));
    SummaryFunctions.addTo(entries.area("Reductions and mixtures"));
    MatrixFunctions.addTo(entries.area("Linear algebra"));
    Covariances.addTo(entries.area("Gaussian process covariances"));
    ContinuousDistributions.addTo(entries.area("Continuous distributions"));
    DiscreteDistributions.addTo(entries.area("Discrete distributions"));
    CategoricalDistributions.addTo(entries.area("Categories and hidden Markov models"));
    MultivariateDistributions.addTo(entries.area("Multivariate distributions"));
    LinearModels.addTo(entries.area("Generalised linear models"));
    return entries.byName;
  }

  public static List<Entry> named(String name) {
    return BY_NAME.getOrDefault(name, List.of());
  }

  public static Stream<Entry> entries() {
    return BY_NAME.values().stream().flatMap(List::stream);
  }

  /** The function of reals that a formula means by a name. */
  public static Entry scalar(String name, int arguments) {
    return SCALARS.computeIfAbsent(List.of(name, arguments), key -> findScalar(name, arguments));
  }

  private static Entry findScalar(String name, int arguments) {
    List<Type> reals = Collections.nCopies(arguments, Type.REAL);
    return named(name).stream()
        .filter(entry -> entry.signature().match(reals).isPresent())
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("The library has no " + name + reals));
  }

  /** The syntax of a formula or macro. */
  public static Expr expression(String text) {
    return EXPRESSIONS.computeIfAbsent(
        text, key -> Parser.expression(new SourceFile("the library", key)));
  }

  /** Why a function that Stan has is not here, if it is one. */
  public static Optional<String> whyMissing(String name) {
    return LEFT_OUT.entrySet().stream()
        .filter(part -> name.matches(part.getValue()))
        .map(part -> "'" + name + "' is not supported, since " + part.getKey() + " are not.")
        .findFirst()
        .or(
            () ->
                Optional.of("'" + name + "' is not supported.")
                    .filter(why -> MISSING.matcher(name).matches()));
  }
}
