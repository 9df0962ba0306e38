package io.puck.regression.formula;

import java.io.Serializable;
import java.util.List;

/**
 * A term such as {@code (1 + x | a:b)}.
 *
 * @param by the columns whose values together make a level
 * @param id from {@code (1 | id | g)}, which joins it to the others that have the same; or empty
 */
public record Group(
    List<String> by, boolean intercept, List<List<Expression>> terms, boolean correlated, String id)
    implements Serializable {
  public String name() {
    return String.join(":", by);
  }
}
