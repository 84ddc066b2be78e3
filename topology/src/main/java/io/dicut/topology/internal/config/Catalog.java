package io.dicut.topology.internal.config;

import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.Folding;
import io.dicut.serdes.internal.edges.Format;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Options;
import io.dicut.topology.internal.config.Setting.Group;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Every setting. Flags, properties, environment variables and help all come from here. */
public final class Catalog {
  public static final String RANDOM_SEED = "random";

  static final String PREFIX = "dicut.";

  private static final int LONGEST_TOPIC = 249;
  // Leaves room for the suffixes of a run's internal topics.
  private static final int LONGEST_APPLICATION_ID = 180;
  private static final Map<String, String> KAFKA_KEYS =
      Map.of(
          "bootstrap-server",
          "bootstrap.servers",
          "application-id",
          "application.id",
          "schema-registry-url",
          "schema.registry.url",
          "state-dir",
          "state.dir");
  private static final List<Setting<?>> ALL = new ArrayList<>();

  public static final Setting<Integer> BUDGET =
      declare(
          Group.SKETCH,
          "budget",
          "EDGES",
          null,
          Parsers.count(1, Options.MAX_BUDGET),
          "The most distinct edges that the sketch holds. Default: 1000000, or what --epsilon"
              + " needs.");

  public static final Setting<Double> EPSILON =
      declare(
          Group.SKETCH,
          "epsilon",
          "E",
          null,
          Parsers::fraction,
          "The wanted sampling error; it sizes the budget. With the paper's algorithms, it"
              + " asks for the paper's own constants.");

  public static final Setting<Double> CONFIDENCE =
      declare(
          Group.SKETCH,
          "confidence",
          "P",
          "0.95",
          Parsers::fraction,
          "The least probability that the bounds hold.");

  public static final Setting<String> SEED =
      declare(
          Group.SKETCH,
          "seed",
          "N",
          null,
          Parsers::seed,
          "The seed of every random choice, or random. Default: 1; random for serve.");

  public static final Setting<Algorithm> ALGORITHM =
      choice(
          Group.SKETCH,
          "algorithm",
          "NAME",
          "probe",
          Algorithm.values(),
          "The paper's plan adapted to real sizes, or the paper as published.");

  public static final Setting<OnError> ON_ERROR =
      choice(
          Group.SKETCH,
          "on-error",
          "ACTION",
          "fail",
          OnError.values(),
          "Whether a bad record or line ends the run, or is counted and left out.");

  public static final Setting<Boolean> KEEP_CUT =
      declare(
          Group.SKETCH,
          "keep-cut",
          "BOOLEAN",
          "false",
          Parsers::bool,
          "Whether the run hands back the cut itself; --cut-out sets it.");

  public static final Setting<Integer> COPIES =
      declare(
          Group.PAPER,
          "copies",
          "D",
          null,
          Parsers.count(1, Integer.MAX_VALUE),
          "The copies made of each edge.");

  public static final Setting<Integer> COLORS =
      declare(
          Group.PAPER,
          "colors",
          "K",
          null,
          Parsers.count(1, Integer.MAX_VALUE),
          "The colours of the local rule.");

  public static final Setting<Double> SAMPLE_RATE =
      declare(
          Group.PAPER,
          "sample-rate",
          "P",
          null,
          Parsers::fraction,
          "The rate at which vertex copies are sampled. It forces the sparse branch.");

  public static final Setting<Double> DEGREE_RATE =
      declare(
          Group.PAPER,
          "degree-rate",
          "P",
          null,
          Parsers::fraction,
          "The rate at which edges are sampled to estimate degrees.");

  public static final Setting<Integer> LOW_DEGREE =
      declare(
          Group.PAPER,
          "low-degree",
          "N",
          null,
          Parsers.count(1, Integer.MAX_VALUE),
          "The degree below which all edges of a sampled vertex are stored.");

  public static final Setting<List<DeleteRule>> DELETE_WHEN =
      declare(
          Group.ROWS,
          "delete-when",
          "FIELD=VALUE",
          null,
          DeleteRule::parse,
          "A record or line with that value deletes its edge; * is any value. May be repeated.");
  public static final Setting<Folding> FOLD_NAMES =
      choice(
          Group.ROWS,
          "fold-names",
          "WHAT",
          "none",
          Folding.values(),
          "What does not tell two names apart; all adds case and Unicode form to blanks.");

  public static final Setting<String> TOPIC =
      declare(
          Group.EDGES,
          "topic",
          "TOPIC",
          null,
          Parsers.topicName(LONGEST_TOPIC),
          "The topic that holds the edges.");

  public static final Setting<Format> FORMAT =
      choice(
          Group.EDGES,
          "format",
          "FORMAT",
          "auto",
          Format.values(),
          "How records are encoded; auto tells from each record.");

  public static final Setting<String> SOURCE_FIELD =
      declare(
          Group.EDGES,
          "source-field",
          "PATH",
          null,
          Parsers::text,
          "The field that names an edge's source, such as payer.id or key.from. Default: one that is named so, such as src, from_address or payer.");

  public static final Setting<String> TARGET_FIELD =
      declare(
          Group.EDGES,
          "target-field",
          "PATH",
          null,
          Parsers::text,
          "The field that names an edge's target. Default: likewise.");

  public static final Setting<Identity> IDENTITY =
      choice(
          Group.EDGES,
          "identity",
          "KIND",
          "key",
          Identity.values(),
          "What makes two records the same edge. A record without a key is an edge of its own"
              + " under key.");

  public static final Setting<String> KEY_SERDE =
      declare(
          Group.EDGES,
          "key-serde",
          "CLASS",
          null,
          Parsers::text,
          "A Serde class that reads keys, where fields of the key are named.");

  public static final Setting<String> VALUE_SERDE =
      declare(
          Group.EDGES,
          "value-serde",
          "CLASS",
          null,
          Parsers::text,
          "A Serde class that reads values, in place of the built-in formats.");

  public static final Setting<String> DEAD_LETTER_TOPIC =
      declare(
          Group.EDGES,
          "dead-letter-topic",
          "TOPIC",
          null,
          Parsers.topicName(LONGEST_TOPIC),
          "The topic that gets each skipped record, with its original bytes. Needs --on-error"
              + " skip.");

  public static final Setting<Double> THRESHOLD =
      declare(
          Group.EDGES,
          "threshold",
          "X",
          null,
          Parsers::fraction,
          "Flags a result whose estimate is on the other side of this value from the previous"
              + " one's.");

  public static final Setting<Duration> EVERY =
      declare(
          Group.MONITOR,
          "every",
          "PERIOD",
          "10m",
          Parsers::period,
          "The time from one scheduled run to the next, or off. A run is skipped if the topic"
              + " has not changed.");

  public static final Setting<Long> AFTER_RECORDS =
      declare(
          Group.MONITOR,
          "after-records",
          "N",
          null,
          Parsers.whole(1, Long.MAX_VALUE),
          "Also run once the topic has grown by this many offsets.");

  public static final Setting<Integer> HTTP_PORT =
      declare(
          Group.MONITOR,
          "http-port",
          "PORT",
          null,
          Parsers.count(0, 65_535),
          "The port of the page, health checks and metrics; 0 picks a free one. Default: no"
              + " HTTP.");

  public static final Setting<String> HTTP_HOST =
      declare(
          Group.MONITOR,
          "http-host",
          "ADDRESS",
          "127.0.0.1",
          Parsers::text,
          "The address that HTTP binds to.");

  public static final Setting<String> BOOTSTRAP_SERVER =
      declare(
          Group.CLUSTER,
          "bootstrap-server",
          "HOST:PORT",
          null,
          Parsers::text,
          "The Kafka brokers to connect to, separated by commas.");

  public static final Setting<String> APPLICATION_ID =
      declare(
          Group.CLUSTER,
          "application-id",
          "ID",
          "dicut",
          Parsers.topicName(LONGEST_APPLICATION_ID),
          "Instances with one id share their work. It starts the name of every topic and"
              + " group that dicut makes.");

  public static final Setting<String> SCHEMA_REGISTRY_URL =
      declare(
          Group.CLUSTER,
          "schema-registry-url",
          "URL",
          null,
          Parsers::text,
          "The Schema Registry, or several separated by commas. What dicut writes then uses"
              + " Confluent's framing.");

  public static final Setting<String> CONTROL_TOPIC =
      declare(
          Group.CLUSTER,
          "control-topic",
          "TOPIC",
          null,
          Parsers.topicName(LONGEST_TOPIC),
          "Default: the application id, then -control.");

  public static final Setting<String> RESULTS_TOPIC =
      declare(
          Group.CLUSTER,
          "results-topic",
          "TOPIC",
          null,
          Parsers.topicName(LONGEST_TOPIC),
          "Default: the application id, then -results.");

  public static final Setting<Duration> CONNECT_TIMEOUT =
      declare(
          Group.CLUSTER,
          "connect-timeout",
          "DURATION",
          "15s",
          Parsers::duration,
          "How long to wait for the cluster to answer a request.");

  public static final Setting<Encoding> RESULTS_FORMAT =
      choice(
          Group.INSTANCE,
          "results-format",
          "FORMAT",
          "avro",
          Encoding.values(),
          "How records on the results topic are encoded.");

  public static final Setting<String> STATE_DIR =
      declare(
          Group.INSTANCE,
          "state-dir",
          "FOLDER",
          null,
          Parsers::text,
          "Where RocksDB keeps its files. Default: a folder in the system's temporary folder.");

  public static final Setting<Duration> CHECKPOINT_INTERVAL =
      declare(
          Group.INSTANCE,
          "checkpoint-interval",
          "DURATION",
          "30s",
          Parsers::duration,
          "How often a task saves its sketch, and so the most work that a crash loses.");

  public static final Setting<Duration> STALL_TIMEOUT =
      declare(
          Group.INSTANCE,
          "stall-timeout",
          "DURATION",
          "5m",
          Parsers::duration,
          "A run that makes no progress for this long fails.");

  public static final Setting<Integer> ROCKSDB_MEMORY_MB =
      declare(
          Group.INSTANCE,
          "rocksdb-memory-mb",
          "MB",
          "64",
          Parsers.count(8, 65_536),
          "The memory, off the heap, that all of a process's stores share.");

  private Catalog() {}

  public static List<Setting<?>> all() {
    return List.copyOf(ALL);
  }

  private static <E extends Enum<E>> Setting<E> choice(
      Group group, String name, String label, String fallback, E[] values, String doc) {
    String choices = " One of " + String.join(", ", Parsers.labels(values)) + ".";
    return declare(group, name, label, fallback, Parsers.choice(values), doc + choices);
  }

  private static <T> Setting<T> declare(
      Group group,
      String name,
      String label,
      @Nullable String fallback,
      Function<String, T> parser,
      String doc) {
    String key = KAFKA_KEYS.getOrDefault(name, PREFIX + name.replace('-', '.'));
    Setting<T> setting = new Setting<>(group, name, key, label, fallback, parser, doc);
    ALL.add(setting);
    return setting;
  }
}
