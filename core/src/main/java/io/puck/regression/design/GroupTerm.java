package io.puck.regression.design;

import io.puck.model.BadInputException;
import io.puck.regression.formula.Group;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** A group term, expanded: each level has an effect for each coefficient, side by side. */
public final class GroupTerm implements Serializable {
  private static final long serialVersionUID = 1;

  private static final int MOST_COEFFICIENTS = 50;

  public final String name;
  public final List<String> coefficients;
  public final Grouping grouping;
  public final boolean correlated;

  /** Where its effects start among those of all the terms. */
  public final int first;

  /** Their coefficients count from 0 within a level. */
  final List<Part> parts;

  GroupTerm(Group group, Variables variables, Grouping grouping, int first) {
    Contrasts contrasts = new Contrasts(group.intercept(), group.terms(), variables);
    int shift = group.intercept() ? 1 : 0;
    this.name = group.name();
    this.coefficients =
        Stream.concat(Stream.of("Intercept").limit(shift), contrasts.names.stream()).toList();
    this.parts =
        Stream.concat(
                Stream.of(new Part(0, List.of(), List.of())).limit(shift),
                contrasts.parts.stream()
                    .map(
                        part ->
                            new Part(part.coefficient() + shift, part.numerics(), part.factors())))
            .toList();
    this.grouping = grouping;
    this.correlated = group.correlated() && coefficients.size() > 1;
    this.first = first;
    if (coefficients.isEmpty() || coefficients.size() > MOST_COEFFICIENTS) {
      throw new BadInputException(
          "The group term for '"
              + name
              + "' has "
              + coefficients.size()
              + " coefficients, but must have from 1 to "
              + MOST_COEFFICIENTS
              + ".");
    }
  }

  /** The coefficients of each level. */
  public int width() {
    return coefficients.size();
  }

  public int effects() {
    return width() * grouping.size();
  }
}
