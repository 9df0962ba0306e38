package io.puck.stan.library;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Collects the entries of the library. */
final class Entries {
  private static final String IMPURE = "impure ";

  final Map<String, List<Entry>> byName = new LinkedHashMap<>();
  private String area = "";

  Entries area(String heading) {
    area = heading;
    return this;
  }

  void add(String text, Body body) {
    String signature = text.startsWith(IMPURE) ? text.substring(IMPURE.length()) : text;
    String name = signature.substring(signature.indexOf(' ') + 1, signature.indexOf('('));
    boolean pure = !text.startsWith(IMPURE) && !name.contains("_rng");
    add(new Entry(name, Signature.parse(signature), body, area, pure));
  }

  private void add(Entry entry) {
    byName.computeIfAbsent(entry.name(), name -> new ArrayList<>()).add(entry);
  }

  void primitive(String signature, String java, String... partials) {
    add(signature, new Body.Primitive(java, List.of(partials)));
  }

  void formula(String signature, String text) {
    add(signature, new Body.Formula(text));
  }

  void sum(String signature, String text) {
    add(signature, new Body.Sum(text));
  }

  void inline(String signature, String java) {
    add(signature, new Body.Inline(java));
  }

  void runtime(String signature, String java) {
    add(signature, new Body.Native(java));
  }

  void macro(String signature, String text) {
    add(signature, new Body.Macro(text));
  }

  void define(String signature, String text) {
    add(signature, new Body.Defined(text));
  }

  /** Gives another name to the signatures of a function that take this many arguments. */
  void alias(String name, String original, int arguments) {
    for (Entry entry : requireNonNull(byName.get(original))) {
      if (entry.signature().slots().size() == arguments) {
        add(new Entry(name, entry.signature(), entry.body(), area, entry.pure()));
      }
    }
  }
}
