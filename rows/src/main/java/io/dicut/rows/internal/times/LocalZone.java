package io.dicut.rows.internal.times;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TimeZone;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The zone of times that have no offset, as {@code --time-zone} gives it. Immutable.
 *
 * <p>A time in the hour that a clock change repeats is the earlier of the two. One in the hour that
 * it skips keeps the offset from before the change.
 */
public final class LocalZone {
  /** Takes such times for UTC, and settles no abbreviation. */
  public static final LocalZone NONE = new LocalZone(null);

  /** One meaning of an abbreviation. */
  private record Meaning(ZoneRules zone, ZoneOffset offset) {}

  /** Java's own abbreviations. They take a while to load, and few inputs need them. */
  private static final class Abbreviations {
    static final Map<String, List<Meaning>> MEANINGS = new HashMap<>();

    static {
      for (String id : ZoneId.getAvailableZoneIds()) {
        TimeZone zone = TimeZone.getTimeZone(id);
        for (boolean summer : new boolean[] {false, true}) {
          int millis =
              zone.getRawOffset()
                  + (summer ? (zone.useDaylightTime() ? zone.getDSTSavings() : 3_600_000) : 0);
          MEANINGS
              .computeIfAbsent(
                  zone.getDisplayName(summer, TimeZone.SHORT, Locale.US), name -> new ArrayList<>())
              .add(new Meaning(ZoneId.of(id).getRules(), ZoneOffset.ofTotalSeconds(millis / 1000)));
        }
      }
    }
  }

  private final @Nullable ZoneId zone;

  private LocalZone(@Nullable ZoneId zone) {
    this.zone = zone;
  }

  /** Reads the flag's value, or throws {@link IllegalArgumentException} with what was expected. */
  public static LocalZone parse(String text) {
    try {
      return new LocalZone(ZoneId.of(text));
    } catch (DateTimeException e) {
      throw new IllegalArgumentException("a zone such as Europe/Paris, UTC or +05:30", e);
    }
  }

  /** Turns milliseconds on this zone's wall clock into milliseconds since 1970. */
  long instant(long wallClock) {
    return zone == null || wallClock == IsoTimes.NONE
        ? wallClock
        : instant(LocalDateTime.ofInstant(Instant.ofEpochMilli(wallClock), ZoneOffset.UTC));
  }

  long instant(LocalDateTime time) {
    return time.atZone(zone == null ? ZoneOffset.UTC : zone).toInstant().toEpochMilli();
  }

  /**
   * Reads a time with an abbreviation, such as CET. One that has a single meaning at that time
   * needs no zone.
   *
   * @throws BadRecordException if the abbreviation has several, and this zone does not choose one
   */
  long instant(LocalDateTime time, String abbreviation, String text) {
    Set<ZoneOffset> offsets = new TreeSet<>();
    for (Meaning meaning : Abbreviations.MEANINGS.getOrDefault(abbreviation, List.of())) {
      if (!offsets.contains(meaning.offset) && meaning.zone.isValidOffset(time, meaning.offset)) {
        offsets.add(meaning.offset);
      }
    }
    if (zone != null && offsets.isEmpty()) {
      return instant(time);
    }
    List<ZoneOffset> fitting =
        offsets.stream()
            .filter(
                offset ->
                    offsets.size() == 1
                        || (zone != null && zone.getRules().isValidOffset(time, offset)))
            .toList();
    if (fitting.size() != 1) {
      throw BadRecordException.ofLayout(
          "in the time "
              + Text.quote(text)
              + ", "
              + abbreviation
              + (offsets.isEmpty()
                  ? " is no known zone at that date"
                  : " may mean "
                      + offsets.stream()
                          .map(ZoneOffset::toString)
                          .collect(Collectors.joining(" or ")))
              + (zone == null ? "" : ", and " + zone + " does not settle it")
              + " (name the writer's zone with --time-zone)");
    }
    return time.toInstant(fitting.get(0)).toEpochMilli();
  }

  static boolean isAbbreviation(String word) {
    return Abbreviations.MEANINGS.containsKey(word);
  }
}
