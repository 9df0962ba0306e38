package io.puck.table;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CellsTest {
  @Test
  void aDecimalHasTheBitsThatJavaGivesIt() {
    Random random = new Random(1);
    for (int i = 0; i < 200_000; i++) {
      StringBuilder text = new StringBuilder();
      random.ints(1 + random.nextInt(20), 0, 10).forEach(text::append);
      if (random.nextInt(4) > 0) {
        text.insert(random.nextInt(text.length() + 1), '.');
      }
      text.insert(0, List.of("", "-", "+").get(random.nextInt(3)));
      if (random.nextInt(8) == 0) {
        text.append('e').append(random.nextInt(60) - 30);
      }
      String word = text.toString();
      assertThat(Double.valueOf(Cells.number(word))).as(word).isEqualTo(Double.valueOf(word));
    }
  }

  @Test
  void whatIsNoPlainDecimalIsNoNumber() {
    for (String word :
        List.of("", ".", "-", "-.", "1.2.3", "1..", "1e", "e1", "1d", "0x1p3", "1 2")) {
      assertThat(Cells.number(word)).as(word).isNaN();
    }
  }
}
