package io.puck.spark.store;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.sampler.planning.Choice;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Where a run's chains stopped: what extending it or starting warm from it takes.
 *
 * @param key names the model, seed and data, as for its checkpoints
 * @param signature see {@link Precedent#signature}
 */
public record Ending(String key, String signature, Choice choice, List<byte[]> states) {
  static final String FOLDER = "state";
  static final String FILES = "(plan|chain-\\d+)\\.bin";
  private static final String PLAN = FOLDER + "/plan.bin";

  void write(Folder folder) {
    ByteWriter out = new ByteWriter().text(key).text(signature);
    choice.write(out);
    Seal.put(folder, PLAN, out);
    for (int c = 0; c < states.size(); c++) {
      Seal.put(folder, chainFile(c), new ByteWriter().bytes(states.get(c)));
    }
  }

  /** Empty if any file is missing or damaged. */
  static Optional<Ending> read(Folder folder) {

    return Seal.open(folder, PLAN)
        .map(
            in -> {
              String key = in.text();
              String signature = in.text();
              Choice choice = Choice.read(in);
              return new Ending(
                  key,
                  signature,
                  choice,
                  IntStream.range(0, choice.plan().settings().chains())
                      .boxed()
                      .flatMap(c -> Seal.open(folder, chainFile(c)).stream())
                      .map(ByteReader::versioned)
                      .toList());
            })
        .filter(ending -> ending.states.size() == ending.choice.plan().settings().chains());
  }

  private static String chainFile(int chain) {
    return FOLDER + "/chain-" + (chain + 1) + ".bin";
  }
}
