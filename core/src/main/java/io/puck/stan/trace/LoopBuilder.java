package io.puck.stan.trace;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Makes the columns of one loop: one for each batch, and one for each operand from outside. */
final class LoopBuilder {
  private final Scheduler plan;
  private final Nodes nodes;
  private final Batches batches;
  private final int rows;
  private final List<Column> columns = new ArrayList<>();
  private final List<@Nullable Factors> weights = new ArrayList<>();
  private final IntStream.Builder stored = IntStream.builder();
  private final Map<Integer, Integer> byBatch = new HashMap<>();
  private final Map<Source, Integer> gathered = new HashMap<>();

  private record Source(IntBuffer addresses, boolean sloped) {}

  private LoopBuilder(Scheduler plan, int rows) {
    this.plan = plan;
    this.nodes = plan.nodes;
    this.batches = plan.batches;
    this.rows = rows;
  }

  static Loop build(Scheduler plan, List<Integer> group) {
    LoopBuilder builder = new LoopBuilder(plan, plan.batches.size(group.get(0)));
    group.forEach(builder::add);
    return new Loop(
        builder.rows,
        builder.columns.toArray(Column[]::new),
        builder.weights.toArray(Factors[]::new),
        builder.stored.build().toArray());
  }

  private void add(int batch) {
    int node = batches.node(batch, 0);
    boolean isTerm =
        nodes.ops[node] != Op.GUARD
            && IntStream.range(0, rows)
                .anyMatch(row -> plan.density.terms().get(batches.node(batch, row)));
    Factors weight =
        isTerm ? new Factors(byRow(batch, each -> plan.density.weights()[each])) : null;
    byBatch.put(
        batch, add(column(batch), weight, plan.isStored(batch) ? plan.addresses[node] : -1));
  }

  private int add(Column column, @Nullable Factors weight, int address) {
    columns.add(column);
    weights.add(weight);
    stored.add(address);
    return columns.size() - 1;
  }

  private Column column(int batch) {
    int node = batches.node(batch, 0);
    Op op = nodes.ops[node];
    boolean sloped =
        IntStream.range(0, rows)
            .anyMatch(row -> plan.density.sloped().get(batches.node(batch, row)));
    if (op == Op.LINEAR) {
      return combination(batch, sloped);
    }
    int[] inputs =
        IntStream.range(0, nodes.arity(node))
            .map(k -> input(batch, k, sloped && op != Op.SHIFT))
            .toArray();
    int number = (int) nodes.constants[node];
    if (op == Op.FUNCTION) {
      int[] varying =
          IntStream.range(0, inputs.length).filter(k -> columns.get(inputs[k]).sloped).toArray();
      return new External(number, inputs, varying, sloped);
    }
    return op == Op.GUARD
        ? new RangeCheck(inputs[0], plan.ranges.get(number))
        : new Mapped(op, inputs[0], inputs[inputs.length - 1], sloped);
  }

  private Column combination(int batch, boolean sloped) {
    IntStream.Builder coefficients = IntStream.builder();
    List<double[]> multiples = new ArrayList<>();
    List<Combination.Term> terms = new ArrayList<>();
    for (int k = 0; k < nodes.arity(batches.node(batch, 0)); k++) {
      int position = k;
      double[] factors = byRow(batch, node -> nodes.factors[nodes.starts[node] + position]);
      int[] addresses = addresses(batch, k);
      int stride = byBatch.containsKey(batches.aligned(batch, k)) ? 1 : Gather.stride(addresses);
      if (stride == 0) {
        coefficients.add(addresses[0]);
        multiples.add(factors);
      } else if (stride == 1) {
        terms.add(new Combination.Term(input(batch, k, sloped), new int[0], new Factors(factors)));
      } else {
        terms.add(new Combination.Term(-1, addresses, new Factors(factors)));
      }
    }
    return new Combination(
        byRow(batch, node -> nodes.constants[node]),
        coefficients.build().toArray(),
        multiples,
        terms,
        sloped);
  }

  /** The column that holds one operand of a batch. */
  private int input(int batch, int position, boolean sloped) {
    Integer aligned = byBatch.get(batches.aligned(batch, position));
    if (aligned != null) {
      return aligned;
    }
    boolean varies =
        IntStream.range(0, rows)
            .anyMatch(
                row ->
                    nodes.ops[nodes.operandOf(batches.node(batch, row), position)] != Op.CONSTANT);
    int[] addresses = addresses(batch, position);
    return gathered.computeIfAbsent(
        new Source(IntBuffer.wrap(addresses), sloped && varies),
        source -> add(new Gather(addresses, source.sloped()), null, -1));
  }

  private int[] addresses(int batch, int position) {
    int[] addresses = new int[rows];
    for (int row = 0; row < rows; row++) {
      addresses[row] = plan.addresses[nodes.operandOf(batches.node(batch, row), position)];
    }
    return addresses;
  }

  private double[] byRow(int batch, IntToDoubleFunction ofNode) {
    double[] values = new double[rows];
    for (int row = 0; row < rows; row++) {
      values[row] = ofNode.applyAsDouble(batches.node(batch, row));
    }
    return values;
  }
}
