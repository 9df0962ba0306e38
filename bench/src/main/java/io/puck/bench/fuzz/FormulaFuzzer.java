package io.puck.bench.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.regression.formula.Formula;
import io.puck.regression.prior.PriorStatements;
import java.io.IOException;
import java.util.List;

/** A formula on the first line, and a prior statement on each of the others. */
public final class FormulaFuzzer {
  private static final List<String> COLUMNS =
      List.of("y", "n", "w", "x", "z", "a", "b", "c", "d", "g", "h", "two words", "é", "");
  private static final Oracle ORACLE =
      new Oracle("In the formula, at character \\d+: |--prior '", FormulaFuzzer::parse);

  private FormulaFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    ORACLE.check(input);
  }

  private static void parse(byte[] input) {
    List<String> lines = List.of(new String(input, UTF_8).split("\n", -1));
    PriorStatements priors =
        new PriorStatements(lines.stream().skip(1).filter(line -> !line.isEmpty()).toList());
    priors.canonical();
    Formula.checkSyntax(lines.get(0));
    Formula formula = Formula.parse(lines.get(0), COLUMNS);
    formula.predictorColumns();
    formula.labelColumns();
    formula.factorColumns();
    priors.requireTargetsIn(List.of("Intercept", "b", "b_x", "sd", "cor", "sigma"));
  }
}
