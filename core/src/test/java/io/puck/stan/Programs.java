package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Posterior;
import io.puck.model.density.Target;
import io.puck.stan.data.StanValues;
import io.puck.stan.runtime.Compiled;
import io.puck.stan.runtime.Declared;
import io.puck.stan.runtime.Globals;
import io.puck.stan.runtime.Initials;
import io.puck.stan.runtime.Recording;
import io.puck.stan.runtime.StanTarget;
import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.SourceFile;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

  /** The target that replays a trace, however short; empty if the trace does not pass its audit. */
  static Optional<StanTarget> replayed(String code) {
    StanProgram program = compile(code);
    Globals data = StanPosterior.prepare(program, new StanValues(), 1);
    StanTarget target = new StanTarget(program.compiled(), data, Initials.RANDOM, List.of(), 0, 1);
    target.printTo(line -> {});
    Compiled tracer = program.tracer().compile().orElseThrow();
    List<Recording> recordings = target.record(tracer, true, RandomStream.of(1, 1));
    return recordings.isEmpty()
        ? Optional.empty()
        : Optional.of(target.replaying(tracer, recordings.toArray(Recording[]::new)));
  }

  /** As a fit has it. */
  static Posterior<?> posterior(String code) {
    StanProgram program = compile(code);
    return StanPosterior.of(
        program,
        StanPosterior.prepare(program, new StanValues(), 1),
        Initials.RANDOM,
        List.of(),
        1);
  }

  /** In log density and gradient, to rounding. */
  static void assertSame(Target actual, Target expected, double[] point) {
    double[] ours = new double[point.length];
    double[] theirs = new double[point.length];
    double want = expected.logDensity(point, theirs);
    assertThat(actual.logDensity(point, ours))
        .isCloseTo(want, within(Double.isFinite(want) ? 1e-11 * (1 + Math.abs(want)) : 0));
    assertThat(ours)
        .containsExactly(theirs, within(1e-10 * (1 + Math.sqrt(Vectors.dot(theirs, theirs)))));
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

  /** The kernel's vectors are objects until the JIT has compiled it, so this waits for that. */
  static void assertAllocatesNothing(Target target, double[] position) {
    double[] gradient = new double[position.length];
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long bytes = -1;
    for (int round = 0; round < 20_000 && bytes != 0; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 20; i++) {
        target.logDensity(position, gradient);
      }
      bytes = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(bytes).isZero();
  }
}
