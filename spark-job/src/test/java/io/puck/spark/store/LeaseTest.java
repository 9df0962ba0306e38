package io.puck.spark.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LeaseTest {
  @TempDir Path path;

  private Lease take() {
    return Lease.take(new Folder(path.toString(), new Configuration()));
  }

  @Test
  void writersNeverOverlapAndNothingIsLeftBehind() {
    AtomicInteger inside = new AtomicInteger();
    Queue<Integer> seen = new ConcurrentLinkedQueue<>();
    Runnable driver =
        () -> {
          for (int i = 0; i < 10; i++) {
            try (Lease lease = take()) {
              lease.guard(
                  () -> {
                    seen.add(inside.incrementAndGet());
                    LockSupport.parkNanos(5_000_000);
                    inside.decrementAndGet();
                  });
            } catch (RunException e) {
              LockSupport.parkNanos(ThreadLocalRandom.current().nextInt(20_000_000));
            }
          }
        };
    Stream.generate(() -> CompletableFuture.runAsync(driver, task -> new Thread(task).start()))
        .limit(4)
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(seen).isNotEmpty().containsOnly(1);
    assertThat(path).isEmptyDirectory();
  }

  @Test
  void anOlderLeaseStaysLostAfterTheNewerOneEnds() {
    try (Lease older = take()) {
      take().close();
      assertThatThrownBy(() -> older.guard(() -> {})).isInstanceOf(RunException.class);
    }
  }
}
