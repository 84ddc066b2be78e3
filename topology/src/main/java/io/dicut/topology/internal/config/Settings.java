package io.dicut.topology.internal.config;

import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import io.dicut.warnings.internal.WarningCode;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checked values of dicut's settings, and the properties that pass through to Kafka. Immutable. */
public final class Settings {
  public static final Settings DEFAULTS = new Settings(Map.of(), Map.of(), Exclusions.NONE);

  private static final String KAFKA_VARIABLE = "DICUT_KAFKA_";

  private final Map<String, String> values;
  private final Map<String, Object> passThrough;
  private final Exclusions exclusions;

  private Settings(
      Map<String, String> values, Map<String, Object> passThrough, Exclusions exclusions) {
    this.exclusions = exclusions;
    this.values = values;
    this.passThrough = passThrough;
  }

  /** Reads properties. Keys that start with {@code dicut.} must be known; others go to Kafka. */
  public static Settings fromProperties(Map<?, ?> properties) {
    Settings settings = DEFAULTS;
    for (Map.Entry<?, ?> property : properties.entrySet()) {
      String key = String.valueOf(property.getKey());
      if (property.getValue() == null) {
        throw new InvalidInputException("the setting " + Text.quote(key) + " has no value");
      }
      settings = settings.withProperty(key, property.getValue());
    }
    return settings;
  }

  /** Reads {@code DICUT_*} variables; {@code DICUT_KAFKA_A_B} is Kafka's property {@code a.b}. */
  public static Settings fromEnvironment(Map<String, String> environment) {
    Settings settings = DEFAULTS;
    for (Map.Entry<String, String> entry : new TreeMap<>(environment).entrySet()) {
      String variable = entry.getKey();
      if (!variable.startsWith("DICUT_") || entry.getValue().isEmpty()) {
        continue;
      }
      try {
        settings = settings.withVariable(variable, entry.getValue());
      } catch (InvalidInputException e) {
        throw new InvalidInputException(
            "environment variable " + Text.printable(variable) + ": " + e.getMessage());
      }
    }
    return settings;
  }

  public Settings with(Setting<?> setting, String text) {
    String value = text.strip();
    setting.parse(value);
    Map<String, String> changed = new HashMap<>(values);
    changed.put(setting.name(), value);
    return new Settings(
        changed, passThrough, isList(setting) ? Exclusions.inFile(value) : exclusions);
  }

  Settings with(Exclusions other) {
    return new Settings(values, passThrough, other);
  }

  Exclusions exclusions() {
    return exclusions;
  }

  private static boolean isList(Setting<?> setting) {
    return setting.equals(Catalog.EXCLUDE_VERTICES);
  }

  public Settings without(Setting<?> setting) {
    Map<String, String> changed = new HashMap<>(values);
    changed.remove(setting.name());
    return new Settings(changed, passThrough, isList(setting) ? Exclusions.NONE : exclusions);
  }

  public Settings overriddenBy(Settings other) {
    Map<String, String> merged = new HashMap<>(values);
    merged.putAll(other.values);
    Map<String, Object> mergedPassThrough = new HashMap<>(passThrough);
    mergedPassThrough.putAll(other.passThrough);
    return new Settings(
        merged,
        mergedPassThrough,
        other.isGiven(Catalog.EXCLUDE_VERTICES) ? other.exclusions : exclusions);
  }

  /** Returns the value, given or default; a setting with neither is refused as missing. */
  public <T> T get(Setting<T> setting) {
    return find(setting)
        .orElseThrow(
            () ->
                new InvalidInputException("--" + setting.name() + " is missing. " + setting.doc()));
  }

  public <T> Optional<T> find(Setting<T> setting) {
    return Optional.ofNullable(values.getOrDefault(setting.name(), setting.fallback()))
        .map(setting::parse);
  }

  /** Returns a value as it was given. */
  public Optional<String> text(Setting<?> setting) {
    return Optional.ofNullable(values.get(setting.name()));
  }

  public boolean isGiven(Setting<?> setting) {
    return values.containsKey(setting.name());
  }

  /** Tells whether {@code --ignore-warning} names a code. What has no code is never ignored. */
  public boolean ignores(@Nullable WarningCode code) {
    return code != null && find(Catalog.IGNORE_WARNING).orElse(List.of()).contains(code.label());
  }

  /** Returns the properties for Kafka's clients, the registry client and users' serdes. */
  public Map<String, Object> passThrough() {
    Map<String, Object> properties = new HashMap<>(passThrough);
    find(Catalog.SCHEMA_REGISTRY_URL)
        .ifPresent(url -> properties.put(Catalog.SCHEMA_REGISTRY_URL.key(), url));
    return properties;
  }

  /**
   * Returns the non-default settings that are sent to every instance with a run. None is secret.
   * The excluded vertices are sent as their fingerprint, so their file may have to be read.
   */
  public Map<String, String> sentWithRun() {
    Map<String, String> sentWithRun = new TreeMap<>();
    for (Setting<?> setting : Catalog.all()) {
      String value = values.get(setting.name());
      // An explicit --identity key is kept: it confirms that payments may replace each other.
      if (setting.group().isSentWithRun()
          && value != null
          && (!value.equals(setting.fallback())
              || (setting.equals(Catalog.IDENTITY) && isGiven(Catalog.WEIGHT_FIELD)))) {
        sentWithRun.put(setting.name(), value);
      }
    }
    sentWithRun.compute(
        Catalog.EXCLUDE_VERTICES.name(),
        (name, path) -> exclusions.fingerprint(get(Catalog.FOLD_NAMES)).orElse(null));
    return sentWithRun;
  }

  /** Returns this instance's own settings together with those that came with a run. */
  public Settings forRun(Map<String, String> sentWithRun) {
    Map<String, String> own = new HashMap<>(values);
    own.keySet().removeAll(settingsSentWithRun().keySet());
    Settings settings = new Settings(own, passThrough, exclusions);
    for (Map.Entry<String, String> entry : sentWithRun.entrySet()) {
      Setting<?> setting = settingsSentWithRun().get(entry.getKey());
      if (setting == null) {
        throw unknown(entry.getKey(), Spelling.closest(entry.getKey(), Setting::name, 3));
      }
      settings = settings.with(setting, entry.getValue());
    }
    return settings.with(exclusions.forRun(sentWithRun.get(Catalog.EXCLUDE_VERTICES.name())));
  }

  private static Map<String, Setting<?>> settingsSentWithRun() {
    return Catalog.all().stream()
        .filter(setting -> setting.group().isSentWithRun())
        .collect(Collectors.toMap(Setting::name, setting -> setting));
  }

  private Settings withProperty(String key, Object value) {
    String dotted = key.replace('-', '.').replaceFirst("\\.column$", ".field");
    for (Setting<?> setting : Catalog.all()) {
      if (setting.key().equals(dotted)) {
        return with(setting, asText(value, setting.joiner().orElse(",")));
      }
      String bare = setting.name().replace('-', '.');
      if (dotted.equals(bare) || dotted.equals(Catalog.PREFIX + bare)) {
        throw unknown(key, Optional.of(setting.key()));
      }
    }
    // Kafka would silently ignore a typo such as dicuts.budget.
    boolean ours = key.startsWith(Catalog.PREFIX);
    Optional<String> meant = Spelling.closest(dotted, Setting::key, ours ? 4 : 2);
    if (ours || meant.isPresent()) {
      throw unknown(key, meant);
    }
    return overriddenBy(new Settings(Map.of(), Map.of(key, value), Exclusions.NONE));
  }

  private Settings withVariable(String variable, String value) {
    if (variable.startsWith(KAFKA_VARIABLE)) {
      String key = variable.substring(KAFKA_VARIABLE.length());
      return withProperty(key.toLowerCase(Locale.ROOT).replace('_', '.'), value);
    }
    for (Setting<?> setting : Catalog.all()) {
      String asProperty = "DICUT_" + setting.key().toUpperCase(Locale.ROOT).replace('.', '_');
      if (variable.replaceFirst("_COLUMN$", "_FIELD").equals(setting.variable())
          || variable.equals(asProperty)) {
        return with(setting, value);
      }
    }
    // Refuse only likely typos. Kubernetes sets DICUT_PORT and others for a service named dicut.
    Optional<String> meant = Spelling.closest(variable, Setting::variable, 2);
    if (meant.isPresent()) {
      throw unknown(variable, meant);
    }
    return this;
  }

  private static String asText(Object value, String joiner) {
    if (value instanceof Collection<?> items) {
      return items.stream().map(String::valueOf).collect(Collectors.joining(joiner));
    }
    return value instanceof Class<?> type ? type.getName() : value.toString();
  }

  private static InvalidInputException unknown(String key, Optional<String> meant) {
    return new InvalidInputException(
        "there is no setting "
            + Text.quote(key)
            + meant.map(known -> "; did you mean " + known + "?").orElse(""));
  }
}
