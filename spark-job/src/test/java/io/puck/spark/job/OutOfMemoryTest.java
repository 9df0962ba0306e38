package io.puck.spark.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.model.BadInputException;
import java.util.Optional;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.Test;

/** The failures that are hard to bring about, given as the text that reaches the driver. */
class OutOfMemoryTest {
  private static Optional<String> explain(Throwable failure) {
    return OutOfMemory.explain(
        failure, new SparkConf(false).setMaster("yarn").set("spark.executor.memory", "10g"));
  }

  private static Optional<String> lost(String reason) {
    return explain(
        new SparkException(
            "Job aborted due to stage failure: Lost task 52.3 in stage 137.0: ExecutorLostFailure"
                + " (executor 52 exited caused by one of the running tasks) Reason: "
                + reason));
  }

  @Test
  void anExecutorsExitCodeTellsItsHeapFromItsContainer() {
    assertThat(lost("Command exited with code 52").orElseThrow())
        .contains("heap of 10240 MB", "spark.executor.memory=20g");
    assertThat(lost("Container from a bad node. Exit status: 137. Diagnostics:").orElseThrow())
        .contains("spark.executor.memoryOverhead=2g");
    assertThat(lost("Container killed by YARN for exceeding physical memory limits.").orElseThrow())
        .contains("spark.executor.memoryOverhead=2g");
  }

  @Test
  void theDriverOfAClusterIsToldFromItsExecutors() {
    OutOfMemoryError error = new OutOfMemoryError("Java heap space");
    assertThat(explain(error).orElseThrow()).contains("spark.driver.memory=");
    assertThat(explain(new SparkException("Lost task 0.3 in stage 1.0", error)).orElseThrow())
        .contains("spark.executor.memory=");
  }

  @Test
  void aLargerHeapIsNotOfferedForOtherFailures() {
    assertThat(lost("Command exited with code 1")).isEmpty();
    assertThat(lost("Executor heartbeat timed out after 137052 ms")).isEmpty();
    assertThat(explain(new OutOfMemoryError("unable to create native thread"))).isEmpty();
    assertThat(explain(new BadInputException("'OutOfMemoryError' is not a number"))).isEmpty();
  }
}
