package io.puck.stan.library;

import java.util.List;

/**
 * One signature of a built-in function, and how it is computed. A name that ends in two underscores
 * is for the library's own use.
 *
 * @param area the heading that it is listed under
 * @param pure whether its value depends on its arguments alone
 */
public record Entry(String name, Signature signature, Body body, String area, boolean pure) {
  public boolean isInternal() {
    return name.endsWith("__");
  }

  /** An entry that only makes one check of one argument, and gives 0. */
  public Entry guard(Signature.Check check) {
    Signature.Slot slot = new Signature.Slot("T", check.formula());
    return new Entry(
        name, new Signature("real", List.of(slot), List.of(check)), new Body.Sum("0"), area, true);
  }
}
