package io.dicut.topology;

import io.dicut.topology.internal.config.Settings;
import java.util.Map;

/**
 * Checked settings, under the keys of a properties file: {@code dicut.topic}, {@code dicut.budget},
 * {@code bootstrap.servers} and so on. Keys that do not start with {@code dicut.} pass through to
 * Kafka's clients and the registry client. The environment is not read. Immutable.
 */
public final class DicutConfig {
  private final Settings settings;

  private DicutConfig(Settings settings) {
    this.settings = settings;
  }

  /**
   * Reads a map or a {@link java.util.Properties}.
   *
   * @throws io.dicut.sketch.InvalidInputException if a key is misspelt or a value is malformed
   */
  public static DicutConfig of(Map<?, ?> properties) {
    return new DicutConfig(Settings.fromProperties(properties));
  }

  Settings settings() {
    return settings;
  }
}
