package io.puck.regression.design;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.regression.formula.Expression;
import io.puck.table.Cells;
import io.puck.table.Column;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Expands terms into coefficients, in the order of R's {@code model.matrix} and with brms's names.
 */
final class Contrasts {
  static final int MAX_COEFFICIENTS = 10_000;

  final List<String> names = new ArrayList<>();

  /** The class of each coefficient, with which its name starts. */
  final List<String> classes = new ArrayList<>();

  final List<SpecialTerm> specials = new ArrayList<>();
  final List<Part> parts = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();

  private final Variables variables;

  Contrasts(boolean intercept, List<List<Expression>> terms, Variables variables) {
    this.variables = variables;
    List<int[]> firstLevels = firstLevels(intercept, terms, variables);
    for (int t = 0; t < terms.size(); t++) {
      if (!terms.get(t).get(0).isSpecial()) {
        expand(terms.get(t), firstLevels.get(t));
      }
    }
    for (List<Expression> term : terms) {
      if (term.get(0) instanceof Expression.Smooth smooth) {
        expand(smooth);
      } else if (term.get(0) instanceof Expression.Monotonic monotonic) {
        expand(monotonic);
      }
    }
  }

  private void name(String coefficientClass, String name) {
    classes.add(coefficientClass);
    names.add(name);
  }

  /** Any lines, and then the curves of each level in turn. */
  private void expand(Expression.Smooth smooth) {
    Expression by = smooth.by();
    String stem = rename("s" + smooth.operand().label());
    List<String> levels =
        by == null
            ? List.of("")
            : requireNonNull(variables.factor(by)).levels().stream()
                .map(level -> rename(by.label() + level))
                .toList();
    int lines = smooth.cyclic() ? 0 : 1;
    int curves = smooth.size() - 2;
    for (int column = 0; column < lines + curves; column++) {
      parts.add(
          new Part(
              names.size() + (column < lines ? 0 : lines * levels.size() + column - lines),
              List.of(new Part.Numeric(smooth, column)),
              by == null
                  ? List.of()
                  : List.of(new Part.Factor(by, 0, column < lines ? 1 : curves))));
    }
    levels.stream()
        .filter(level -> lines > 0)
        .forEach(level -> name("bs", stem + (by == null ? "" : ":") + level + "_1"));
    for (String level : levels) {
      specials.add(new SpecialTerm(stem + level + "_1", names.size(), curves, false));
      IntStream.rangeClosed(1, curves).forEach(k -> name("s", stem + level + "_1[" + k + "]"));
    }
  }

  /** The rows take an effect for each level but the first, in the place of each step's share. */
  private void expand(Expression.Monotonic term) {
    String stem = rename(term.label());
    int levels = variables.steps(term).levels().size();
    specials.add(new SpecialTerm(stem + "1", names.size(), levels, true));
    name("bsp", stem);
    parts.add(new Part(names.size(), List.of(), List.of(new Part.Factor(term, 1, 1))));
    IntStream.range(1, levels).forEach(k -> name("simo", stem + "1[" + k + "]"));
  }

  /** For each variable of each term, 1 if it is a factor that drops its first level, else 0. */
  static List<int[]> firstLevels(
      boolean intercept, List<List<Expression>> terms, Variables variables) {
    List<int[]> all = new ArrayList<>();
    boolean needsBaseline = !intercept && !terms.contains(List.of(new Expression.Ones()));
    List<Set<Expression>> earlier = new ArrayList<>();
    for (List<Expression> term : terms) {
      int[] firstLevels = new int[term.size()];
      for (int i = 0; i < term.size(); i++) {
        if (variables.factor(term.get(i)) != null) {
          // A factor drops its first level if the rest of the term is already in the model. With
          // no intercept, the first factor keeps every level to stand in for one.
          Set<Expression> rest = new HashSet<>(term);
          rest.remove(term.get(i));
          boolean covered =
              rest.isEmpty() || earlier.stream().anyMatch(other -> other.containsAll(rest));
          firstLevels[i] = covered && !needsBaseline ? 1 : 0;
          needsBaseline = false;
        }
      }
      all.add(firstLevels);
      earlier.add(new HashSet<>(term));
    }
    return all;
  }

  private void expand(List<Expression> term, int[] firstLevels) {
    String label = term.stream().map(Expression::label).collect(Collectors.joining(":"));
    List<String> termNames = List.of("");
    List<Part> termParts = List.of(new Part(names.size(), List.of(), List.of()));
    for (int i = 0; i < term.size(); i++) {
      Expression variable = term.get(i);
      Column factor = variables.factor(variable);
      List<String> suffixes = suffixes(variable, firstLevels[i]);
      if (factor != null && suffixes.isEmpty()) {
        warnings.add(
            "Column '"
                + factor.name()
                + "' is constant (always "
                + Cells.quote(factor.levels().get(0))
                + "), so "
                + label
                + " has no coefficient. Remove it from the formula.");
        return;
      }
      int stride = termNames.size();
      if (names.size() + (long) stride * suffixes.size() > MAX_COEFFICIENTS) {
        throw new BadInputException(
            "The term "
                + label
                + " takes the model past "
                + MAX_COEFFICIENTS
                + " coefficients, the most that it may have.");
      }
      String prefix = (i == 0 ? "" : ":") + variable.label();
      List<String> heads = termNames;
      termNames =
          suffixes.stream()
              .flatMap(suffix -> heads.stream().map(head -> head + prefix + suffix))
              .toList();
      List<Part> longer = new ArrayList<>();
      for (Part part : termParts) {
        if (factor != null) {
          longer.add(
              new Part(
                  part.coefficient(),
                  part.numerics(),
                  append(part.factors(), new Part.Factor(variable, firstLevels[i], stride))));
        }
        for (int column = 0; factor == null && column < suffixes.size(); column++) {
          longer.add(
              new Part(
                  part.coefficient() + column * stride,
                  append(part.numerics(), new Part.Numeric(variable, column)),
                  part.factors()));
        }
      }
      termParts = longer;
    }
    termNames.forEach(name -> name("b", rename(name)));
    parts.addAll(termParts);
  }

  private List<String> suffixes(Expression variable, int firstLevel) {
    Column factor = variables.factor(variable);
    if (factor != null) {
      return factor.levels().subList(firstLevel, factor.levels().size());
    }
    int columns = variable instanceof Expression.Poly poly ? poly.degree() : 1;
    return columns == 1
        ? List.of("")
        : IntStream.rangeClosed(1, columns).mapToObj(Integer::toString).toList();
  }

  private static String rename(String name) {
    return name.replaceAll("[ ()\\[\\],\"'?`\\p{Cntrl}]", "")
        .replace("+", "P")
        .replace("-", "M")
        .replace("*", "MU")
        .replace("/", "D")
        .replace("^", "E")
        .replace("=", "EQ");
  }

  private static <T> List<T> append(List<T> list, T last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }
}
