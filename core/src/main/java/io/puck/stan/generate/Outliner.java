package io.puck.stan.generate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Cuts a unit's code into methods that the JIT will take: HotSpot compiles none of over 8,000
 * bytes, and stops inlining well before that. Sizes are in words, each worth at most about 8 bytes.
 */
final class Outliner {
  private static final int USUAL = 420;
  private static final int TIGHT = 800;

  private final String prefix;
  final Map<String, List<Code>> methods = new LinkedHashMap<>();

  Outliner(String prefix) {
    this.prefix = prefix;
  }

  List<Code> fit(List<Code> code) {
    return fit(code, USUAL);
  }

  private List<Code> fit(List<Code> code, int limit) {
    List<Code> items = new ArrayList<>();
    for (Code item : code) {
      items.add(item instanceof Code.Nest nest ? fit(nest) : item);
    }
    while (size(items) > limit) {
      List<Code> calls = new ArrayList<>();
      int start = 0;
      int size = 0;
      for (int i = 0; i < items.size(); i++) {
        int next = size(List.of(items.get(i)));
        if (i > start && size + next > limit) {
          calls.add(cut(items.subList(start, i)));
          start = i;
          size = 0;
        }
        size += next;
      }
      calls.add(cut(items.subList(start, items.size())));
      items = calls;
    }
    return items;
  }

  private Code fit(Code.Nest nest) {
    int limit = nest.tight() ? TIGHT : USUAL;
    List<Code> body = fit(nest.body(), limit);
    List<Code> otherwise = fit(nest.otherwise(), limit);
    if (size(body) + size(otherwise) > limit && !otherwise.isEmpty()) {
      otherwise = List.of(cut(otherwise));
    }
    return new Code.Nest(nest.header(), body, otherwise, nest.label(), nest.tight());
  }

  /** A call of a new method, which returns the label of any jump that leaves it. */
  private Code cut(List<Code> code) {
    String name = prefix + "$" + methods.size();
    methods.put(name, code);
    Set<Integer> exits = new TreeSet<>();
    addExits(code, exits);
    List<Code> call =
        new ArrayList<>(List.of(new Code.Line((exits.isEmpty() ? "" : "exit = ") + name + "()")));
    exits.forEach(
        label ->
            call.add(
                new Code.Nest(
                    "if (exit == " + label + ")",
                    List.of(new Code.Jump(label)),
                    List.of(),
                    0,
                    false)));
    return new Code.Nest("", call, List.of(), 0, false);
  }

  /** The labels that some code jumps to but does not hold. */
  static void addExits(List<Code> code, Set<Integer> exits) {
    for (Code item : code) {
      if (item instanceof Code.Jump jump) {
        exits.add(jump.label());
      } else if (item instanceof Code.Nest nest) {
        addExits(nest.body(), exits);
        addExits(nest.otherwise(), exits);
        exits.remove(nest.label());
      }
    }
  }

  static int size(List<Code> code) {
    int size = 0;
    for (Code item : code) {
      if (item instanceof Code.Nest nest) {
        size += words(nest.header()) + size(nest.body()) + size(nest.otherwise());
      } else {
        size += item instanceof Code.Line line ? words(line.text()) : 1;
      }
    }
    return size;
  }

  static int words(String text) {
    int words = 0;
    boolean quoted = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      quoted ^= c == '"';
      words +=
          !quoted
                  && Character.isLetterOrDigit(c)
                  && (i == 0 || !Character.isLetterOrDigit(text.charAt(i - 1)))
              ? 1
              : 0;
    }
    return words;
  }
}
