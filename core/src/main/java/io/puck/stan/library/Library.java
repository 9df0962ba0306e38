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
import java.util.stream.Stream;

/** The table of built-in functions and operators. */
public final class Library {
  private static final Map<String, List<Entry>> BY_NAME = build();
  private static final Map<String, Expr> EXPRESSIONS = new ConcurrentHashMap<>();
  private static final Map<List<Object>, Entry> SCALARS = new ConcurrentHashMap<>();

  /** The parts of Stan that are left out, by their names. */
  private static final Map<String, String> LEFT_OUT =
      Map.of(
          "decompositions into complex matrices",
              "complex_schur_decompose.*|eigenvalues|eigenvectors|eigendecompose",
          "differential-algebraic equations", "dae(_tol)?",
          "embedded Laplace approximations",
              "laplace_(marginal|latent).*|generate_laplace_options");

  private Library() {}

  private static Map<String, List<Entry>> build() {
    Entries entries = new Entries();
    Operators.addTo(entries.area("Operators"));
    ScalarFunctions.addTo(entries.area("Functions of scalars, most of them also of each element"));
    SpecialFunctions.addTo(entries.area("Special functions"));
    Transcendentals.addTo(entries);
    ContainerFunctions.addTo(entries.area("Arrays, vectors and matrices"));
    SummaryFunctions.addTo(entries.area("Reductions and mixtures"));
    MatrixFunctions.addTo(entries.area("Linear algebra"));
    Covariances.addTo(entries.area("Gaussian process covariances"));
    ContinuousDistributions.addTo(entries.area("Continuous distributions"));
    DiscreteDistributions.addTo(entries.area("Discrete distributions"));
    CategoricalDistributions.addTo(entries.area("Categories and hidden Markov models"));
    MultivariateDistributions.addTo(entries.area("Multivariate distributions"));
    FirstPassages.addTo(entries.area("Wiener first passage times"));
    Constraints.addTo(entries.area("Constraining transforms"));
    ComplexFunctions.addTo(entries.area("Complex numbers"));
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
        .findFirst();
  }
}
