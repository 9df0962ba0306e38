package io.puck.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The days and seconds are R's. */
class DatesTest {
  @ParameterizedTest
  @CsvSource({
    "2024-03-05, %F, 19787",
    "5/3/2024, %d/%m/%Y, 19787",
    "03/05/24 10:00, %m/%d/%y, 19787",
    "20240305, %Y%m%d, 19787",
    "5 MAR 2024, %d %b %Y, 19787",
    "5 March 2024, %d %B %Y, 19787",
    "31.12.69, %d.%m.%y, -1",
    "30/2/2024, %d/%m/%Y, NaN",
    "5/3/2024, %d/%m/%y, NaN"
  })
  void aFormatGivesDaysOrNothing(String word, String format, double days) {
    assertThat((Double) Dates.reader(format).applyAsDouble(word)).isEqualTo(Double.valueOf(days));
  }

  @Test
  void theYearComesFirstWithNoFormat() {
    assertThat(Stream.of("2024-03-05", "2024/3/5", "2024-03-05T23:30:00-05:00").map(Dates::days))
        .containsOnly(19787.0);
    assertThat(Stream.of("05/03/2024", "2024-02-30", "20240305").map(Dates::days))
        .containsOnly(Double.NaN);
    assertThat(
            Stream.of("2024-03-05 01:00:00.5", "2024-03-05T02:00:00.5+01:00").map(Dates::seconds))
        .containsOnly(1_709_600_400.5);
  }

  @ParameterizedTest
  @ValueSource(strings = {"%m/%Y", "%Y-%m-%d %q", "%Y-%m-%d%"})
  void aFormatThatGivesNoDayIsRefused(String format) {
    assertThatThrownBy(() -> Dates.reader(format)).hasMessageContaining("a format");
  }
}
