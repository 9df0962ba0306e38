package io.puck.regression.formula;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Leaves group terms out of a formula, as brms's {@code re_formula} does. */
final class KeptGroups {
  private KeptGroups() {}

  /** The text is NA for none, or lists those to keep, as in {@code ~ (1 | g)}. */
  static Formula apply(Formula formula, String text, List<String> columns) {
    List<Group> wanted = text.strip().equals("NA") ? List.of() : parse(formula, text, columns);
    for (Group each : wanted) {
      List<Group> found =
          formula.groups().stream().flatMap(group -> common(group, List.of(each))).toList();
      if ((each.intercept() && found.stream().noneMatch(Group::intercept))
          || !each.terms().stream()
              .allMatch(term -> found.stream().anyMatch(group -> has(group, term)))) {
        throw new BadInputException(
            "--re-formula has a term for '"
                + each.name()
                + "' that the model does not. "
                + (formula.groups().isEmpty()
                    ? "It has no group terms."
                    : "Its own are "
                        + Spelling.list(
                            formula.groups().stream().map(KeptGroups::label).distinct().toList())
                        + "."));
      }
    }
    Map<String, LinearFormula> further = new LinkedHashMap<>(formula.further());
    further.replaceAll((name, side) -> narrow(side, wanted));
    return new Formula(formula.left(), narrow(formula.mean(), wanted), further, formula.fixed());
  }

  private static List<Group> parse(Formula formula, String text, List<String> columns) {
    Tokens tokens = new Tokens(text, "--re-formula", at -> at);
    tokens.accept("~");
    LinearFormula side = new TermParser(tokens, columns, formula.left()).parse();
    if (tokens.peek().kind() != Token.Kind.END
        || !side.terms().isEmpty()
        || !side.offsets().isEmpty()) {
      throw new BadInputException(
          "--re-formula takes NA, or the group terms to keep, as in '~ (1 | g)'.");
    }
    return side.groups();
  }

  private static LinearFormula narrow(LinearFormula side, List<Group> wanted) {
    return new LinearFormula(
        side.intercept(),
        side.terms(),
        side.offsets(),
        side.groups().stream().flatMap(group -> common(group, wanted)).toList());
  }

  /** What is wanted of a term, if anything. */
  private static Stream<Group> common(Group group, List<Group> wanted) {
    List<Group> alike =
        wanted.stream()
            .filter(each -> Set.copyOf(each.by()).equals(Set.copyOf(group.by())))
            .toList();
    boolean intercept = group.intercept() && alike.stream().anyMatch(Group::intercept);
    List<List<Expression>> terms =
        group.terms().stream()
            .filter(term -> alike.stream().anyMatch(each -> has(each, term)))
            .toList();
    return intercept || !terms.isEmpty()
        ? Stream.of(new Group(group.by(), intercept, terms, group.correlated(), group.id()))
        : Stream.empty();
  }

  private static boolean has(Group group, List<Expression> term) {
    return group.terms().stream().anyMatch(each -> Set.copyOf(each).equals(Set.copyOf(term)));
  }

  private static String label(Group group) {
    return Stream.concat(
            Stream.of(group.intercept() ? "1" : "0"),
            group.terms().stream()
                .map(term -> term.stream().map(Expression::label).collect(Collectors.joining(":"))))
        .collect(Collectors.joining(" + ", "(", " | " + group.name() + ")"));
  }
}
