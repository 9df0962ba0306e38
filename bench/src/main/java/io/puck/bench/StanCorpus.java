package io.puck.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.model.BadInputException;
import io.puck.stan.StanProgram;
import io.puck.stan.syntax.SourceFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Compiles every Stan file under a folder, and counts what is accepted, refused and crashed on. */
public final class StanCorpus {
  private StanCorpus() {}

  /** Takes the folder. Prints a line for each file, and exits 1 if the compiler failed on any. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[0]);
    Map<String, Integer> counts = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file :
          files
              .filter(each -> each.toString().endsWith(".stan") && Files.isRegularFile(each))
              .sorted()
              .toList()) {
        String outcome = "accepted";
        String detail = "";
        try {
          compile(file).compiled().verify();
        } catch (BadInputException e) {
          outcome = "refused";
          detail =
              String.valueOf(e.getMessage())
                  .lines()
                  .findFirst()
                  .orElse("")
                  .replace(file + ", ", "");
        } catch (RuntimeException | LinkageError e) {
          outcome = "crashed";
          detail = e + " " + Arrays.stream(e.getStackTrace()).limit(4).toList();
        }
        counts.merge(outcome, 1, Integer::sum);
        System.out.println(outcome + "\t" + folder.relativize(file) + "\t" + detail);
      }
    }
    System.out.println(counts);
    System.exit(counts.containsKey("crashed") ? 1 : 0);
  }

  static StanProgram compile(Path file) {
    SourceFile program = read(file).orElseThrow();
    return StanProgram.compile(
        program,
        SourceFile.Includes.searching(List.of(), program, name -> read(Path.of(name).normalize())));
  }

  private static Optional<SourceFile> read(Path file) {
    try {
      return Optional.of(
          new SourceFile(file.toString(), new String(Files.readAllBytes(file), UTF_8)));
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
