package io.puck.bench;

import io.puck.diagnostics.ChainHealth;
import io.puck.diagnostics.Findings;
import io.puck.diagnostics.Limits;
import io.puck.diagnostics.Mixing;
import io.puck.diagnostics.Summary;
import io.puck.math.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Counts how often the verdict fails independent draws, and those with one chain out of place. */
public final class FalseAlarms {
  private record Outcome(boolean falseAlarm, boolean caught) {}

  private final int groups;
  private final int variables;
  private final int chains;
  private final int draws;

  private FalseAlarms(int groups, int variables, int chains, int draws) {
    this.groups = groups;
    this.variables = variables;
    this.chains = chains;
    this.draws = draws;
  }

  /** Takes the numbers of groups, variables in each, chains, draws in each, and runs. */
  public static void main(String[] arguments) {
    int[] sizes = Arrays.stream(arguments).mapToInt(Integer::parseInt).toArray();
    FalseAlarms alarms = new FalseAlarms(sizes[0], sizes[1], sizes[2], sizes[3]);
    List<Outcome> runs = IntStream.range(0, sizes[4]).parallel().mapToObj(alarms::run).toList();
    System.out.printf(
        "Of %d runs, %d failed as they were, and %d with one chain of one variable off by 1 sd.%n",
        runs.size(),
        runs.stream().filter(Outcome::falseAlarm).count(),
        runs.stream().filter(Outcome::caught).count());
  }

  private Outcome run(int seed) {
    RandomStream random = RandomStream.of(seed, 0);
    List<Mixing> group = new ArrayList<>();
    boolean falseAlarm = false;
    for (int g = 0; g < groups; g++) {
      group.clear();
      for (int i = 0; i < variables; i++) {
        group.add(variable(0, random));
      }
      falseAlarm |= fails(group);
    }
    group.set(0, variable(1, random));
    return new Outcome(falseAlarm, fails(group));
  }

  private Mixing variable(double offset, RandomStream random) {
    double[][] values = new double[chains][draws];
    Arrays.stream(values).forEach(random::fillNormal);
    Arrays.setAll(values[0], i -> values[0][i] + offset);
    return Mixing.of(List.of(Summary.of("x", values))).get(0);
  }

  private boolean fails(List<Mixing> group) {
    List<ChainHealth> health = List.of(new ChainHealth(draws, 0, 0, 1));
    return !Findings.of(group, health, Limits.of(chains, draws, group, groups)).pass();
  }
}
