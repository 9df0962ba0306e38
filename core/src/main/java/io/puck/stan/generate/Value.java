package io.puck.stan.generate;

import io.puck.stan.syntax.Type;

/** Java's names or literals for a value, and for its slot if it is an active real. */
record Value(String text, String slot) {
  static final String CONSTANT = "0";

  Value(String text) {
    this(text, CONSTANT);
  }

  /** New variables for a value of this type. The prefix is "f" for ones that last. */
  static Value variable(Type type, boolean active, String prefix, Sheet sheet) {
    return new Value(
        sheet.name(prefix + Sheet.prefix(type)),
        active && type.isScalar() ? sheet.name(prefix + "i") : CONSTANT);
  }

  boolean hasSlot() {
    return !slot.equals(CONSTANT);
  }

  void set(Value other, Sheet sheet) {
    sheet.line(text + " = " + other.text);
    if (hasSlot()) {
      sheet.line(slot + " = " + other.slot);
    }
  }

  /** The scalar at an offset of a tensor. */
  static Value element(Type type, String tensor, String offset, boolean active, Sheet sheet) {
    String value = tensor + ".values[" + offset + "]";
    return type.equals(Type.INT)
        ? new Value(sheet.let("i", "(int) " + value))
        : new Value(
            sheet.let("d", value),
            active ? sheet.let("i", tensor + ".ids[" + offset + "]") : CONSTANT);
  }

  /** As a tensor, whatever its type. */
  String boxed(Type type, boolean active) {
    return type.isScalar() ? "scalar(" + text + ", " + slot + ", " + active + ")" : text;
  }
}
