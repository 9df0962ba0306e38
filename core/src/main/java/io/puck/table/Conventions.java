package io.puck.table;

import java.io.Serializable;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/**
 * What cells mean, in a source of any format.
 *
 * @param missing the marks of a missing value, besides an empty cell
 * @param legacy whether the run began in format 1, which made one level of equal numbers
 * @param zone where an instant is on the clock that names its level
 */
public record Conventions(List<String> missing, boolean legacy, ZoneId zone)
    implements Serializable {
  public static final Conventions DEFAULT =
      new Conventions(List.of("NA", "NaN", "nan", "null", "NULL"), false, ZoneOffset.UTC);

  /** With these marks in place of the usual ones. */
  public Conventions withMissing(List<String> marks) {
    return new Conventions(
        marks.stream()
            .map(mark -> ChunkBuilder.normalise(Cells.trim(mark)))
            .filter(mark -> !mark.isEmpty())
            .distinct()
            .toList(),
        legacy,
        zone);
  }

  /** Those of format 1, which read instants in the Spark session's zone. */
  public Conventions asLegacy(ZoneId sessionZone) {
    return new Conventions(missing, true, sessionZone);
  }

  public boolean isMissing(String word) {
    return word.isEmpty() || missing.contains(word);
  }
}
