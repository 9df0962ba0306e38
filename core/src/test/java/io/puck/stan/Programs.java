package io.puck.stan;

import io.puck.math.RandomStream;
import io.puck.model.density.Target;
import io.puck.stan.data.StanValues;
import io.puck.stan.runtime.Declared;
import io.puck.stan.runtime.Globals;
import io.puck.stan.runtime.Initials;
import io.puck.stan.runtime.StanTarget;
import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.SourceFile;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Compiles and runs Stan programs for tests. */
final class Programs {
  private Programs() {}

  static StanProgram compile(String code) {
    return StanProgram.compile(new SourceFile("test.stan", code), SourceFile.Includes.NONE);
  }

  static StanValues values(String json, List<Declared> variables) {
    try {
      return StanValues.read(new StringReader(json), "data.json", variables);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static StanTarget target(String code) {
    return target(code, "{}");
  }

  static StanTarget target(String code, String json) {
    return target(code, json, "{}");
  }

  static StanTarget target(String code, String json, String init) {
    StanProgram program = compile(code);
    Globals data = StanPosterior.prepare(program, values(json, program.declared(Block::isData)), 1);
    Initials initials =
        Initials.read(
            List.of(values(init, program.declared(Block.PARAMETERS::equals))),
            program.compiled(),
            data);
    StanTarget target = new StanTarget(program.compiled(), data, initials, List.of(), 0, 1);
    target.drawWith(RandomStream.of(Long.getLong("seed", 1), 1));
    return target;
  }

  static Map<String, Double> outputs(Target target, double... position) {
    double[] values = new double[target.outputNames().size()];
    target.outputs(position, values);
    Map<String, Double> named = new LinkedHashMap<>();
    target.outputNames().forEach(name -> named.put(name, values[named.size()]));
    return named;
  }

  /** What some statements print, as generated quantities. */
  static String printed(String functions, String statements) {
    StanTarget target =
        target("functions {" + functions + "} generated quantities { {" + statements + "} }");
    List<String> lines = new ArrayList<>();
    target.printTo(lines::add);
    outputs(target, 0);
    return String.join("\n", lines);
  }

  static double logDensity(Target target, double... position) {
    return target.logDensity(position, new double[position.length]);
  }

  /** The programs whose values real Stan has given. */
  static List<Path> agreed() {
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/stan/agreement"))) {
      return files.filter(file -> file.toString().endsWith(".stan")).sorted().toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
