package io.puck.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.math.ByteWriter;
import io.puck.spark.Released;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A binary file from a newer Puck is refused, and its work is neither redone nor removed. */
class NewerRunTest extends Commands {
  private static final String LEVELS = "y ~ x + factor(f) + (1 | g)";

  private Path run;
  private String data;

  private void copy(String fixture) throws IOException {
    Released released = Released.named(fixture);
    run = folder.resolve("run");
    data = released.path("data.csv");
    released.copy("run", run);
  }

  private List<Path> files() throws IOException {
    try (Stream<Path> all = Files.walk(run)) {
      return all.filter(Files::isRegularFile).toList();
    }
  }

  /** Raises the version of the one file that has this in its path. */
  private Path makeNewer(String part) throws IOException {
    Path file =
        files().stream()
            .filter(each -> run.relativize(each).toString().contains(part))
            .findAny()
            .orElseThrow();
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
    return Files.write(file, bytes.putInt(Integer.BYTES, ByteWriter.VERSION + 1).array());
  }

  private Map<Path, String> work() throws IOException {
    Map<Path, String> contents = new TreeMap<>();
    for (Path file : files()) {
      contents.put(file, HexFormat.of().formatHex(Files.readAllBytes(file)));
    }
    return contents;
  }

  private Result repeat(Object... more) {
    return puck(
        Stream.concat(Stream.of("fit", "--data", data, "--chains", 2, "--seed", 1), Stream.of(more))
            .toArray());
  }

  private void assertLeftAlone(Path newer, Object... command) throws IOException {
    Map<Path, String> before = work();
    assertRefused(repeat(command), newer + " was written by a newer Puck");
    assertThat(work()).isEqualTo(before);
  }

  private void assertNotExtended(Path newer) throws IOException {
    assertLeftAlone(newer, "--out", run, "--formula", LEVELS, "--warmup", 150, "--draws", 40);
  }

  private void assertGroupsNotResumed(Path newer) throws IOException {
    assertLeftAlone(
        newer, "--out", run, "--formula", "y ~ x + f", "--by", "g", "--warmup", 150, "--draws", 20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"plan.bin", "chain-2.bin"})
  void aFinishedRunIsNotExtended(String file) throws IOException {
    copy("padded");
    assertNotExtended(makeNewer(file));
  }

  @Test
  void aTornPlanDoesNotHideANewerChain() throws IOException {
    copy("padded");
    Files.write(run.resolve("state/plan.bin"), new byte[3]);
    assertNotExtended(makeNewer("chain-1.bin"));
  }

  @Test
  void aWarmStartIsRefused() throws IOException {
    copy("padded");
    assertLeftAlone(
        makeNewer("plan.bin"),
        "--out",
        folder.resolve("warm"),
        "--formula",
        LEVELS,
        "--warm-start",
        run);
  }

  @ParameterizedTest
  @ValueSource(strings = {"choice-", "chain-2/state-"})
  void anUnfinishedRunDoesNotStartAgain(String file) throws IOException {
    copy("unfinished");
    assertLeftAlone(
        makeNewer(file),
        "--out",
        run,
        "--formula",
        LEVELS,
        "--sampler",
        "nuts",
        "--warmup",
        2000,
        "--draws",
        20);
  }

  @Test
  void finishedGroupsAreNotFittedAgain() throws IOException {
    copy("unfinished-by");
    assertGroupsNotResumed(makeNewer("groups-"));
  }

  @Test
  void aGroupsOwnCheckpointStopsTheWholeRun() throws IOException {
    copy("unfinished-by");
    Path newer = makeNewer("groups-");
    Path within = Files.createDirectories(newer.resolveSibling("within/1-"));
    String name = newer.getFileName().toString().replaceFirst("groups(.*)-0$", "choice$1");
    assertGroupsNotResumed(Files.move(newer, within.resolve(name)));
  }
}
