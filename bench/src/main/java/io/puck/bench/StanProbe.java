package io.puck.bench;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Target;
import io.puck.stan.StanProgram;
import io.puck.stan.data.StanValues;
import io.puck.stan.runtime.Globals;
import io.puck.stan.runtime.Initials;
import io.puck.stan.runtime.StanTarget;
import io.puck.stan.syntax.Block;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Evaluates a Stan program without Spark. Its modes are those of {@code stan/driver.cpp}, after the
 * program's path, and {@code check}, which compares the gradient with finite differences.
 */
public final class StanProbe {
  private static final int MOST_CHECKED = 200;
  private static final int DIRECTIONS = 10;

  /** Long enough for the JIT to finish. */
  private static final double WARM_SECONDS = 3;

  private StanProbe() {}

  /** Takes PROGRAM MODE DATA, and then the mode's own arguments. */
  public static void main(String[] arguments) throws IOException {
    StanProgram program = StanCorpus.compile(Path.of(arguments[0]));
    StanValues data;
    try (Reader json = Files.newBufferedReader(Path.of(arguments[2]))) {
      data = StanValues.read(json, arguments[2], program.declared(Block::isData));
    }
    Globals prepared = program.compiled().prepare(data, RandomStream.of(1, 0));
    Target target = new StanTarget(program.compiled(), prepared, Initials.RANDOM, List.of(), 0, 1);
    double[] gradient = new double[target.dimension()];
    switch (arguments[1]) {
      case "check" -> check(target);
      case "dimension" -> System.out.println(target.dimension());
      case "gradient" -> {
        for (double[] point : points(arguments[3])) {
          System.out.println(
              target.logDensity(point, gradient)
                  + " "
                  + Arrays.toString(gradient).replaceAll("[\\[\\],]", ""));
        }
      }
      default -> {
        time(target, points(arguments[3]), WARM_SECONDS);
        System.out.println(time(target, points(arguments[3]), Double.parseDouble(arguments[4])));
      }
    }
  }

  private static List<double[]> points(String file) throws IOException {
    return Files.readAllLines(Path.of(file)).stream()
        .map(
            line ->
                Pattern.compile(" ").splitAsStream(line).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }

  private static double time(Target target, List<double[]> points, double seconds) {
    double[] gradient = new double[target.dimension()];
    long start = System.nanoTime();
    long count = 0;
    for (; System.nanoTime() - start < 1e9 * seconds; count += points.size()) {
      points.forEach(point -> target.logDensity(point, gradient));
    }
    return (double) (System.nanoTime() - start) / count;
  }

  /** A large model is checked along some of its coordinates, and some directions through all. */
  private static void check(Target target) {
    RandomStream random = RandomStream.of(1, 1);
    int dimension = target.dimension();
    for (int repeat = 0; repeat < 2; repeat++) {
      double[] point = StartingPoints.draw(target, random);
      target.outputs(point, new double[target.outputNames().size()]);
      if (dimension <= MOST_CHECKED) {
        GradientCheck.require(target, point);
        continue;
      }
      double[][] directions = new double[MOST_CHECKED + DIRECTIONS][dimension];
      int[] coordinates = random.permutation(dimension);
      for (int k = 0; k < directions.length; k++) {
        if (k < MOST_CHECKED) {
          directions[k][coordinates[k]] = 1;
        } else {
          random.fillNormal(directions[k]);
        }
      }
      GradientCheck.require(new Section(target, point, directions), new double[directions.length]);
    }
  }

  private record Section(Target whole, double[] origin, double[][] directions) implements Target {
    @Override
    public int dimension() {
      return directions.length;
    }

    @Override
    public double logDensity(double[] position, double[] gradient) {
      double[] point = origin.clone();
      double[] slopes = new double[point.length];
      IntStream.range(0, position.length)
          .filter(k -> position[k] != 0)
          .forEach(k -> Vectors.addScaled(point, position[k], directions[k]));
      double logDensity = whole.logDensity(point, slopes);
      Arrays.setAll(gradient, k -> Vectors.dot(slopes, directions[k]));
      return logDensity;
    }

    @Override
    public String coordinateName(int coordinate) {
      return "direction " + coordinate;
    }

    @Override
    public List<String> outputNames() {
      return List.of();
    }

    @Override
    public void outputs(double[] position, double[] outputs) {}
  }
}
