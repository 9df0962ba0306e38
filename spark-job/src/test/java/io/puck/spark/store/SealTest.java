package io.puck.spark.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.model.BadInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SealTest {
  private static final String FILE = "deep/down/file";

  @TempDir Path root;
  private Folder folder;
  private byte[] whole;

  @BeforeEach
  void seal() throws IOException {
    folder = new Folder(root.toString(), new Configuration());
    Seal.put(folder, FILE, new ByteWriter().text("content"));
    whole = Files.readAllBytes(root.resolve(FILE));
  }

  private byte[] inVersion(int version) {
    return ByteBuffer.wrap(whole.clone()).putInt(Integer.BYTES, version).array();
  }

  private void store(byte[] bytes) throws IOException {
    Files.write(root.resolve(FILE), bytes);
  }

  @Test
  void theReaderIsGivenTheFilesVersion() throws IOException {
    assertThat(Seal.open(folder, FILE).map(ByteReader::version)).contains(ByteWriter.VERSION);
    for (int version = 1; version <= ByteWriter.VERSION; version++) {
      store(inVersion(version));
      ByteReader in = Seal.open(folder, FILE).orElseThrow();
      assertThat(in.version()).isEqualTo(version);
      assertThat(in.text()).isEqualTo("content");
    }
  }

  @Test
  void aWholeFileOfANewerVersionIsRefusedByName() throws IOException {
    store(inVersion(ByteWriter.VERSION + 1));
    String message =
        root
            + "/"
            + FILE
            + " was written by a newer Puck, in binary format "
            + (ByteWriter.VERSION + 1);
    assertThatThrownBy(() -> Seal.open(folder, FILE))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(message);
    assertThatThrownBy(() -> Seal.refuseNewer(folder, "deep")).hasMessageStartingWith(message);
  }

  @Test
  void aFileThatIsCutShortIsTornWhateverItsVersion() throws IOException {
    for (int version = 1; version <= ByteWriter.VERSION + 1; version++) {
      for (int length = 0; length < whole.length; length++) {
        store(Arrays.copyOf(inVersion(version), length));
        Seal.refuseNewer(folder, "deep");
        assertThat(Seal.open(folder, FILE)).as("%d bytes of version %d", length, version).isEmpty();
      }
    }
  }

  @Test
  void aVersionThatNoPuckWritesIsDamage() throws IOException {
    for (int version : new int[] {0, -1}) {
      store(inVersion(version));
      assertThat(Seal.open(folder, FILE)).isEmpty();
    }
  }

  @Test
  void aValueKeepsItsOwnVersionWhenItIsCopiedIntoANewerFile() throws IOException {
    Seal.put(folder, FILE, new ByteWriter().bytes(new ByteWriter().text("old").toBytes()));
    whole = Files.readAllBytes(root.resolve(FILE));
    store(inVersion(1));
    Seal.put(
        folder, "copy", new ByteWriter().bytes(Seal.open(folder, FILE).orElseThrow().versioned()));

    ByteReader value = ByteReader.ofVersioned(Seal.open(folder, "copy").orElseThrow().versioned());
    assertThat(value.version()).isEqualTo(1);
    assertThat(value.text()).isEqualTo("old");
  }
}
