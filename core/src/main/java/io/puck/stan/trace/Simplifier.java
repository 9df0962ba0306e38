package io.puck.stan.trace;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Shortens a trace. It drops what the log density does not use, joins nested sums into one, and
 * computes equal nodes once, so that equal rows cost no more than one.
 */
final class Simplifier {
  private final Nodes given;
  private final double[] weights;
  private final BitSet terms = new BitSet();
  private final int[] uses;

  /** The last node that was found to use each. */
  private final int[] users;

  private double constant;

  /** The sites whose nodes are mostly used more than once, as a group's effect is by its rows. */
  private final BitSet shared = new BitSet();

  private final Nodes kept;
  private final int[] renamed;
  private final Terms pending = new Terms();
  private int[] table = {};

  private Simplifier(Nodes given) {
    this.given = given;
    this.weights = new double[given.size];
    this.uses = new int[given.size];
    this.users = new int[given.size];
    this.renamed = new int[given.size];
    this.kept = new Nodes(given.dimension);
  }

  static Density simplify(Nodes nodes, Terms target) {
    Simplifier simplifier = new Simplifier(nodes);
    simplifier.findUses(target);
    simplifier.findSharedSites();
    simplifier.rebuild();
    return simplifier.density();
  }

  /** A linear node hands its weight in the log density on to its operands. */
  private void findUses(Terms target) {
    constant = target.constant;
    for (int i = 0; i < target.size; i++) {
      weights[target.nodes[i]] += target.factors[i];
      terms.set(target.nodes[i]);
    }
    for (int node = given.size - 1; node > given.dimension; node--) {
      boolean handsOn = given.ops[node] == Op.LINEAR && terms.get(node);
      if (handsOn) {
        constant += weights[node] * given.constants[node];
      }
      boolean live = isLive(node);
      for (int edge = given.starts[node]; edge < given.starts[node + 1]; edge++) {
        int operand = given.operands[edge];
        if (handsOn) {
          weights[operand] += weights[node] * given.factors[edge];
          terms.set(operand);
        }
        if (live) {
          uses[operand]++;
          users[operand] = node;
        }
      }
    }
  }

  private boolean isTerm(int node) {
    return terms.get(node) && given.ops[node] != Op.LINEAR;
  }

  /** A call may reject the point, or add to the log density. */
  private boolean isLive(int node) {
    return uses[node] > 0
        || isTerm(node)
        || given.ops[node] == Op.CALL
        || given.ops[node] == Op.RESULT;
  }

  private void findSharedSites() {
    int[] spare = new int[Arrays.stream(given.sites, 0, given.size).max().orElse(0) + 1];
    for (int node = 0; node < given.size; node++) {
      spare[given.sites[node]] += uses[node] > 0 ? uses[node] - 2 : 0;
    }
    IntStream.range(0, spare.length).filter(site -> spare[site] >= 0).forEach(shared::set);
  }

  /** Whether a sum becomes a part of the one sum that uses it. Rows must stay alike in this. */
  private boolean isAbsorbed(int node) {
    int site = given.sites[node];
    return given.ops[node] == Op.LINEAR
        && uses[node] == 1
        && given.ops[users[node]] == Op.LINEAR
        && (!shared.get(site) || given.sites[users[node]] == site);
  }

  private void rebuild() {
    Arrays.setAll(renamed, node -> node <= given.dimension ? node : 0);
    int count = 1;
    for (int node = given.dimension + 1; node < given.size; node++) {
      count += isLive(node) && !isAbsorbed(node) ? 1 : 0;
    }
    table = new int[4 * Integer.highestOneBit(count)];
    for (int node = given.dimension + 1; node < given.size; node++) {
      if (isLive(node) && !isAbsorbed(node)) {
        renamed[node] = given.ops[node] == Op.LINEAR ? flatten(node) : copy(node);
      }
    }
  }

  private int copy(int node) {
    for (int edge = given.starts[node]; edge < given.starts[node + 1]; edge++) {
      kept.operand(renamed[given.operands[edge]], 0);
    }
    Op op = given.ops[node];
    int copy = kept.add(op, given.sites[node], given.constants[node]);
    return op == Op.CALL || op == Op.RESULT ? copy : intern(copy);
  }

  private int flatten(int root) {
    double offset = 0;
    pending.add(root, 1);
    while (pending.size > 0) {
      int node = pending.nodes[--pending.size];
      double factor = pending.factors[pending.size];
      if (node != root && !isAbsorbed(node)) {
        kept.operand(renamed[node], factor);
        continue;
      }
      offset += factor * given.constants[node];
      for (int edge = given.starts[node + 1] - 1; edge >= given.starts[node]; edge--) {
        pending.add(given.operands[edge], factor * given.factors[edge]);
      }
    }
    return intern(kept.add(Op.LINEAR, given.sites[root], offset));
  }

  /** The newest node, or an equal one in its place. */
  private int intern(int node) {
    int mask = table.length - 1;
    for (int slot = kept.hash(node) & mask; ; slot = (slot + 1) & mask) {
      if (table[slot] == 0) {
        table[slot] = node;
        return node;
      }
      if (kept.areEqual(table[slot], node)) {
        kept.dropLast();
        return table[slot];
      }
    }
  }

  private Density density() {
    double[] keptWeights = new double[kept.size];
    BitSet keptTerms = new BitSet();
    for (int node = terms.nextSetBit(0); node >= 0; node = terms.nextSetBit(node + 1)) {
      if (isTerm(node)) {
        keptWeights[renamed[node]] += weights[node];
        keptTerms.set(renamed[node]);
      }
    }
    BitSet sloped = new BitSet();
    // A term of weight 0 only shows whether it is finite, which a later term may show too.
    BitSet shown = new BitSet();
    for (int node = kept.size - 1; node > 0; node--) {
      Op op = kept.ops[node];
      if (shown.get(node) && keptWeights[node] == 0) {
        keptTerms.clear(node);
      }
      boolean shows = op.spreadsInfinity() && (shown.get(node) || keptTerms.get(node));
      for (int edge = kept.starts[node]; shows && edge < kept.starts[node + 1]; edge++) {
        shown.set(kept.operands[edge]);
      }
      if (keptWeights[node] != 0 || op == Op.CALL) {
        sloped.set(node);
      }
      boolean passesOn = sloped.get(node) && op != Op.SHIFT;
      for (int edge = kept.starts[node]; passesOn && edge < kept.starts[node + 1]; edge++) {
        sloped.set(kept.operands[edge]);
      }
    }
    return new Density(kept, constant, keptWeights, keptTerms, sloped);
  }
}
