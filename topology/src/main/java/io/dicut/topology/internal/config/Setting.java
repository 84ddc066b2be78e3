package io.dicut.topology.internal.config;

import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One setting: its flag, property and environment variable, with its default and its help.
 *
 * @param name the flag, without its dashes
 * @param key the property
 * @param label what the value is, for help texts
 * @param fallback the default, or null if there is none or it depends on other settings
 * @param parser throws {@link IllegalArgumentException} with a description of what it expects
 */
public record Setting<T>(
    Group group,
    String name,
    String key,
    String label,
    @Nullable String fallback,
    Function<String, T> parser,
    String doc) {

  /**
   * What a setting is about. Those that affect the answer are sent to every instance with the run.
   */
  public enum Group {
    SKETCH(true),
    SWEEP(true),
    PAPER(true),
    ROWS(true),
    EDGES(true),
    MONITOR(false),
    LIVE(false),
    WATCH(false),
    ALERTS(false),
    DELIVERY(false),
    CLUSTER(false),
    PROCESS(false);

    private final boolean isSentWithRun;

    Group(boolean isSentWithRun) {
      this.isSentWithRun = isSentWithRun;
    }

    boolean isSentWithRun() {
      return isSentWithRun;
    }
  }

  public String variable() {
    return "DICUT_" + name.toUpperCase(Locale.ROOT).replace('-', '_');
  }

  /**
   * Returns this setting's flags. Each {@code --x-field} may also be written {@code --x-column}.
   */
  public List<String> flags() {
    return Stream.of("--" + name, "--" + name.replaceFirst("-field$", "-column"))
        .distinct()
        .toList();
  }

  /** Returns the separator that joins repeated values, if the flag may be repeated. */
  public Optional<String> joiner() {
    return equals(Catalog.ALERT_LEVEL)
        ? Optional.of(",")
        : Optional.of(name).filter(RowRules.REPEATABLE::contains).map(RowRules::joiner);
  }

  public String help() {
    return fallback == null ? doc : doc + " Default: " + fallback + ".";
  }

  T parse(String text) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(
          name + " must be " + e.getMessage() + ", not " + Text.quote(text));
    }
  }

  // Compares names only. A record's generated methods are slow to link, which delays the start.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Setting<?> setting && name.equals(setting.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }
}
