package io.puck.regression.design;

import io.puck.model.BadInputException;
import io.puck.regression.formula.Group;
import io.puck.regression.formula.LinearFormula;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A model's right sides, expanded into the columns and parts of one design. */
final class Expanded {
  private static final int MOST_EFFECTS = 5_000_000;

  final List<String> names = new ArrayList<>();
  final List<String> classes = new ArrayList<>();
  final List<SpecialTerm> specials = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();
  final List<Part> dense = new ArrayList<>();
  final List<Part> coded = new ArrayList<>();
  final List<GroupTerm> groups = new ArrayList<>();
  final List<Predictor> predictors = new ArrayList<>();
  final BitSet centred = new BitSet();

  /** The right side of each coded part, and then of each of the group terms'. */
  private final List<Integer> owners = new ArrayList<>();

  private int effects;

  Expanded(Sides sides, Variables variables, Function<List<String>, Grouping> groupings) {
    int count = sides.formulas().size();
    int[] firstCoefficients = new int[count + 1];
    int[] firstColumns = new int[count + 1];
    for (int side = 0; side < count; side++) {
      addFixed(sides.formulas().get(side), side, variables);
      firstCoefficients[side + 1] = names.size();
      firstColumns[side + 1] = dense.size();
    }
    addGroups(sides, variables, groupings);

    int addition = sides.response().additions().columns();
    for (int side = 0, start = 0; side < count; side++) {
      int own = side;
      LinearFormula formula = sides.formulas().get(side);
      predictors.add(
          new Predictor(
              sides.tags().get(side),
              formula.intercept() && !sides.response().family().isOrdinal(),
              firstCoefficients[side],
              firstCoefficients[side + 1],
              firstColumns[side],
              firstColumns[side + 1],
              IntStream.range(0, owners.size()).filter(part -> owners.get(part) == own).toArray(),
              side == 0
                  ? Predictor.MAIN_OFFSET
                  : formula.offsets().isEmpty() ? Predictor.NO_OFFSET : addition++,
              start,
              0));
      start += predictors.get(side).size();
    }
    for (int copy = 1; copy < sides.copies().size(); copy++) {
      predictors.add(predictors.get(0).copy(sides.copies().get(copy), copy, effects));
    }
  }

  private void addFixed(LinearFormula formula, int side, Variables variables) {
    Contrasts contrasts = new Contrasts(formula.intercept(), formula.terms(), variables);
    for (Part part : contrasts.parts) {
      (part.factors().isEmpty() ? dense : coded).add(part.after(names.size()));
    }
    owners.addAll(Collections.nCopies(coded.size() - owners.size(), side));
    // As in brms, special terms are not centred. They come last.
    centred.set(
        names.size(),
        names.size() + Collections.frequency(contrasts.classes, "b"),
        formula.intercept());
    contrasts.specials.forEach(special -> specials.add(special.after(names.size())));
    classes.addAll(contrasts.classes);
    names.addAll(contrasts.names);
    warnings.addAll(contrasts.warnings);
    if (names.size() > Contrasts.MAX_COEFFICIENTS) {
      throw new BadInputException(
          "The formulas have more than "
              + Contrasts.MAX_COEFFICIENTS
              + " coefficients, the most that a model may have.");
    }
  }

  private void addGroups(
      Sides sides, Variables variables, Function<List<String>, Grouping> groupings) {
    Map<Object, List<GroupTerm.Member>> joined = new LinkedHashMap<>();
    for (int side = 0; side < sides.formulas().size(); side++) {
      for (Group group : sides.formulas().get(side).groups()) {
        GroupTerm.Member member = new GroupTerm.Member(group, side);
        joined
            .computeIfAbsent(
                group.id().isEmpty() ? member : List.of(group.id(), group.by()),
                key -> new ArrayList<>())
            .add(member);
      }
    }
    Set<List<Object>> seen = new HashSet<>();
    for (List<GroupTerm.Member> members : joined.values()) {
      GroupTerm term =
          new GroupTerm(members, variables, groupings.apply(members.get(0).group().by()), effects);
      groups.add(term);
      term.parts.forEach(part -> owners.add(term.predictor(part.coefficient())));
      effects += term.effects();
      if (effects > MOST_EFFECTS) {
        throw new BadInputException(
            "The group term for '"
                + term.name
                + "' takes the model past "
                + MOST_EFFECTS
                + " effects, the most that it may have.");
      }
      for (int k = 0; k < term.width(); k++) {
        if (!seen.add(List.of(term.predictor(k), term.coefficients.get(k), term.name))) {
          throw new BadInputException(
              "Two group terms let "
                  + term.coefficients.get(k)
                  + " vary by '"
                  + term.name
                  + "'. Remove one; to leave out an intercept, write (0 + x | g).");
        }
      }
    }
  }
}
