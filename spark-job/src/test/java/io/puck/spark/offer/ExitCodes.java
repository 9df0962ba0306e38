package io.puck.spark.offer;

import io.puck.spark.LocalSpark;
import io.puck.spark.Released;
import io.puck.spark.cli.Main;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** The code that each kind of ending gives, found by running a command that ends so. */
final class ExitCodes {
  private final Offer offer;

  private ExitCodes(Offer offer) {
    this.offer = offer;
  }

  static void describe(Offer offer, Path scratch) throws IOException {
    LocalSpark.session();
    ExitCodes codes = new ExitCodes(offer);
    codes.note("for --help", "--help");
    codes.note("for an unknown flag", "--nonsense");

    String data = Released.named("padded").path("data.csv");
    Path run = scratch.resolve("run");
    Object[] fit = {
      "fit", "--data", data, "--formula", "y ~ x", "--draws", 10, "--seed", 1, "--out", run
    };
    codes.note("if not converged", fit);
    codes.note(
        "if not converged, under --strict",
        Stream.concat(Stream.of(fit), Stream.of("--strict")).toArray());
    codes.note(
        "for another command's folder", "fit", "--data", data, "--formula", "x ~ y", "--out", run);
    Path other = scratch.resolve("other");
    codes.note("for a missing column", "fit", "--data", data, "--formula", "y ~ z", "--out", other);
    codes.note(
        "if converged, under --strict",
        "fit",
        "--data",
        data,
        "--formula",
        "y ~ x",
        "--seed",
        1,
        "--out",
        other,
        "--strict");
    codes.note(
        "if it fails, as when time runs out in warm-up",
        "fit",
        "--data",
        data,
        "--formula",
        "y ~ x",
        "--warmup",
        10_000_000,
        "--max-time",
        "1s",
        "--out",
        scratch.resolve("failed"));

    codes.note("if not converged", "summary", run);
    codes.note("if not converged, under --strict", "summary", run, "--strict");
    Path none = scratch.resolve("none");
    codes.note("for no run", "summary", none);
    codes.note("for no run", "predict", none, "--data", data, "--out", scratch.resolve("p.csv"));
    codes.note(
        "if not converged", "predict", run, "--data", data, "--out", scratch.resolve("p.csv"));
    codes.note("for no run", "loo", none);
    codes.note("if not converged", "loo", run);
    codes.note("for no run", "export", none, "--out", scratch.resolve("export"));
    codes.note(
        "if not converged",
        "export",
        run,
        "--format",
        "stan-csv",
        "--out",
        scratch.resolve("export"));

    Path chain =
        Files.writeString(
            scratch.resolve("chain.csv"), "lp__,x\n-1,1\n-2,2\n-3,3\n-4,4\n-5,5\n-6,6\n");
    codes.note("if not converged", "diagnose", chain);
    codes.note("if not converged, under --strict", "diagnose", chain, "--strict");
    codes.note("for no file", "diagnose", none);
  }

  private void note(String when, Object... command) {
    String[] arguments = Stream.of(command).map(String::valueOf).toArray(String[]::new);
    PrintStream out = System.out;
    PrintStream err = System.err;
    try (PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream())) {
      System.setOut(nowhere);
      System.setErr(nowhere);
      offer.add(
          arguments[0].startsWith("-") ? "puck" : "puck " + arguments[0],
          "exits " + Main.run(arguments) + " " + when);
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
  }
}
