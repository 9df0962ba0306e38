package io.puck.spark.store;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * One chain's checkpoints, as one task attempt sees them. Each is a state and a list of the
 * segments that hold the draws so far. No file is ever rewritten, and each attempt removes only its
 * own, so two at once do each other no harm.
 */
public final class ChainLog {
  private static final String STATE = "state";

  private final Folder folder;
  private final String root;
  private final Deque<String> ownStates = new ArrayDeque<>();
  private List<Segment> segments = new ArrayList<>();

  ChainLog(Folder folder, String root) {
    this.folder = folder;
    this.root = root;
  }

  /**
   * Goes on from the latest checkpoint that is whole and not past an iteration, and returns its
   * state.
   */
  public Optional<byte[]> recover(int mostIterations) {
    List<String> files = folder.files(root, Seal.pattern(STATE));
    for (int i = files.size() - 1; i >= 0; i--) {
      Optional<ByteReader> in =
          Seal.number(files.get(i)) > mostIterations
              ? Optional.empty()
              : Seal.open(folder, files.get(i));
      if (in.isPresent()) {
        List<Segment> listed = in.get().list(() -> Segment.read(in.get()));
        if (listed.stream().allMatch(segment -> segment.isIntact(folder))) {
          segments = listed;
          return Optional.of(in.get().versioned());
        }
      }
    }
    return Optional.empty();
  }

  /** Writes a checkpoint, with those of the chain's {@code kept} draws that no earlier one has. */
  public void save(byte[] state, int iterations, Columns draws, int width, int kept) {
    int saved = segments.stream().mapToInt(Segment::rows).sum();
    if (kept > saved) {
      segments.add(
          Segment.put(
              folder, root + "/" + Seal.name("draws", saved), draws, width, saved, kept - saved));
    }
    String file = root + "/" + Seal.name(STATE, iterations);
    ByteWriter out = new ByteWriter();
    Seal.put(folder, file, out.list(segments, segment -> segment.write(out)).bytes(state));
    ownStates.add(file);
    if (ownStates.size() > 2) {
      folder.delete(ownStates.remove());
    }
  }

  public List<Segment> segments() {
    return List.copyOf(segments);
  }
}
