package io.puck.regression.formula;

import java.io.Serializable;
import java.util.List;

/**
 * A term such as {@code (1 + x | a:b)}.
 *
 * @param by the columns whose values together make a level
 */
public record Group(
    List<String> by, boolean intercept, List<List<Expression>> terms, boolean correlated)
    implements Serializable {
  public String name() {
    return String.join(":", by);
  }
}
