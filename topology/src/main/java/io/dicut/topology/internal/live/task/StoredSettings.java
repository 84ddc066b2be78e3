package io.dicut.topology.internal.live.task;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.engine.internal.store.StoreKeys;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.Setting;
import io.dicut.topology.internal.config.Settings;
import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps stored rows from being mixed with rows that were read in another way. */
public final class StoredSettings {
  private static final String TOPIC_ID = "topic-id";
  private static final int SHOWN_WHOLE = 40;
  private static final int CONTEXT = 12;
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<Setting<?>> NOT_ABOUT_STORED_ROWS =
      List.of(
          Catalog.IGNORE_WARNING,
          Catalog.THRESHOLD,
          Catalog.ON_ERROR,
          Catalog.DEAD_LETTER_TOPIC,
          Catalog.MOVE,
          Catalog.GAP,
          Catalog.CUT_TOPIC,
          Catalog.RESULTS_FORMAT,
          Catalog.GENERATION,
          Catalog.EXCLUDE_VERTICES);

  private StoredSettings() {}

  /**
   * Refuses a store whose rows were read with other settings. Returns the write that marks a new
   * one, for the task's first record or tick: Streams may never commit what is written before.
   */
  public static Runnable claim(LiveSetup setup, StreamsStore store) {
    byte[] key = StoreKeys.of(TaskKeys.SETTINGS);
    byte[] stored = store.get(key);
    String topicId = Optional.ofNullable(setup.metadata()).map(TopicMetadata::topicId).orElse(null);
    if (stored != null) {
      check(setup.settings(), topicId, stored);
      return () -> {};
    } else if (!store.isEmpty()) {
      // The settings are the first thing that is written.
      throw setup.refusal(
          "the changelog of the store " + store.store().name() + " has lost its oldest records");
    }
    return () ->
        store.put(
            key, JSON.valueToTree(wanted(setup.settings(), topicId)).toString().getBytes(UTF_8));
  }

  /** Refuses stored settings that differ from these. Only {@code watch} knows its topic's id. */
  public static void check(Settings settings, @Nullable String topicId, byte[] json) {
    Map<String, String> stored;
    try {
      stored = aboutRows(JSON.readerForMapOf(String.class).readValue(json));
    } catch (IOException e) {
      throw new DicutException("the stored settings are damaged", e);
    }
    Map<String, String> wanted = wanted(settings, topicId);
    String topic = Catalog.TOPIC.name();
    if (topicId != null && !Objects.equals(stored.get(topic), wanted.get(topic))) {
      throw new InvalidInputException(
          "the application id %s already watches the topic %s; give this one another with --application-id"
              .formatted(
                  settings.get(Catalog.APPLICATION_ID),
                  Text.quote(stored.getOrDefault(topic, ""))));
    }
    Optional<String> changed =
        Stream.concat(stored.keySet().stream(), wanted.keySet().stream())
            .filter(name -> !Objects.equals(stored.get(name), wanted.get(name)))
            .min(Comparator.comparing(TOPIC_ID::equals));
    if (changed.isPresent()) {
      String name = changed.get();
      throw LiveSetup.refusal(
          settings,
          topicId != null,
          "the stored edges were read "
              + (name.equals(TOPIC_ID)
                  ? "from a topic that has since been deleted and made again"
                  : "with --"
                      + name
                      + " "
                      + difference(stored.getOrDefault(name, ""), wanted.getOrDefault(name, ""))));
    }
  }

  /** Tells whether a result with these settings comes from the same stores as this topology's. */
  public static boolean isOfSameRows(Settings settings, Map<String, String> other) {
    Map<String, String> own = LiveSettings.given(settings);
    String generation = Catalog.GENERATION.name();
    return aboutRows(other).equals(aboutRows(own))
        && Objects.equals(other.get(generation), own.get(generation));
  }

  private static Map<String, String> wanted(Settings settings, @Nullable String topicId) {
    Map<String, String> wanted = aboutRows(LiveSettings.given(settings));
    if (topicId != null) {
      wanted.put(TOPIC_ID, topicId);
    }
    return wanted;
  }

  private static Map<String, String> aboutRows(Map<String, String> settings) {
    Map<String, String> kept = new TreeMap<>(settings);
    NOT_ABOUT_STORED_ROWS.forEach(setting -> kept.remove(setting.name()));
    kept.remove(Catalog.IDENTITY.name(), Catalog.IDENTITY.fallback());
    return kept;
  }

  /** Quotes two texts. Long ones are shown from just before the place where they part. */
  private static String difference(String stored, String wanted) {
    int same = Arrays.mismatch(stored.toCharArray(), wanted.toCharArray());
    int from =
        Math.max(stored.length(), wanted.length()) <= SHOWN_WHOLE ? 0 : Math.max(0, same - CONTEXT);
    String start = from == 0 ? "" : "...";
    return Text.quote(start + stored.substring(from))
        + ", not "
        + Text.quote(start + wanted.substring(from));
  }
}
