package io.puck.bench;

import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.regression.Regression;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.regression.prior.PriorStatements;
import io.puck.table.Chunk;
import io.puck.table.ChunkBuilder;
import io.puck.table.Chunks;
import io.puck.table.Conventions;
import io.puck.table.Needs;
import io.puck.table.Origin;
import io.puck.table.Source;
import io.puck.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tall benchmark case: a logistic regression on 20 normal columns with AR(1) correlation 0.7.
 */
final class LogisticData implements Source {
  static final int COLUMNS = 20;
  private static final double CORRELATION = 0.7;

  private final int rows;

  LogisticData(int rows) {
    this.rows = rows;
  }

  Regression regression() {
    Formula formula = Formula.parse("y ~ .", columns());
    try (Table table = Table.read(this, Needs.of(formula.columns()))) {
      return new Regression(
          new DesignPlan(Calibration.of("y ~ .", Family.of("bernoulli"), columns(), table), true),
          new PriorStatements(List.of()),
          table,
          null,
          false);
    }
  }

  @Override
  public List<String> columns() {
    return Stream.concat(Stream.of("y"), IntStream.rangeClosed(1, COLUMNS).mapToObj(j -> "x" + j))
        .toList();
  }

  @Override
  public Chunks read(List<String> columns, Set<String> asText) {
    RandomStream random = RandomStream.of(1, 1);
    ChunkBuilder builder = new ChunkBuilder(columns, asText, Conventions.DEFAULT);
    List<Chunk> chunks = new ArrayList<>();
    for (int row = 0; row < rows; row++) {
      double x = random.normal();
      double eta = -0.5;
      for (int j = 1; j <= COLUMNS; j++) {
        x = CORRELATION * x + Math.sqrt(1 - CORRELATION * CORRELATION) * random.normal();
        eta += 0.5 * Math.cos(j) * x;
        builder.number(j, x);
      }
      builder.number(0, random.uniform() < Special.sigmoid(eta) ? 1 : 0);
      builder.endRow(-1);
      if (builder.isFull() || row == rows - 1) {
        chunks.add(builder.build(Origin.QUERY));
      }
    }
    return Chunks.inMemory(chunks);
  }
}
