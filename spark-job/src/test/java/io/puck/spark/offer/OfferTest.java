package io.puck.spark.offer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Which changes count as breaks. */
class OfferTest {
  interface Before {
    List<String> names(int count);
  }

  interface WithDefault extends Before {
    default void more() {}
  }

  interface WithAbstract extends Before {
    void more();
  }

  interface NoLongerAbstract {
    default List<String> names(int count) {
      return List.of();
    }
  }

  interface Without {}

  interface OtherArgument {
    List<String> names(long count);
  }

  interface OtherElement {
    List<Object> names(int count);
  }

  interface Throwing {
    List<String> names(int count) throws IOException;
  }

  private static Offer offer(Class<?> type) {
    Offer offer = new Offer();
    Signatures.describe(offer, "Type", type);
    return offer;
  }

  private static List<String> breaks(Class<?> before, Class<?> after) {
    return offer(after).breaks(offer(before).lines());
  }

  private static Offer offer(OptionSpec.Builder... options) {
    CommandSpec command = CommandSpec.create();
    for (OptionSpec.Builder option : options) {
      command.addOption(option.build());
    }
    Offer offer = new Offer();
    Flags.describe(offer, "fit", command);
    return offer;
  }

  private static OptionSpec.Builder draws() {
    return OptionSpec.builder("-d", "--draws").type(Integer.class);
  }

  private static List<String> breaks(OptionSpec.Builder... after) {
    return offer(after).breaks(offer(draws()).lines());
  }

  @Test
  void aMethodThatGoesOrChangesIsABreak() {
    for (Class<?> after :
        List.of(Without.class, OtherArgument.class, OtherElement.class, Throwing.class)) {
      assertThat(breaks(Before.class, after))
          .contains("Removed or changed: Type: names(int) -> java.util.List<String>");
    }
  }

  @Test
  void aMethodThatProgramsMustNowImplementIsABreak() {
    assertThat(breaks(Before.class, WithAbstract.class))
        .containsExactly("Newly required: Type: requires more() -> void");
    assertThat(breaks(NoLongerAbstract.class, Before.class))
        .containsExactly("Newly required: Type: requires names(int) -> java.util.List<String>");
  }

  @Test
  void defaultMethodsAndNewInterfacesAreNoBreak() {
    assertThat(breaks(Before.class, WithDefault.class)).isEmpty();
    assertThat(breaks(Before.class, NoLongerAbstract.class)).isEmpty();
    Offer wider = offer(Before.class);
    Signatures.describe(wider, "Other", WithAbstract.class);
    assertThat(wider.breaks(offer(Before.class).lines())).isEmpty();
  }

  @Test
  void aFlagThatGoesOrTakesLessIsABreak() {
    assertThat(breaks()).contains("Removed or changed: fit: --draws takes 1 Integer");
    assertThat(breaks(draws().names("--draws")))
        .containsExactly("Removed or changed: fit: -d takes 1 Integer");
    assertThat(breaks(draws().type(Short.class))).hasSize(2);
    assertThat(breaks(draws().arity("0").type(boolean.class))).hasSize(2);
    assertThat(breaks(draws().required(true)))
        .containsExactly("Newly required: fit: requires --draws");
  }

  @Test
  void aFlagThatIsNewOrTakesMoreIsNoBreak() {
    assertThat(breaks(draws(), OptionSpec.builder("--thin").type(int.class))).isEmpty();
    assertThat(breaks(draws().names("-d", "-n", "--draws"))).isEmpty();
    assertThat(breaks(draws().type(long.class))).isEmpty();
    assertThat(breaks(draws().type(List.class).auxiliaryTypes(Integer.class))).isEmpty();
  }
}
