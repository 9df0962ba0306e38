package io.puck.regression.formula;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What part of a formula stands for: terms, each a set of variables, and a say on the intercept.
 *
 * @param intercept true after {@code + 1}, false after {@code + 0}, and otherwise null
 */
record TermSet(Set<BitSet> terms, @Nullable Boolean intercept, List<Group> groups) {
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

  /** A running total, to which adding costs no more than the size of what is added. */
  static final class Sum {
    private final Set<BitSet> terms = new LinkedHashSet<>();
    private final Set<Group> groups = new LinkedHashSet<>();
    private @Nullable Boolean intercept;

    Sum plus(TermSet other) {
      terms.addAll(other.terms);
      groups.addAll(other.groups);
      intercept = other.intercept == null ? intercept : other.intercept;
      return this;
    }

    Sum minus(TermSet other) {
      other.terms.forEach(terms::remove);
      other.groups.forEach(groups::remove);
      intercept = other.intercept == null ? intercept : Boolean.valueOf(!other.intercept);
      return this;
    }

    int size() {
      return terms.size();
    }

    TermSet total() {
      return new TermSet(new LinkedHashSet<>(terms), intercept, List.copyOf(groups));
    }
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
