package io.dicut.topology.internal.config;

import static io.dicut.topology.internal.config.Setting.Group.ALERTS;
import static io.dicut.topology.internal.config.Setting.Group.CLUSTER;
import static io.dicut.topology.internal.config.Setting.Group.DELIVERY;
import static io.dicut.topology.internal.config.Setting.Group.EDGES;
import static io.dicut.topology.internal.config.Setting.Group.LIVE;
import static io.dicut.topology.internal.config.Setting.Group.MONITOR;
import static io.dicut.topology.internal.config.Setting.Group.PAPER;
import static io.dicut.topology.internal.config.Setting.Group.PROCESS;
import static io.dicut.topology.internal.config.Setting.Group.ROWS;
import static io.dicut.topology.internal.config.Setting.Group.SKETCH;
import static io.dicut.topology.internal.config.Setting.Group.SWEEP;
import static io.dicut.topology.internal.config.Setting.Group.WATCH;

import io.dicut.engine.internal.alerts.AlertKind;
import io.dicut.rows.internal.amounts.DecimalMark;
import io.dicut.rows.internal.ends.Condition;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.ExclusionFile;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.ends.NameFolding;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.times.LocalZone;
import io.dicut.rows.internal.times.TimeFormat;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.serdes.internal.edges.Format;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Options;
import io.dicut.topology.internal.config.Setting.Group;
import java.time.Duration;
import java.time.Instant;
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
      declare(SKETCH, "budget", "EDGES", null, Parsers.count(1, Options.MAX_BUDGET))
          .doc(
              "The most edges that a run keeps in memory. A graph that fits is solved whole; a larger one is sampled. Default: 1000000, or what --epsilon needs.");

  public static final Setting<Double> EPSILON =
      declare(SKETCH, "epsilon", "E", null, Parsers::fraction)
          .doc(
              "The sampling error to aim for, from which the budget is chosen. With the neighborhood algorithms, it selects the constants that the paper gives for that error.");

  public static final Setting<Double> CONFIDENCE =
      declare(SKETCH, "confidence", "P", "0.95", Parsers::fraction)
          .doc("The probability, at least, that the optimum lies within the reported bounds.");

  public static final Setting<String> SEED =
      declare(SKETCH, "seed", "N", null, Parsers::seed)
          .doc(
              "The seed of every random choice, or random. Default: 1; random for serve, unless it has a --cut-topic.");

  public static final Setting<Algorithm> ALGORITHM =
      choice(SKETCH, "algorithm", "NAME", "probe", Algorithm.values())
          .doc(
              "probe samples edges in two passes and gives bounds. neighborhood is the paper's two-pass algorithm as published, and neighborhood-3pass its three-pass one; both are for study. sweep takes more passes, and gives the cut itself with certain bounds.");

  public static final Setting<OnError> ON_ERROR =
      choice(SKETCH, "on-error", "ACTION", "fail", OnError.values())
          .doc("Whether a bad record or line ends the run, or is counted and left out.");

  public static final Setting<Boolean> KEEP_CUT =
      declare(SKETCH, "keep-cut", "BOOLEAN", "false", Parsers::bool)
          .doc("Whether the run returns each vertex's side; --cut-out sets it.");

  public static final Setting<Double> GAP =
      declare(SWEEP, "gap", "G", "0.01", Parsers::fraction)
          .doc(
              "A sweep stops once its bounds are this close. watch and backtest aim for this gap too, and their default is 0.005.");
  public static final Setting<Integer> MAX_PASSES =
      declare(SWEEP, "max-passes", "N", "12", Parsers.count(2, 1000))
          .doc(
              "A sweep stops after this many passes, counting its first, which finds the live edges.");
  public static final Setting<Integer> MAX_VERTICES =
      declare(SWEEP, "max-vertices", "N", "20000000", Parsers.count(2, Options.MAX_VERTICES))
          .doc("A sweep refuses a graph with more vertices, since its memory grows with them.");

  public static final Setting<Integer> COPIES =
      declare(PAPER, "copies", "D", null, Parsers.count(1, Integer.MAX_VALUE))
          .doc("How many copies of each edge the paper's degree reduction makes.");

  public static final Setting<Integer> COLORS =
      declare(PAPER, "colors", "K", null, Parsers.count(1, Integer.MAX_VALUE))
          .doc("How many colours, and so rounds, the paper's local rule has.");

  public static final Setting<Double> SAMPLE_RATE =
      declare(PAPER, "sample-rate", "P", null, Parsers::fraction)
          .doc(
              "The share of vertex copies that is sampled. With it, the paper's algorithm for sparse graphs is used on any graph.");

  public static final Setting<Double> DEGREE_RATE =
      declare(PAPER, "degree-rate", "P", null, Parsers::fraction)
          .doc("The rate at which edges are sampled to estimate degrees.");

  public static final Setting<Integer> LOW_DEGREE =
      declare(PAPER, "low-degree", "N", null, Parsers.count(1, Integer.MAX_VALUE))
          .doc("The degree below which all edges of a sampled vertex are stored.");

  public static final Setting<String> SOURCE_FIELD =
      declare(ROWS, RowRules.SOURCE, "FIELD", null, Parsers::text)
          .doc(
              "The field that names an edge's source: a name, a column's number from 1, a path such as payer.id or key.from, or a template such as '{bank}/{account}'. The target, id, group and time take templates too. Default: one that is named so, such as src, from_address or payer.");
  public static final Setting<String> TARGET_FIELD =
      declare(ROWS, RowRules.TARGET, "FIELD", null, Parsers::text)
          .doc(
              "The field that names an edge's target. Default: one that is named so, such as payee.");
  public static final Setting<String> WEIGHT_FIELD =
      declare(ROWS, RowRules.WEIGHT, "FIELD", null, Parsers::text)
          .doc(
              "The field that holds an edge's weight, such as amount, or value for Matrix Market and DIMACS. Every line of a file then counts. Default: every edge counts the same.");
  public static final Setting<String> REVERSE_WEIGHT_FIELD =
      declare(ROWS, RowRules.REVERSE_WEIGHT, "FIELD", null, Parsers::text)
          .doc(
              "Each row is also an edge from its target to its source, with this field's weight, as in a log of two-way flows. Needs --weight-field.");
  public static final Setting<String> EACH =
      declare(ROWS, RowRules.EACH, "PATH", null, Parsers::text)
          .doc(
              "Each item of this list is a row, up to 10000 in a record. In other flags PATH then names the item, as in outputs.payee. A dot names a value that is itself the list. A record's key replaces nothing.");
  public static final Setting<List<Condition>> WHERE =
      declare(ROWS, RowRules.WHERE, "COND", null, Condition::parse)
          .doc(
              "Only rows that meet the condition are edges: FIELD=A,B or FIELD!=A,B, or FIELD with <, <=, > or >= and a number. May be repeated, and all must hold.");
  public static final Setting<List<Condition>> REVERSE_WHEN =
      declare(ROWS, RowRules.REVERSE_WHEN, "COND", null, Condition::parse)
          .doc(
              "A row that meets the condition runs from its target to its source. If it is on the weight's field, weights lose their sign.");
  public static final Setting<String> EXCLUDE_VERTICES =
      declare(ROWS, ExclusionFile.FLAG, "FILE", null, Parsers::text)
          .doc(
              "A file of vertex names, one a line and at most a million. Edges at these vertices do not count. Every instance needs the same names.");
  public static final Setting<String> ID_FIELD =
      declare(ROWS, RowRules.ID, "FIELD", null, Parsers::text)
          .doc(
              "The field that identifies an edge. A row replaces earlier rows with the same value.");
  public static final Setting<String> TIME_FIELD =
      declare(ROWS, RowRules.TIME, "FIELD", null, Parsers::text)
          .doc(
              "The field that holds a row's time, for --window, --since and --until. Default: the record's timestamp. A file has none, so it needs this flag.");
  public static final Setting<TimeFormat> TIME_FORMAT =
      declare(ROWS, RowRules.TIME_FORMAT, "FORMAT", null, TimeFormat::parse)
          .doc(
              "How that field is written: day-first, month-first, a pattern such as yyyyMMdd, the unit of a count since 1970 (days, seconds, millis, micros or nanos), excel, ticks (.NET) or filetime. Default: detected from the values.");
  public static final Setting<LocalZone> TIME_ZONE =
      declare(ROWS, RowRules.TIME_ZONE, "ZONE", null, LocalZone::parse)
          .doc(
              "The zone of that field's times, such as Asia/Kolkata, where they have no offset or an ambiguous abbreviation. It does not apply to --since and --until. Default: UTC.");
  public static final Setting<Duration> WINDOW =
      declare(ROWS, "window", "DURATION", null, TimeRange::parseDuration)
          .doc("Counts only the rows from this long before now, or before --until.");
  public static final Setting<Instant> SINCE =
      declare(ROWS, "since", "TIME", null, TimeRange::parseInstant)
          .doc("Counts only the rows from this time on, in ISO 8601; UTC unless it has an offset.");
  public static final Setting<Instant> UNTIL =
      declare(ROWS, "until", "TIME", null, TimeRange::parseInstant)
          .doc("Counts only the rows from before this time.");
  public static final Setting<List<DeleteRule>> DELETE_WHEN =
      declare(ROWS, "delete-when", "FIELD=VALUE", null, DeleteRule::parse)
          .doc(
              "A record or line with that value deletes its edge; * is any value. May be repeated.");
  public static final Setting<NameFolding> FOLD_NAMES =
      choice(ROWS, "fold-names", "WHAT", "none", NameFolding.values())
          .doc(
              "Which differences between vertex names to ignore; all ignores blanks, case and Unicode form, and hosts also the port and spelling of a network address.");

  public static final Setting<DecimalMark> DECIMAL_MARK =
      choice(ROWS, "decimal-mark", "MARK", "auto", DecimalMark.values())
          .doc(
              "The decimal mark of weights that are written as text, since 1,234 can be read in two ways.");

  public static final Setting<List<String>> IGNORE_WARNING =
      declare(ROWS, RowRules.IGNORE_WARNING, "CODE", null, Parsers::warningCodes)
          .doc(
              "Leaves out one kind of warning, by the code in brackets at its end. May be repeated.");

  public static final Setting<String> TOPIC =
      declare(EDGES, "topic", "TOPIC", null, Parsers.topicNames(LONGEST_TOPIC))
          .doc(
              "The topic that holds the edges, or up to 16 with commas between them, which are one graph.");

  public static final Setting<Format> FORMAT =
      choice(EDGES, "format", "FORMAT", "auto", Format.values())
          .doc("How records are encoded; auto detects it for each record.");

  public static final Setting<Identity> IDENTITY =
      choice(EDGES, "identity", "KIND", "key", Identity.choices())
          .doc(
              "What makes two records the same edge, so that the later replaces the earlier: their key, their pair of vertices, or nothing (record). Under key, a record without a key is an edge of its own.");

  public static final Setting<String> KEY_SERDE =
      declare(EDGES, "key-serde", "CLASS", null, Parsers::text)
          .doc("A Serde class that reads keys. It is used only if a field of the key is named.");

  public static final Setting<String> VALUE_SERDE =
      declare(EDGES, "value-serde", "CLASS", null, Parsers::text)
          .doc("A Serde class that reads values, in place of the built-in formats.");

  public static final Setting<String> DEAD_LETTER_TOPIC =
      declare(EDGES, "dead-letter-topic", "TOPIC", null, Parsers.topicName(LONGEST_TOPIC))
          .doc(
              "The topic that gets each skipped record, with its original bytes. Needs --on-error skip.");

  public static final Setting<String> CUT_TOPIC =
      declare(EDGES, "cut-topic", "TOPIC", null, Parsers.topicName(LONGEST_TOPIC))
          .doc(
              "The compacted topic that gets each vertex's side. For run and serve, a graph larger than --budget needs --algorithm sweep.");
  public static final Setting<Double> THRESHOLD =
      declare(EDGES, "threshold", "X", null, Parsers::fraction)
          .doc(
              "A level to alert on. Each result says whether the optimum is above it, below it, or too close to tell (unsure).");

  public static final Setting<Duration> EVERY =
      declare(MONITOR, "every", "PERIOD", "10m", Parsers::period)
          .doc(
              "The time from one scheduled run to the next, or off. A run is skipped if neither the topic nor its window has changed. For watch it is the time between two results, 1s by default. For backtest it is the length of a step, which by default gives at most 200 steps, but is never longer than the window.");

  public static final Setting<Long> AFTER_RECORDS =
      declare(MONITOR, "after-records", "N", null, Parsers.whole(1, Long.MAX_VALUE))
          .doc("Also run once the topic has grown by this many offsets.");

  public static final Setting<Integer> HTTP_PORT =
      declare(MONITOR, "http-port", "PORT", null, Parsers.count(0, 65_535))
          .doc(
              "The port of the page, health checks and metrics; 0 picks a free one. Default: no HTTP.");

  public static final Setting<String> HTTP_HOST =
      declare(MONITOR, "http-host", "ADDRESS", "127.0.0.1", Parsers::text)
          .doc("The address that HTTP binds to.");

  public static final Setting<String> GROUP_BY =
      declare(LIVE, RowRules.GROUP, "FIELD", null, Parsers::text)
          .doc("Keeps one graph for each value of this field, such as a currency or a tenant.");
  public static final Setting<Double> MOVE =
      declare(LIVE, "move", "X", "0.01", Parsers::fraction)
          .doc(
              "A live result is marked as moved once its estimate is this far from the last result so marked, or from the first.");
  public static final Setting<Long> MAX_EDGES =
      declare(LIVE, "max-edges", "N", null, Parsers.whole(1, Long.MAX_VALUE))
          .doc("The most edges that one live graph may have. Default: as many as fit the heap.");
  public static final Setting<Integer> MAX_GRAPHS =
      declare(LIVE, "max-graphs", "N", "10000", Parsers.count(1, Integer.MAX_VALUE))
          .doc("The most graphs that --group-by may make.");

  public static final Setting<LiveClock> CLOCK =
      choice(WATCH, "clock", "CLOCK", "wall", LiveClock.values())
          .doc("Whether the window ends at the present, or at the latest row's time.");
  public static final Setting<Integer> GENERATION =
      declare(WATCH, "generation", "N", "0", Parsers.count(0, 999_999_999))
          .doc(
              "A higher number builds the graph again from the topic, and keeps the history. The instances of a lower one stop.");

  public static final Setting<Duration> SPAN =
      declare(ALERTS, "span", "DURATION", null, TimeRange::parseDuration)
          .doc("How long a row is recent, for bursts. Default: a 24th of the window, or else 1h.");
  public static final Setting<Duration> ALERT_EVERY =
      declare(ALERTS, "alert-every", "DURATION", null, TimeRange::parseDuration)
          .doc(
              "About how often a graph's ordinary traffic may alert. Default: 1d, or the window if that is longer.");
  public static final Setting<Map<AlertKind, Double>> ALERT_LEVEL =
      declare(ALERTS, "alert-level", "KIND=X", null, Parsers::alertLevels)
          .doc(
              "A fixed level for shift, fan-in, fan-out, block or volume in place of the learnt one, or off. May be repeated.");
  public static final Setting<Integer> ALERT_MIN_EDGES =
      declare(ALERTS, "alert-min-edges", "N", "30", Parsers.count(0, Integer.MAX_VALUE))
          .doc("The effective edges that a threshold or shift alert needs.");

  public static final Setting<String> ALERTS_TOPIC =
      declare(DELIVERY, "alerts-topic", "TOPIC", null, Parsers.topicName(LONGEST_TOPIC))
          .doc("The topic that gets each alert once when it fires, and once when it resolves.");
  // A parser's error would quote this secret, so the webhook checks it.
  public static final Setting<String> WEBHOOK =
      declare(DELIVERY, "webhook", "URL", null, text -> text)
          .doc(
              "Posts each alert there as JSON. Other users can see a flag, so prefer DICUT_WEBHOOK.");
  public static final Setting<String> PAGE_URL =
      declare(DELIVERY, "page-url", "URL", null, Parsers::webAddress)
          .doc("Where a webhook's readers reach the page. Default: --http-host and --http-port.");

  public static final Setting<String> BOOTSTRAP_SERVER =
      declare(CLUSTER, "bootstrap-server", "HOST:PORT", null, Parsers::text)
          .doc("The Kafka brokers to connect to, separated by commas.");

  public static final Setting<String> APPLICATION_ID =
      declare(CLUSTER, "application-id", "ID", "dicut", Parsers.topicName(LONGEST_APPLICATION_ID))
          .doc(
              "Instances with one id share their work. It starts the name of every topic and group that dicut makes. For watch the default is dicut-live.");

  public static final Setting<String> SCHEMA_REGISTRY_URL =
      declare(CLUSTER, "schema-registry-url", "URL", null, Parsers::text)
          .doc(
              "The Schema Registry, or several separated by commas. What dicut writes then uses Confluent's framing.");

  public static final Setting<String> CONTROL_TOPIC =
      declare(CLUSTER, "control-topic", "TOPIC", null, Parsers.topicName(LONGEST_TOPIC))
          .doc(
              "The topic on which instances coordinate runs. Default: the application id, then -control.");

  public static final Setting<String> RESULTS_TOPIC =
      declare(CLUSTER, "results-topic", "TOPIC", null, Parsers.topicName(LONGEST_TOPIC))
          .doc("The topic that gets the results. Default: the application id, then -results.");

  public static final Setting<Duration> CONNECT_TIMEOUT =
      declare(CLUSTER, "connect-timeout", "DURATION", "15s", TimeRange::parseDuration)
          .doc("How long to wait for the cluster to answer a request.");

  public static final Setting<Encoding> RESULTS_FORMAT =
      choice(PROCESS, "results-format", "FORMAT", "avro", Encoding.values())
          .doc("How records on the results topic are encoded.");

  public static final Setting<String> STATE_DIR =
      declare(PROCESS, "state-dir", "FOLDER", null, Parsers::text)
          .doc(
              "Where RocksDB keeps its files. Default: a folder in the system's temporary folder.");

  public static final Setting<Duration> CHECKPOINT_INTERVAL =
      declare(PROCESS, "checkpoint-interval", "DURATION", "30s", TimeRange::parseDuration)
          .doc("How often a task saves its progress. A crash loses at most this much work.");

  public static final Setting<Duration> STALL_TIMEOUT =
      declare(PROCESS, "stall-timeout", "DURATION", "5m", TimeRange::parseDuration)
          .doc("A run that makes no progress for this long fails.");

  public static final Setting<Integer> ROCKSDB_MEMORY_MB =
      declare(PROCESS, "rocksdb-memory-mb", "MB", "64", Parsers.count(8, 65_536))
          .doc("The off-heap memory that all RocksDB stores of a process share.");

  private Catalog() {}

  public static List<Setting<?>> all() {
    return List.copyOf(ALL);
  }

  /** A setting that lacks only its description. */
  private interface Undescribed<T> {
    Setting<T> doc(String text);
  }

  private static <E extends Enum<E>> Undescribed<E> choice(
      Group group, String name, String label, String fallback, E[] values) {
    String choices = " One of " + String.join(", ", Parsers.labels(values)) + ".";
    return doc -> declare(group, name, label, fallback, Parsers.choice(values)).doc(doc + choices);
  }

  private static <T> Undescribed<T> declare(
      Group group,
      String name,
      String label,
      @Nullable String fallback,
      Function<String, T> parser) {
    return doc -> {
      String key = KAFKA_KEYS.getOrDefault(name, PREFIX + name.replace('-', '.'));
      Setting<T> setting = new Setting<>(group, name, key, label, fallback, parser, doc);
      ALL.add(setting);
      return setting;
    };
  }
}
