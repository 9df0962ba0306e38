package io.puck.stan;

import io.puck.stan.check.HigherOrder;
import io.puck.stan.library.Library;
import io.puck.stan.library.Signature;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** Writes the list of built-in functions from the library's table. */
final class CoveragePage {
  private CoveragePage() {}

  static String text() {
    StringBuilder page =
        new StringBuilder(
            """
            # Stan functions

            Every function and operator that a [Stan program](stan.md) can call. This page is written from the compiler's own table, by
            `mvn test -pl core -Dtest=LibraryTest -Dwrite=true`. Stan's functions reference says what each one means.

            `[]` is an array dimension, and `a|b` is either type. A letter is the same type wherever it appears: `T` is any type, `V` a vector or
            row vector, and `M` one of those or a matrix. `E` is a scalar, or any one container whose elements are taken in turn. A result of
            `reals` or `ints` is an array if any argument is not a scalar. Each `_lpdf` and `_lpmf` also has its `_lupdf` or `_lupmf`, and its `~`.

            """);
    new TreeMap<>(Signature.GROUPS)
        .forEach((name, types) -> page.append("- `" + name + "` is `" + types + "`.\n"));
    Map<String, String> areas = new LinkedHashMap<>();
    Library.entries()
        .filter(entry -> !entry.isInternal())
        .forEach(
            entry ->
                areas.merge(
                    entry.area(),
                    entry.signature().result() + " " + entry.name() + entry.signature() + "\n",
                    String::concat));
    areas.put("Functions that take a function", String.join("\n", HigherOrder.NAMES) + "\n");
    areas.forEach((area, lines) -> page.append("\n## " + area + "\n\n```\n" + lines + "```\n"));
    return page.toString();
  }
}
