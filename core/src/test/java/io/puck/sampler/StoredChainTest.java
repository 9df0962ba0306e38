package io.puck.sampler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.ByteReader;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.planning.Choice;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Base64;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Plans and states that an earlier release stored during warm-up, when a state has most in it. */
class StoredChainTest {
  @ParameterizedTest(name = "{0}")
  @CsvFileSource(resources = "/stored/chains-1.csv", maxCharsPerColumn = 1 << 16)
  void aChainOfVersionOneGoesOn(String method, String digest, double stepSize, String stored) {
    ByteReader in = new ByteReader(ByteBuffer.wrap(Base64.getDecoder().decode(stored)), 1);
    Plan plan = Choice.read(in).plan();
    assertThat(plan.digest()).as("the folder of the checkpoints of %s", method).isEqualTo(digest);

    Chain chain = Chain.resume(Banana.TARGET, plan, in.versioned());
    assertThat(chain.iterations()).isEqualTo(25);
    assertThat(chain.tally().stepSize()).isEqualTo(stepSize);
    // The mean of x. The slowest method has an ESS of some hundreds, so this is over five errors.
    assertThat(
            Arrays.stream(chain.run().columns()[Chain.STATISTICS.size()]).average().orElseThrow())
        .isCloseTo(-0.577, within(0.5));
  }
}
