package io.puck.regression.formula;

import io.puck.diagnostics.Quantiles;
import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.table.Cells;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An expression in a run's variables, or a claim about them, as brms's {@code hypothesis} takes it.
 * A coefficient may be named without its {@code b_}.
 */
public final class Hypothesis {
  private static final List<String> FUNCTIONS =
      List.of("exp", "log", "log1p", "sqrt", "abs", "plogis", "ifelse");

  /** A longer name with symbols in it needs back-quotes. */
  private static final int LONGEST_NAME = 200;

  /** What is likely meant for a name, though it is none. */
  private static final Pattern LIKE_A_NAME =
      Pattern.compile("[\\p{L}\\p{M}\\p{N}_.:]*+(\\[[^]]*+])?");

  private final String text;
  private final Set<String> known;

  /** What is estimated: an expression, or the left side of a comparison less its right. */
  private final @Nullable Expression estimate;

  private final @Nullable Expression claim;

  public Hypothesis(String text, Set<String> known) {
    this.text = Normalizer.normalize(text, Normalizer.Form.NFC);
    this.known = known;
    Tokens tokens = new Tokens(this.text, "hypothesis", this::nameEnd);
    tokens
        .calls()
        .filter(call -> !FUNCTIONS.contains(call.text()))
        .findFirst()
        .ifPresent(
            call -> {
              throw tokens.error(
                  call.position(),
                  "unknown function '"
                      + call.text()
                      + "'. The functions are "
                      + String.join(", ", FUNCTIONS)
                      + ".");
            });
    ExpressionParser parser = new ExpressionParser(tokens, null);
    Expression whole = parser.argument();
    if (!whole.isLogical() && tokens.accept("=")) {
      whole = new Expression.Arithmetic('-', whole, parser.arithmetic());
    }
    if (tokens.peek().kind() != Token.Kind.END) {
      throw tokens.unexpected("an operator such as '+' or '>'");
    }
    if (whole.walk().anyMatch(Expression.Match.class::isInstance)) {
      throw new BadInputException(
          "The hypothesis "
              + Cells.quote(text)
              + " has text in quotes, but a run's variables are numbers.");
    }
    this.claim = whole.isLogical() ? whole : null;
    this.estimate =
        whole instanceof Expression.Comparison comparison && !"&|".contains(comparison.operator())
            ? new Expression.Arithmetic('-', comparison.left(), comparison.right())
            : whole.isLogical() ? null : whole;
    if (variables().isEmpty()) {
      throw new BadInputException("The hypothesis " + Cells.quote(text) + " names no variable.");
    }
  }

  /** That of the longest variable that starts here. */
  private int nameEnd(int start) {
    Matcher likely = LIKE_A_NAME.matcher(text).region(start, text.length());
    int least = likely.lookingAt() ? likely.end() : start;
    for (int end = Math.min(text.length(), start + LONGEST_NAME); end > least; end--) {
      boolean cut = end < text.length() && Character.isUnicodeIdentifierPart(text.charAt(end));
      if (!cut && find(text.substring(start, end)).isPresent()) {
        return end;
      }
    }
    return least;
  }

  private Optional<String> find(String name) {
    return Stream.of(name, name.replace(", ", ","), "b_" + name)
        .filter(known::contains)
        .findFirst();
  }

  private String variable(String name) {
    return find(name)
        .orElseThrow(
            () ->
                new BadInputException(
                    "The run has no variable "
                        + Cells.quote(name)
                        + ". "
                        + Spelling.suggest(name, known)));
  }

  public List<String> variables() {
    return Stream.concat(Stream.ofNullable(claim), Stream.ofNullable(estimate))
        .flatMap(Expression::columns)
        .map(this::variable)
        .distinct()
        .toList();
  }

  /** The names of the figures of {@link #answer}. */
  public static List<String> columns(Quantiles quantiles) {
    return Stream.concat(quantiles.columns().stream(), Stream.of("probability", "evidence_ratio"))
        .toList();
  }

  /**
   * NaN stands for what does not apply.
   *
   * @param draws of each of the {@link #variables}
   */
  public double[] answer(double[][] draws, Quantiles quantiles) {
    double[] figures = new double[columns(quantiles).size()];
    Arrays.fill(figures, Double.NaN);
    if (estimate != null) {
      System.arraycopy(
          quantiles.summarise(values(estimate, draws)), 0, figures, 0, figures.length - 2);
    }
    if (claim != null) {
      double holds = Arrays.stream(values(claim, draws)).sum();
      figures[figures.length - 2] = holds / draws[0].length;
      figures[figures.length - 1] = holds / (draws[0].length - holds);
    }
    return figures;
  }

  private double[] values(Expression expression, double[][] draws) {
    List<String> names = variables();
    double[] values =
        Evaluation.of(
            expression,
            draws[0].length,
            name -> draws[names.indexOf(variable(((Expression.Name) name).column()))]);
    if (!Vectors.isFinite(values)) {
      throw new BadInputException(
          "The hypothesis "
              + Cells.quote(text)
              + " is undefined or infinite under "
              + Arrays.stream(values).filter(x -> !Double.isFinite(x)).count()
              + " of the "
              + values.length
              + " draws.");
    }
    return values;
  }
}
