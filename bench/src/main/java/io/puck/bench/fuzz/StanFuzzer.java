package io.puck.bench.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.stan.StanProgram;
import io.puck.stan.syntax.SourceFile;
import java.io.IOException;
import java.util.Optional;

/** A Stan program, through every stage of the compiler and the JVM's verifier. It is not run. */
public final class StanFuzzer {
  private static final Oracle ORACLE =
      new Oracle("In [ab]\\.stan, line \\d+, column \\d+: ", StanFuzzer::compile);

  private StanFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    ORACLE.check(input);
  }

  /** What follows a form feed is the file that any {@code #include} names. */
  private static void compile(byte[] input) {
    String[] files = new String(input, UTF_8).split("\f", 2);
    Optional<SourceFile> included =
        files.length == 2 ? Optional.of(new SourceFile("b.stan", files[1])) : Optional.empty();
    StanProgram.compile(new SourceFile("a.stan", files[0]), (path, from) -> included)
        .compiled()
        .verify();
  }
}
