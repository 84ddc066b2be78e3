package io.dicut.topology.internal.sample;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.doubts.Doubt;
import io.dicut.rows.internal.doubts.EndReview;
import io.dicut.rows.internal.doubts.FirstRowReview;
import io.dicut.rows.internal.doubts.Inspection;
import io.dicut.rows.internal.doubts.MarkReview;
import io.dicut.rows.internal.doubts.Review;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.doubts.Values;
import io.dicut.rows.internal.doubts.WeightReview;
import io.dicut.rows.internal.ends.DeleteMark;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.ends.Origin;
import io.dicut.rows.internal.ends.Pair;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.text.Text;
import io.dicut.serdes.internal.avro.WeightedEdge;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.edges.Format;
import io.dicut.serdes.internal.edges.RecordInspector;
import io.dicut.serdes.internal.edges.RecordInspector.Seen;
import io.dicut.serdes.internal.events.Change;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Identity;
import io.dicut.topology.internal.config.OnError;
import io.dicut.topology.internal.config.RunSettings;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.phase.BadRecords;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/**
 * What a sample says about how a topic is read. A run starts with one, and {@code inspect} shows
 * it.
 */
public final class TopicReview {
  private final Settings settings;
  private final RowRules rules;
  private final TopicSample taken;
  private final KeyReview keys = new KeyReview();
  private final List<Seen> edges = new ArrayList<>();
  private final List<Seen> others = new ArrayList<>();
  private final List<Doubt> doubts = new ArrayList<>();
  private final Sample sample;
  private final List<String> paths;
  private @Nullable String firstFault;
  private boolean layoutFault;
  private Optional<Doubt> offer = Optional.empty();
  private int faults;
  private boolean allLoaded = true;

  public TopicReview(Settings settings, @Nullable SchemaRegistry registry, TopicSample taken) {
    this.settings = settings;
    this.taken = taken;
    Decoding decoding = RunSettings.decoding(settings);
    rules = decoding.rules();
    String topic = settings.get(Catalog.TOPIC);
    try (RecordInspector inspector = new RecordInspector(topic, decoding, registry)) {
      taken
          .records()
          .forEach(
              record ->
                  add(
                      topic,
                      record,
                      inspector.inspect(record.key(), record.value(), record.headers())));
    }
    paths = commonest(edges.stream().map(Seen::paths)).orElse(List.of());
    boolean mostlyBad = faults > edges.size();
    Stream<Seen> rows =
        mostlyBad ? others.stream() : edges.stream().filter(seen -> seen.paths().equals(paths));
    sample =
        Sample.ofFields(
            Origin.TOPIC,
            rows.map(Seen::fields).filter(fields -> !fields.isEmpty()).toList(),
            taken.complete());
    if (mostlyBad) {
      doubtTheLayout();
    } else if (!edges.isEmpty() && !allLoaded) {
      weighRows();
    }
    if (!mostlyBad && !edges.isEmpty()) {
      weighAmounts();
    }
    if (settings.get(Catalog.IDENTITY) == Identity.KEY) {
      keys.replacements(taken).ifPresent(doubts::add);
    }
  }

  /** Returns a run's warnings, or throws if the sample shows that the topic would be misread. */
  public List<String> warningsOrRefusal() {
    for (Doubt doubt : doubts) {
      if (doubt.level() == Doubt.Level.REFUSAL) {
        throw new InvalidInputException(doubt.text() + ". " + BadRecords.SEE_INSPECT);
      }
    }
    return doubts.stream().filter(doubt -> doubt.warns(1)).map(Doubt::text).toList();
  }

  public List<String> notes() {
    return offer.stream().map(Doubt::text).toList();
  }

  /** Returns all that the sample shows, with the warnings about its snapshot. */
  public Inspection inspection(List<String> warnings) {
    List<Doubt> all = new ArrayList<>(doubts);
    warnings.stream().map(Doubt::warning).forEach(all::add);
    offer.ifPresent(all::add);
    if (firstFault != null && faults <= edges.size()) {
      all.add(
          new Doubt(
              layoutFault ? Doubt.Level.REFUSAL : Doubt.Level.WARNING,
              "bad record in " + firstFault));
    }
    List<DeleteRule> suspected =
        edges.stream().map(Seen::suspectedDelete).filter(Objects::nonNull).toList();
    if (!suspected.isEmpty()) {
      all.add(Doubt.warning(Doubt.aboutDeletes(suspected.size(), suspected.get(0).flag())));
    }
    if (settings.get(Catalog.IDENTITY) == Identity.KEY) {
      all.addAll(keys.preview());
    }
    List<Seen> read =
        Stream.concat(edges.stream(), others.stream())
            .filter(seen -> !seen.layout().isEmpty())
            .toList();
    List<String> layouts = read.stream().map(Seen::layout).distinct().toList();
    List<String> flags = new ArrayList<>();
    if (layouts.size() == 1 && read.get(0).format() != Format.AUTO) {
      flags.add("--format " + read.get(0).format().name().toLowerCase(Locale.ROOT));
    }
    if (!edges.isEmpty() && edges.stream().allMatch(seen -> seen.paths().equals(paths))) {
      flags.add(Origin.TOPIC.choosing(paths.get(0), paths.get(1)));
    }
    flags.add("--identity " + settings.get(Catalog.IDENTITY).name().toLowerCase(Locale.ROOT));
    return new Inspection(
        layouts.isEmpty() ? "unknown" : String.join("; ", layouts),
        sample,
        faults > edges.size() || edges.isEmpty() ? null : ends(),
        edges.stream().limit(Inspection.EDGES_SHOWN).map(Seen::ends).toList(),
        keys.facts(),
        all,
        flags);
  }

  private void add(String topic, ConsumerRecord<byte[], byte[]> record, Seen seen) {
    keys.add(record, seen);
    (seen.kind() == Change.Kind.EDGE ? edges : others).add(seen);
    if (seen.fault() != null && faults++ == 0) {
      firstFault = BadRecords.describe(topic, record.partition(), record.offset(), seen.fault());
      layoutFault = seen.fault().isOfLayout();
    }
    // What load wrote was weighed as a file, where the user may have settled a doubt.
    allLoaded &=
        seen.kind() != Change.Kind.EDGE
            || (record.key() != null
                && seen.fields().size() == (seen.fields().containsKey(WeightedEdge.FIELD) ? 3 : 2)
                && seen.paths().equals(List.of("source", "target"))
                && Fingerprints.namesPair(record.key()));
  }

  private void doubtTheLayout() {
    String advice = "";
    if (!sample.names().isEmpty() && String.valueOf(firstFault).contains(Origin.TOPIC.flags())) {
      advice =
          EndReview.suggestion(sample).substring(Origin.TOPIC.flags().length())
              + markedDelete()
                  .map(rule -> "; a field looks like a delete, so add " + rule.flag())
                  .orElse("");
    }
    boolean skips = settings.get(Catalog.ON_ERROR) == OnError.SKIP;
    String most = faults + " of " + taken.records().size() + " sampled records are bad";
    doubts.add(
        skips
            ? Doubt.warning(most + ", so the options may be wrong: " + BadRecords.SEE_INSPECT)
            : Doubt.refusal("bad record in " + firstFault + advice + ". " + most));
  }

  private Optional<DeleteRule> markedDelete() {
    for (Seen seen : others) {
      for (Map.Entry<String, String> field : seen.fields().entrySet()) {
        DeleteMark mark = DeleteMark.of(field.getKey());
        byte[] value = field.getValue().getBytes(UTF_8);
        if (mark != null && rules.deletes().isEmpty() && mark.saysDelete(value, 0, value.length)) {
          return Optional.of(mark.rule(field.getKey(), field.getValue()));
        }
      }
    }
    return Optional.empty();
  }

  private void weighRows() {
    Pair ends = ends();
    boolean positions = sample.names().isEmpty();
    if (ends.source() < 0 || ends.target() < 0) {
      return;
    }
    if (positions) {
      weighHeader(ends);
    }
    boolean text = edges.get(0).format() == Format.TEXT;
    doubts.addAll(Review.of(sample, ends, rules, text && !rules.choosesBothEnds()).doubts());
    if (MarkReview.undirected(sample, ends).stream()
        .anyMatch(
            column -> sample.values(column).stream().anyMatch("undirected"::equalsIgnoreCase))) {
      doubts.add(
          Doubt.warning(
              "a field says that edges are undirected, but a record is one edge in one direction; write each both ways"));
    }
    edges.stream()
        .filter(
            seen ->
                !seen.paths().equals(paths)
                    && !positions
                    && sample.names().containsAll(seen.paths()))
        .findFirst()
        .ifPresent(
            seen ->
                doubts.add(
                    Doubt.warning(
                        "most records have their ends in "
                            + Text.quote(String.join(" and ", paths))
                            + ", but some lack those and were read from "
                            + Text.quote(String.join(" and ", seen.paths()))
                            + "; choose with "
                            + Origin.TOPIC.flags())));
    for (DeleteRule rule : rules.deletes()) {
      String last = rule.field().substring(rule.field().lastIndexOf('.') + 1);
      if (!rule.field().startsWith("key")
          && Stream.concat(edges.stream(), others.stream())
              .noneMatch(
                  seen ->
                      seen.kind() == Change.Kind.DELETE_EDGE
                          || seen.fields().keySet().stream()
                              .anyMatch(path -> path.endsWith(last)))) {
        doubts.add(Doubt.warning("no sampled record has the field of " + rule.flag()));
      }
    }
  }

  /** A file that was piped to a topic brings its header along. */
  private void weighHeader(Pair ends) {
    for (List<String> row : sample.rows()) {
      Optional<Pair> named =
          row.stream().anyMatch(Values::isNumber) || row.size() < 3 || rules.choosesAnEnd()
              ? Optional.empty()
              : EndNames.find(row);
      if (named.isPresent()
          && !named.get().equals(ends)
          && !EndNames.isWeak(row.get(named.get().source()))) {
        doubts.add(
            Doubt.refusal(
                "the record "
                    + Text.quote(String.join(",", row))
                    + " is a header, which has the ends in other columns than the first two; choose them with "
                    + sample.choosing(named.get())));
        return;
      }
    }
    if (FirstRowReview.of(sample, ends) != FirstRowReview.Standing.EDGE) {
      doubts.add(
          Doubt.warning(
              "the first record, "
                  + Text.quote(String.join(",", sample.rows().get(0)))
                  + ", is read as an edge but looks like a header; if it is one, delete it from the topic"));
    }
  }

  private void weighAmounts() {
    String weight = rules.weight();
    if (weight == null) {
      offer = WeightReview.offer(sample, ends());
    } else if (sample.column(weight) >= 0) {
      doubts.addAll(WeightReview.of(sample, ends(), sample.column(weight), rules.mark()));
    }
  }

  private Pair ends() {
    return new Pair(sample.column(paths.get(0)), sample.column(paths.get(1)));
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
