package io.dicut.topology.internal.sample;

import io.dicut.avro.RunStarted;
import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.doubts.EndReview;
import io.dicut.rows.internal.doubts.MarkerReview;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.ends.DeleteMark;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.survey.FieldSurvey;
import io.dicut.rows.internal.survey.FlagFieldReview;
import io.dicut.rows.internal.survey.Inspection;
import io.dicut.rows.internal.survey.TotalRow;
import io.dicut.rows.internal.survey.UnusedFields;
import io.dicut.rows.internal.times.TimeRange;
import io.dicut.serdes.internal.avro.WeightedEdge;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.edges.Format;
import io.dicut.serdes.internal.edges.RecordInspector.Seen;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.RangeReader;
import io.dicut.topology.internal.cluster.WindowOffsets;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.OnError;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.SourceTopic;
import io.dicut.topology.internal.config.Window;
import io.dicut.topology.internal.reading.BadRecords;
import io.dicut.topology.internal.result.KeyWarnings;
import io.dicut.topology.internal.sample.SampledRecords.Read;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.common.IsolationLevel;
import org.jspecify.annotations.Nullable;

/**
 * Runs all the checks on a sample of a topic. A run does this before its first pass, and {@code
 * inspect} prints the findings.
 */
public final class TopicReview {
  private final Settings settings;
  private final String topic;
  private final RowRules rules;
  private final TopicSample taken;
  private final SampledRecords records;
  private final Optional<String> timeFormat;
  private final List<Read> faults;
  private final List<Warning> doubts = new ArrayList<>();
  private final List<String> paths;
  private final Sample sample;
  private @Nullable UnusedFields fields;

  public TopicReview(Settings settings, @Nullable SchemaRegistry registry, TopicSample taken) {
    this(settings, registry, taken, RunSettings::decoding);
  }

  /** Checks a sample with another decoding than a run's, such as that of {@code watch}. */
  public TopicReview(
      Settings settings,
      @Nullable SchemaRegistry registry,
      TopicSample taken,
      BiFunction<Settings, TimeRange, Decoding> reading) {
    this.settings = settings;
    this.taken = taken;
    topic = settings.get(Catalog.TOPIC);
    Decoding decoding = reading.apply(settings, taken.window());
    rules = decoding.rules();
    SampledRecords first = new SampledRecords(topic, decoding, registry, taken);
    FlagFieldReview named =
        new FlagFieldReview(
            rules.uses().isEmpty()
                ? Sample.empty(RowOrigin.TOPIC)
                : first.rows().withTemplates(rules),
            rules);
    timeFormat = named.timeFormat();
    records =
        timeFormat
            .map(
                format -> reading.apply(settings.with(Catalog.TIME_FORMAT, format), taken.window()))
            .map(settled -> new SampledRecords(topic, settled, registry, taken))
            .orElse(first);
    faults = records.faults();
    doubts.addAll(
        named.missing(
            records.all().flatMap(seen -> seen.present().stream()).collect(Collectors.toSet())));
    doubts.addAll(named.doubts());
    paths = commonest(records.edges.stream().map(read -> read.seen().paths())).orElse(List.of());
    List<Read> edges =
        records.edges.stream().filter(read -> read.seen().paths().equals(paths)).toList();
    sample =
        isMostlyBad() || edges.isEmpty()
            ? records.rows()
            : Sample.ofFields(
                    RowOrigin.TOPIC,
                    edges.stream().map(read -> read.seen().fields()).toList(),
                    records.complete)
                .withTemplates(rules);
    if (isMostlyBad()) {
      reportMostlyBad();
    } else if (!edges.isEmpty()) {
      checkEdges(edges);
    }
    if (rules.identity(true) == Identity.KEY) {
      records.keys.replacements(taken).ifPresent(doubts::add);
    }
    if (rules.each() != null
        && rules.identity(true) == Identity.RECORD
        && settings.get(Catalog.IDENTITY) == Identity.KEY) {
      records.keys.repeatsOfEvents().ifPresent(doubts::add);
    }
    if (rules.time() == null) {
      new ClockReview(taken.window()).unit(taken.records()).ifPresent(doubts::add);
    }
  }

  /** Checks a sample of the topic as it is now, and adds the warnings about its window. */
  public static TopicReview of(
      Cluster cluster,
      Settings settings,
      BiFunction<Settings, TimeRange, Decoding> reading,
      List<Warning> warnings) {
    String topic = settings.get(Catalog.TOPIC);
    try (RangeReader reader = new RangeReader(cluster, topic)) {
      SourceTopic source = cluster.topics().require(topic);
      RunStarted run = new RunStarted();
      run.setSettings(settings.sentWithRun());
      run.setStartedAt(cluster.now());
      run.setOffsets(cluster.topics().ranges(source, IsolationLevel.READ_COMMITTED));
      Window.settle(run, settings);
      warnings.addAll(WindowOffsets.narrow(run, source, cluster.topics()));
      return new TopicReview(
          settings,
          cluster.registry(),
          TopicSample.take(run, () -> cluster.topics().committedRanges(topic), reader::read),
          reading);
    }
  }

  /** Returns all the notes, warnings and refusals, and never throws. */
  public List<Warning> doubts() {
    return List.copyOf(doubts);
  }

  /** Returns the {@code --time-format} that the sampled dates settle, if the user gave none. */
  public Optional<String> timeFormat() {
    return timeFormat;
  }

  /** Returns all that the sample shows, with the warnings about its snapshot. */
  public Inspection inspection(List<Warning> warnings) {
    List<Warning> all = new ArrayList<>(doubts);
    all.addAll(warnings);
    if (!faults.isEmpty() && !isMostlyBad()) {
      String cause = "bad record in " + firstFault();
      all.add(
          Objects.requireNonNull(faults.get(0).seen().fault()).isOfLayout()
              ? Warning.refusal(cause)
              : WarningCode.BAD_RECORDS.warning(cause));
    }
    List<DeleteRule> suspected =
        records.all().map(Seen::suspectedDelete).filter(Objects::nonNull).toList();
    if (!suspected.isEmpty()) {
      all.add(MarkerReview.aboutDeletes(suspected.size(), suspected.get(0).flag()));
    }
    if (rules.identity(true) == Identity.KEY) {
      all.addAll(records.keys.preview());
    }
    if (rules.each() != null
        && records.all().anyMatch(seen -> seen.kind() == Change.Kind.DELETE && seen.id() == null)) {
      all.add(WarningCode.UNMATCHED_DELETES.warning(KeyWarnings.DELETES_OF_LISTS));
    }
    List<Seen> read = records.all().filter(seen -> !seen.layout().isEmpty()).toList();
    List<String> layouts = read.stream().map(Seen::layout).distinct().toList();
    List<String> flags = new ArrayList<>();
    if (layouts.size() == 1 && read.get(0).format() != Format.AUTO) {
      flags.add("--format " + read.get(0).format().name().toLowerCase(Locale.ROOT));
    }
    if (!paths.isEmpty()
        && records.edges.stream().allMatch(edge -> edge.seen().paths().equals(paths))) {
      flags.add(RowOrigin.TOPIC.choosing(paths.get(0), paths.get(1)));
    }
    // Naming the default would confirm the keys, and so silence a doubt about them.
    if (settings.isGiven(Catalog.IDENTITY)
        || (rules.weight() == null && rules.id() == null && rules.each() == null)) {
      flags.add("--identity " + settings.get(Catalog.IDENTITY).name().toLowerCase(Locale.ROOT));
    }
    all.removeIf(rules::ignores);
    return new Inspection(
        layouts.isEmpty() ? "unknown" : String.join("; ", layouts),
        sample,
        fields,
        records.edges.stream()
            .limit(Inspection.EDGES_SHOWN)
            .map(edge -> edge.seen().edge())
            .toList(),
        records.keys.facts(),
        all,
        flags);
  }

  private boolean isMostlyBad() {
    return faults.size()
        > records
            .all()
            .filter(
                seen -> seen.fault() == null && !seen.fields().isEmpty() && !seen.kind().isDelete())
            .count();
  }

  private String firstFault() {
    Read read = faults.get(0);
    return BadRecords.describe(
        topic,
        read.record().partition(),
        read.record().offset(),
        Objects.requireNonNull(read.seen().fault()));
  }

  private void reportMostlyBad() {
    String advice = "";
    if (!sample.names().isEmpty() && firstFault().contains(RowOrigin.TOPIC.flags())) {
      advice =
          EndReview.suggestion(sample).substring(RowOrigin.TOPIC.flags().length())
              + markedDelete()
                  .map(rule -> "; a field looks like a delete, so add " + rule.flag())
                  .orElse("");
    }
    String most = faults.size() + " of " + records.all().count() + " sampled records are bad";
    // A refusal about the ends goes first. Any other missing field probably has the same cause.
    doubts.add(
        advice.isEmpty() ? doubts.size() : 0,
        settings.get(Catalog.ON_ERROR) == OnError.SKIP
            ? WarningCode.BAD_RECORDS.warning(
                most + ", so the options may be wrong: " + BadRecords.SEE_INSPECT)
            : Warning.refusal("bad record in " + firstFault() + advice + ". " + most));
  }

  private Optional<DeleteRule> markedDelete() {
    for (Read read : records.others) {
      for (Map.Entry<String, String> field : read.seen().fields().entrySet()) {
        DeleteMark mark = DeleteMark.of(field.getKey());

        if (mark != null && rules.deletes().isEmpty() && mark.saysDelete(field.getValue())) {
          return Optional.of(mark.rule(field.getKey(), field.getValue()));
        }
      }
    }
    return Optional.empty();
  }

  /** Checks the edges, which are in the same order as the sample's rows. */
  private void checkEdges(List<Read> edges) {
    EndColumns ends = new EndColumns(sample.column(paths.get(0)), sample.column(paths.get(1)));
    // Records that dicut load wrote were already checked as a file, where the user
    // may have confirmed the reading.
    boolean loaded = records.edges.stream().allMatch(TopicReview::wasLoaded);
    if (!loaded && ends.source() >= 0 && ends.target() >= 0) {
      doubts.addAll(new LayoutReview(records, sample, ends, paths, rules).doubts());
    }
    List<List<String>> live =
        IntStream.range(0, edges.size())
            .filter(at -> records.isLast(edges.get(at)))
            .mapToObj(sample.rows()::get)
            .toList();
    FieldSurvey survey = FieldSurvey.of(sample.withRows(live), ends, rules, true);
    fields = survey.fields();
    survey.doubts().stream()
        .filter(doubt -> !loaded || doubt.level() == Warning.Level.NOTE)
        .forEach(doubts::add);
    UnusedFields ofAll =
        live.size() == edges.size() ? survey.fields() : new UnusedFields(sample, ends, rules);
    if (rules.time() == null && !taken.window().isAll()) {
      List<Long> timestamps = edges.stream().map(read -> read.record().timestamp()).toList();
      new ClockReview(taken.window())
          .ownTimes(sample, timestamps, ofAll.times())
          .ifPresent(doubts::add);
    }
    int weight = rules.weight() == null ? -1 : sample.column(rules.weight());
    if (weight < 0 || loaded) {
      return;
    }
    if (!settings.isGiven(Catalog.IDENTITY)
        && rules.id() == null
        && records.all().noneMatch(Seen::changeEvent)) {
      new CollapseReview(records.replacements, sample, ofAll, sample.reference(weight))
          .doubt(records.all().anyMatch(seen -> seen.kind().isDelete()))
          .ifPresent(doubts::add);
    }
    if (sample.complete()) {
      TotalRow.among(survey.fields()).ifPresent(doubts::add);
    }
  }

  private static boolean wasLoaded(Read read) {
    Seen seen = read.seen();
    return read.record().key() != null
        && seen.fields().size() == (seen.fields().containsKey(WeightedEdge.FIELD) ? 3 : 2)
        && seen.paths().equals(List.of("source", "target"))
        && Fingerprints.namesPair(read.record().key());
  }

  private static <T> Optional<T> commonest(Stream<T> items) {
    return items
        .collect(
            Collectors.groupingBy(Function.identity(), LinkedHashMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey);
  }
}
