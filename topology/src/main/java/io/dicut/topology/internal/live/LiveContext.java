package io.dicut.topology.internal.live;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.text.Text;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.live.HeapBudget;
import io.dicut.sketch.internal.live.LiveGraph;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.LiveSettings;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Setting;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** What the tasks of one live topology share within a process. Thread-safe. */
public final class LiveContext {

  /** The size at which a reader sends its entries without waiting for the clock. */
  static final int BATCH_BYTES = 2048;

  /** The same with groups, where a batch is split among the tasks. */
  static final int GROUPED_BATCH_BYTES = 4 * BATCH_BYTES;

  // The rest is for the tables of rows, and for Kafka's buffers.
  private static final double GRAPHS_SHARE_OF_HEAP = 0.55;
  private static final long HEAP_FOR_EACH_VERSION = 2000;
  private static final List<Setting<?>> NOT_ABOUT_STORED_ROWS =
      List.of(
          Catalog.IGNORE_WARNING,
          Catalog.THRESHOLD,
          Catalog.ON_ERROR,
          Catalog.DEAD_LETTER_TOPIC,
          Catalog.MOVE,
          Catalog.GAP);

  final Settings settings;
  final @Nullable SchemaRegistry registry;
  final @Nullable TopicProbe probe;
  final Supplier<LiveGraph> graphs;
  final Semaphore graphSlots;
  final Semaphore solver = new Semaphore(1);
  final LiveRows.Rules rowRules;
  final Map<String, String> given;
  final Identity identity;
  final int batchBytes;
  final int graphTasks;
  private final long everyMillis;
  final Map<Integer, GraphTask> tasks = new ConcurrentHashMap<>();

  /**
   * Makes the context of one topology. Without a probe, results are written from the first record
   * on.
   */
  public LiveContext(
      Settings settings, @Nullable SchemaRegistry registry, @Nullable TopicProbe probe) {
    // Under a test driver, a user expects the next result to cover all that was piped in.
    this(
        settings,
        registry,
        probe,
        probe == null ? 0 : settings.isGiven(Catalog.GROUP_BY) ? GROUPED_BATCH_BYTES : BATCH_BYTES,
        LiveSettings.partitions(settings));
  }

  LiveContext(
      Settings settings,
      @Nullable SchemaRegistry registry,
      @Nullable TopicProbe probe,
      int batchBytes,
      int graphTasks) {
    this.graphTasks = graphTasks;
    this.batchBytes = batchBytes;
    this.settings = settings;
    this.registry = registry;
    this.probe = probe;
    long heap = HeapBudget.ofHeap(0).limit();
    graphs = LiveSettings.graphs(settings, new HeapBudget((long) (GRAPHS_SHARE_OF_HEAP * heap)));
    graphSlots = new Semaphore(settings.get(Catalog.MAX_GRAPHS));
    RowRules rules = RunSettings.rules(settings);
    rowRules =
        new LiveRows.Rules(
            Window.moves(settings) ? settings.get(Catalog.WINDOW).toMillis() : 0,
            rules.weight() != null,
            rules.time() != null,
            heap / HEAP_FOR_EACH_VERSION);
    everyMillis = LiveSettings.withDefaults(settings).get(Catalog.EVERY).toMillis();
    identity = rules.identity(true);
    given = LiveSettings.given(settings);
  }

  /** Returns the task that holds a graph. */
  public int partitionOf(String graph) {
    byte[] name = graph.getBytes(UTF_8);
    return Shipment.owner(name, 0, name.length, graphTasks);
  }

  /** Returns the tasks with graphs that are active in this process, by their partitions. */
  public Map<Integer, GraphTask> tasks() {
    return Map.copyOf(tasks);
  }

  boolean isGrouped() {
    return settings.isGiven(Catalog.GROUP_BY);
  }

  /** Returns the time from one result to the next. */
  long everyMillis() {
    return everyMillis;
  }

  /** Tells whether a result with these settings describes the same rows as this topology's. */
  public boolean readsRowsAs(Map<String, String> other) {
    return aboutRows(other).equals(aboutRows(given));
  }

  private static Map<String, String> aboutRows(Map<String, String> settings) {
    Map<String, String> kept = new TreeMap<>(settings);
    NOT_ABOUT_STORED_ROWS.forEach(setting -> kept.remove(setting.name()));
    kept.remove(Catalog.IDENTITY.name(), Catalog.IDENTITY.fallback());
    return kept;
  }

  /** Marks a new store with the settings that read its rows, and refuses one that has others. */
  void claim(KeyValueStore<Bytes, byte[]> store) {
    Map<String, String> wanted = aboutRows(given);
    if (settings.isGiven(Catalog.CUT_TOPIC)) {
      wanted.put(
          Catalog.RESULTS_FORMAT.name(),
          settings.get(Catalog.RESULTS_FORMAT).name().toLowerCase(Locale.ROOT));
    }
    if (probe != null) {
      wanted.put("topic-id", probe.topicId());
    }
    try {
      ObjectMapper json = new ObjectMapper();
      byte[] stored = store.get(StoreKeys.SETTINGS);
      if (stored == null) {
        store.put(StoreKeys.SETTINGS, json.writeValueAsBytes(wanted));
      } else {
        requireEqual(json.readerForMapOf(String.class).readValue(stored), wanted);
      }
    } catch (IOException e) {
      throw new DicutException("the stored settings are damaged", e);
    }
  }

  private void requireEqual(Map<String, String> stored, Map<String, String> wanted) {
    Stream.concat(stored.keySet().stream(), wanted.keySet().stream())
        .filter(name -> !Objects.equals(stored.get(name), wanted.get(name)))
        .min(Comparator.comparing(name -> name.equals("topic-id")))
        .ifPresent(
            name -> {
              throw new InvalidInputException(
                  "the stored edges were read "
                      + (name.equals("topic-id")
                          ? "from a topic that has since been deleted and made again"
                          : "with --"
                              + name
                              + " "
                              + Text.quote(stored.getOrDefault(name, ""))
                              + ", not "
                              + Text.quote(wanted.getOrDefault(name, "")))
                      + (probe == null
                          ? "; reset the application to read them afresh"
                          : "; " + LiveSettings.startAfresh(settings)));
            });
  }
}
