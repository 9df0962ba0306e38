package io.puck.bench.fuzz;

import io.puck.stan.StanPosterior;
import io.puck.stan.StanProgram;
import io.puck.stan.data.StanValues;
import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.SourceFile;
import io.puck.table.text.TextEncoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Reader;

/** A Stan data file, read and then bound to a program whose sizes come from it. */
public final class StanJsonFuzzer {
  private static final StanProgram PROGRAM =
      StanProgram.compile(
          new SourceFile(
              "a.stan",
              """
              data {
                int N;
                int<lower=0> K;
                real x;
                array[N] int<lower=0, upper=K> y;
                matrix[N, K] X;
                array[K, N] vector[2] z;
                simplex[K] p;
                cov_matrix[K] S;
              }
              """),
          SourceFile.Includes.NONE);
  private static final Oracle ORACLE =
      new Oracle("In a\\.(json|stan), line \\d+", StanJsonFuzzer::bind);

  private StanJsonFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    ORACLE.check(input);
  }

  private static void bind(byte[] input) throws IOException {
    Reader text = TextEncoding.open(new ByteArrayInputStream(input));
    StanPosterior.prepare(
        PROGRAM, StanValues.read(text, "a.json", PROGRAM.declared(Block::isData)), 1);
  }
}
