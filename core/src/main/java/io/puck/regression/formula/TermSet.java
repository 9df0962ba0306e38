package io.puck.regression.formula;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What part of a formula stands for: terms, each a set of variables, and a say on the intercept.
 *
 * @param intercept true after {@code + 1}, false after {@code + 0}, and otherwise null
 */
record TermSet(Set<BitSet> terms, @Nullable Boolean intercept, List<Group> groups) {
  static final TermSet EMPTY = new TermSet(Set.of(), null);

  TermSet(Set<BitSet> terms, @Nullable Boolean intercept) {
    this(terms, intercept, List.of());
  }

  static TermSet of(IntStream variables) {
    Set<BitSet> terms = new LinkedHashSet<>();
    variables.forEach(
        variable -> {
          BitSet term = new BitSet();
          term.set(variable);
          terms.add(term);
        });
    return new TermSet(terms, null);
  }

  TermSet plus(TermSet other) {
    Set<BitSet> union = new LinkedHashSet<>(terms);
    union.addAll(other.terms);
    return new TermSet(
        union,
        other.intercept == null ? intercept : other.intercept,
        Stream.concat(groups.stream(), other.groups.stream()).distinct().toList());
  }

  TermSet minus(TermSet other) {
    Set<BitSet> rest = new LinkedHashSet<>(terms);
    rest.removeAll(other.terms);
    return new TermSet(
        rest,
        other.intercept == null ? intercept : Boolean.valueOf(!other.intercept),
        groups.stream().filter(group -> !other.groups.contains(group)).toList());
  }

  /** Each of these terms with each of the other's. */
  TermSet interact(TermSet other) {
    Set<BitSet> products = new LinkedHashSet<>();
    for (BitSet left : terms) {
      for (BitSet right : other.terms) {
        BitSet product = (BitSet) left.clone();
        product.or(right);
        products.add(product);
      }
    }
    return new TermSet(products, null);
  }

  /** The one term that holds every variable. */
  TermSet merged() {
    BitSet all = new BitSet();
    terms.forEach(all::or);
    return new TermSet(Set.of(all), null);
  }
}
