package io.puck.bench;

import io.puck.sampler.Experiments;
import io.puck.sampler.Known;
import io.puck.sampler.options.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Prints the results of Neal's experiments beside his, and saves what the figures need. */
public final class Neal {
  private static final int[] DIMENSIONS = {64, 256, 1024, 4096};

  private final Experiments experiments = new Experiments();
  private final Map<String, double[][]> figures = new LinkedHashMap<>();

  private Neal() {}

  /** Takes the file for the figures' data, which is JSON. */
  public static void main(String[] arguments) throws IOException {
    Neal neal = new Neal();
    System.out.println("| Experiment | Puck | The paper |\n|---|--:|--:|");
    neal.trajectories();
    neal.againstRandomWalk();
    neal.scaling();
    neal.windows();
    neal.tempering();
    Files.writeString(
        Path.of(arguments[0]),
        neal.figures.entrySet().stream()
            .map(each -> '"' + each.getKey() + "\": " + Arrays.deepToString(each.getValue()))
            .collect(Collectors.joining(",\n", "{", "}")));
    Methods.print();
  }

  private static void row(String experiment, String format, String paper, double... values) {
    System.out.println(
        "| "
            + experiment
            + " | "
            + Arrays.stream(values)
                .mapToObj(value -> String.format(Locale.ROOT, format, value))
                .collect(Collectors.joining(", "))
            + " | "
            + paper
            + " |");
  }

  private double energyChange(String figure, double[][] path) {
    figures.put(figure, path);
    return path[path.length - 1][3] - path[0][3];
  }

  private void trajectories() {
    Stream.of("euler", "modified", "leapfrog")
        .forEach(method -> figures.put(method, experiments.oscillator(method, 0.3)));
    figures.put("coarse", experiments.oscillator("leapfrog", 1.2));
    double[][] path = experiments.trajectory();
    row(
        "Figure 3: H at the start, and its rise",
        "%.5f",
        "rises 0.41",
        path[0][3],
        energyChange("trajectory", path));
    row(
        "§4.2: leapfrog's largest stable step, in standard deviations",
        "%.3f",
        "2",
        experiments.stabilityLimit());
  }

  private void againstRandomWalk() {
    row(
        "Correlation 0.98: rejection of HMC, and of the random walk",
        "%.3f",
        "0.09, 0.37",
        experiments.rejectionInTwoDimensions(true),
        experiments.rejectionInTwoDimensions(false));
    int runs = 10;
    double[] rejections = new double[2];
    double[] squares = new double[2];
    for (int run = 0; run < 2 * runs; run++) {
      int walks = run % 2;
      Experiments.Hundred result = experiments.hundredDimensions(walks == 0, 1000);
      rejections[walks] += result.rejection() / runs;
      squares[walks] += Arrays.stream(result.means()).skip(10).map(mean -> mean * mean).sum();
      figures.put(
          walks == 0 ? "hmc" : "walk", new double[][] {result.means(), result.lastVariable()});
    }
    row("100 dimensions: the same", "%.3f", "0.13, 0.75", rejections);
    row(
        "100 dimensions: the walk's error of the means over HMC's, in 10 runs, past the first 10"
            + " variables",
        "%.1f",
        "roughly 10",
        Math.sqrt(squares[1] / squares[0]));
  }

  private void scaling() {
    List<Settings.Algorithm> samplers =
        List.of(
            Settings.Algorithm.HMC, Settings.Algorithm.LANGEVIN, Settings.Algorithm.RANDOM_WALK);
    double[][] costs =
        samplers.stream()
            .map(
                sampler ->
                    Arrays.stream(DIMENSIONS)
                        .mapToDouble(d -> experiments.cost(sampler, d))
                        .toArray())
            .toArray(double[][]::new);
    figures.put("costs", costs);
    figures.put(
        "dimensions", new double[][] {Arrays.stream(DIMENSIONS).asDoubleStream().toArray()});
    int last = DIMENSIONS.length - 1;
    row(
        "§4.4, §5.2: the power of the dimension in the cost of HMC, Langevin and the walk, from 64"
            + " to 4,096",
        "%.2f",
        "5/4, 4/3, 2",
        Arrays.stream(costs)
            .mapToDouble(
                cost ->
                    Math.log(cost[last] / cost[0])
                        / Math.log((double) DIMENSIONS[last] / DIMENSIONS[0]))
            .toArray());
  }

  private void windows() {
    double[] stepSizes = DoubleStream.iterate(0.0003, size -> 1.25 * size).limit(8).toArray();
    double[] gains = new double[2];
    for (int k = 0; k < gains.length; k++) {
      int dimension = k == 0 ? 100 : 1600;
      double[][] curves =
          DoubleStream.of(0, 0.1)
              .mapToObj(
                  window ->
                      Arrays.stream(stepSizes)
                          .map(size -> experiments.windowEfficiency(dimension, size, window))
                          .toArray())
              .toArray(double[][]::new);
      figures.put("windows", new double[][] {stepSizes, curves[0], curves[1]});
      gains[k] =
          Arrays.stream(curves[1]).max().orElseThrow()
              / Arrays.stream(curves[0]).max().orElseThrow();
    }
    row(
        "§5.4: the gain from windows of a tenth of the trajectory, each at its best step, in 100"
            + " and 1,600 dimensions",
        "%.1f",
        "2 or more, growing with dimension",
        gains);
  }

  private void tempering() {
    row(
        "Figure 9: the changes in H",
        "%.4f",
        "0.69, −0.15",
        energyChange("crossing", experiments.temperedTrajectory(true)),
        energyChange("staying", experiments.temperedTrajectory(false)));
    Experiments.Crossing slow =
        experiments.crossing(Known.twoModes(), 200, 0.3, 1.04, false, 100_000);
    Experiments.Crossing quick =
        experiments.crossing(Known.twoModes(), 20, 0.6, 1.5, false, 400_000);
    row(
        "§5.7: the share of trajectories that change mode, either way, with L 200 and 20",
        "%.3f",
        "0.11, 0.06",
        slow.changes(),
        quick.changes());
    row("§5.7: the second mode's share of the draws", "%.3f", "0.5", slow.second(), quick.second());
    Known unequal = Known.mixture(10, 2, 3);
    row(
        "§5.7: changes of mode where one is 3 times as wide in 10 dimensions, picking the end, and"
            + " along",
        "%.4f",
        "along does better",
        experiments.crossing(unequal, 200, 0.3, 1.04, false, 40_000).changes(),
        experiments.crossing(unequal, 200, 0.3, 1.04, true, 40_000).changes());
  }
}
