package io.dicut.topology.internal.passes.phase;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.sketch.Algorithm;
import io.dicut.sketch.Estimate;
import io.dicut.sketch.Estimator;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.PassFormat;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.pass.UniformSelector;
import io.dicut.sketch.internal.run.EstimateBuilder;
import io.dicut.sketch.internal.sequence.PassWork;
import io.dicut.sketch.internal.sequence.Sequence;
import io.dicut.sketch.internal.sequence.SketchAccumulator;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import io.dicut.topology.Changelog;
import io.dicut.topology.StartedRuns;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.wire.Pieces;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;

class PartitionScanTest {
  private static final int RECORDS = 6000;
  private static final String BROKEN = "{broken";
  private static final OffsetRange RANGE = new OffsetRange(0, 0L, RECORDS - 100L, null);

  /** Wants edges by their source, so that an upsert can turn a kept edge into an unwanted one. */
  private static final Selector BY_SOURCE =
      new Selector() {
        @Override
        public int cells() {
          return 1;
        }

        @Override
        public int quota(int cell) {
          return 200;
        }

        @Override
        public long expectedEdges() {
          return 200;
        }

        @Override
        public void place(long id, long source, long target, CellRanks places) {
          if (source % 3 == 0) {
            places.add(0, Ranks.of(1, source, id));
          }
        }
      };

  private static PassSpec spec(Selector selector) {
    return spec(1, new SketchAccumulator.Work(selector));
  }

  private static PassSpec spec(int pass, PassWork work) {
    return new PassSpec(
        StartedRuns.of("0-000000", 0L, "a", Map.of(), List.of(RANGE)),
        pass,
        Settings.DEFAULTS.with(Catalog.TOPIC, "edges").with(Catalog.ON_ERROR, "skip"),
        work,
        null);
  }

  @Property(seed = "41", tries = 40)
  void screeningLateDeliveryAndRestartsChangeNeitherSketchNorCounts(
      @ForAll long seed, @ForAll boolean uniform) {
    Selector selector = uniform ? new UniformSelector(1, 200) : BY_SOURCE;
    PassSpec spec = spec(selector);
    Random random = new Random(seed);
    List<ConsumerRecord<byte[], byte[]>> records = records(seed, random);
    PartitionSketch expected = unscreened(spec, records).snapshot().orElseThrow();
    PartitionSketch actual = screened(spec, records, random).snapshot().orElseThrow();
    assertThat(edges(actual, selector))
        .hasSize(200)
        .isEqualTo(edges(expected, selector))
        .isEqualTo(edges(ofLiveEdges(records, selector)));
    assertThat(actual).usingRecursiveComparison().ignoringFields("sketch").isEqualTo(expected);
    assertThat(actual.getRecords()).isEqualTo(RANGE.getEnd());
    assertThat(actual.getRejects()).isPositive();
  }

  @Property(seed = "42", tries = 6)
  void screeningLateDeliveryAndRestartsChangeNoPassOfASweep(
      @ForAll long seed, @ForAll boolean fitsTheBudget) {
    Options options =
        Options.builder()
            .algorithm(Algorithm.SWEEP)
            .budget(fitsTheBudget ? RECORDS : 10)
            .gap(0)
            .maxPasses(fitsTheBudget ? 2 : 7)
            .build();
    Random random = new Random(seed);
    List<ConsumerRecord<byte[], byte[]>> records = records(seed, random);
    Published published = new Published();
    Optional<EstimateBuilder> found = Optional.empty();

    try (Sequence sequence = Sequence.audited(options)) {
      for (int pass = 1; found.isEmpty(); pass++) {
        byte[] plan = pass == 1 ? new byte[0] : sequence.plan(published);
        PassSpec spec = spec(pass, sequence.work(ByteBuffer.wrap(plan), published, null));
        NumberInput expected = part(unscreened(spec, records));
        NumberInput actual = part(screened(spec, records, random));

        PartitionSketch counts = Pages.SKETCH.decode(actual.bytes());
        assertThat(counts).isEqualTo(Pages.SKETCH.decode(expected.bytes()));
        assertThat(counts.getRecords()).isEqualTo(RANGE.getEnd());
        assertThat(counts.getRejects()).isPositive();
        assertThat(actual.rest()).isEqualTo(expected.rest());
        sequence.merge(0, actual);
        found = sequence.advance();
      }
    }

    Estimate ofLiveEdges =
        Estimator.estimate(
            sink -> liveEdges(records).forEach((key, ends) -> sink.upsert(key, ends[0], ends[1])),
            options);
    assertThat(found.get().passes()).isEqualTo(options.maxPasses());
    assertThat(found.get()).usingRecursiveComparison().isEqualTo(ofLiveEdges);
  }

  /** Stands in for the parts topic, for what a plan refers to. */
  private static final class Published implements Sequence.Publisher, Sequence.Fetcher {
    private final List<byte[]> streams = new ArrayList<>();

    @Override
    public long publish(Consumer<NumberOutput> writer) {
      streams.add(NumberOutput.bytesOf(writer));
      return streams.size() - 1L;
    }

    @Override
    public <T> T fetch(long address, Function<NumberInput, T> reader) {
      return reader.apply(NumberInput.of(ByteBuffer.wrap(streams.get((int) address))));
    }
  }

  private static NumberInput part(PartitionScan scan) {
    List<ByteBuffer> pieces = new ArrayList<>();
    try (scan) {
      boolean sent = false;
      while (!sent) {
        sent = scan.report(page -> pieces.add(page.getBytes()), checkpoint -> {});
      }
    }
    return NumberInput.of(ByteBuffer.wrap(Pieces.join(pieces)));
  }

  private static PartitionScan unscreened(
      PassSpec spec, List<ConsumerRecord<byte[], byte[]>> records) {
    PartitionScan scan = new PartitionScan(spec, RANGE, false, null);
    records.forEach(record -> apply(scan, record));
    return scan;
  }

  /** Screens random fetches, delivers what is left of them late, and restarts now and then. */
  private static PartitionScan screened(
      PassSpec spec, List<ConsumerRecord<byte[], byte[]>> records, Random random) {
    PartitionScan scan = new PartitionScan(spec, RANGE, true, null);
    Queue<ConsumerRecord<byte[], byte[]>> buffer = new ArrayDeque<>();
    boolean startedOver = false;
    int position = 0;
    while (position < RECORDS || !buffer.isEmpty()) {
      for (int fetch = random.nextInt(300); fetch > 0 && position < RECORDS; fetch--) {
        ConsumerRecord<byte[], byte[]> record = records.get(position++);
        boolean due = record.offset() >= scan.next() && record.offset() < RANGE.getEnd();
        boolean passedOn = scan.screen(record);
        assertThat(passedOn)
            .isEqualTo(due && Arrays.equals(record.value(), BROKEN.getBytes(UTF_8)));
        if (passedOn) {
          buffer.add(record);
        }
      }
      for (int work = random.nextInt(250); work > 0 && !buffer.isEmpty(); work--) {
        apply(scan, buffer.remove());
      }
      if (scan.isCaughtUp() && position < RECORDS && random.nextInt(4) == 0) {
        PartitionSketch checkpoint = scan.snapshot().orElse(null);
        // A census has no checkpoint. It starts over, but only once here, so that it ends.
        if (checkpoint != null || !startedOver) {
          scan.close();
          scan = new PartitionScan(spec, RANGE, true, checkpoint);
          position = checkpoint == null ? 0 : Math.max(0, position - random.nextInt(50));
          startedOver = true;
        }
      }
    }
    return scan;
  }

  @Test
  void aKeyThatNamesItsEndsStillReplacesAnEdgeThatHadOthers() {
    String wanted = firstName(true);
    String unwanted = firstName(false);
    byte[] key = (unwanted + "\tx").getBytes(UTF_8);
    PartitionScan scan = new PartitionScan(spec(BY_SOURCE), RANGE, true, null);
    List<Integer> kept = new ArrayList<>();

    for (String source : List.of(unwanted, wanted, unwanted)) {
      ConsumerRecord<byte[], byte[]> record =
          new ConsumerRecord<>("edges", 0, kept.size(), key, (source + ",x").getBytes(UTF_8));
      if (scan.screen(record)) {
        apply(scan, record);
      }
      kept.add(edges(scan.snapshot().orElseThrow(), BY_SOURCE).size());
    }

    assertThat(kept).containsExactly(0, 1, 0);
  }

  private static String firstName(boolean wanted) {
    return IntStream.range(0, 100)
        .mapToObj(at -> "v" + at)
        .filter(name -> (Fingerprints.ofName(name) % 3 == 0) == wanted)
        .findFirst()
        .orElseThrow();
  }

  private static List<ConsumerRecord<byte[], byte[]>> records(long seed, Random random) {
    List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (Changelog.Entry entry : Changelog.random(seed, 500, RECORDS).entries()) {
      String text = random.nextInt(50) == 0 ? BROKEN : entry.source() + "," + entry.target();
      byte[] value = entry.source() == null ? null : text.getBytes(UTF_8);
      records.add(
          new ConsumerRecord<>("edges", 0, records.size(), entry.key().getBytes(UTF_8), value));
    }
    return records;
  }

  private static void apply(PartitionScan scan, ConsumerRecord<byte[], byte[]> record) {
    try {
      scan.apply(record.offset(), new Record<>(record.key(), record.value(), 0, record.headers()));
    } catch (BadRecordException e) {
      // Counted by the scan, and skipped here.
    }
  }

  private static List<List<Long>> edges(PartitionSketch part, Selector selector) {
    ByteBuffer bytes = part.getSketch().duplicate();
    return edges(PassFormat.decode(bytes, selector, PassCapacity.appendOnly()).finish());
  }

  /** The oracle: the two vertices of each key's last record, if that is an edge. */
  private static Map<String, String[]> liveEdges(List<ConsumerRecord<byte[], byte[]>> records) {
    Map<String, String[]> last = new HashMap<>();
    for (ConsumerRecord<byte[], byte[]> record : records.subList(0, (int) RANGE.getEnd())) {
      String value = record.value() == null ? "" : new String(record.value(), UTF_8);
      last.put(new String(record.key(), UTF_8), value.split(","));
    }
    last.values().removeIf(ends -> ends.length != 2);
    return last;
  }

  private static Sketch ofLiveEdges(
      List<ConsumerRecord<byte[], byte[]>> records, Selector selector) {
    Pass pass = new Pass(selector, PassCapacity.appendOnly());
    liveEdges(records)
        .forEach(
            (key, ends) -> {
              long id = Fingerprints.ofKey(key.getBytes(UTF_8));
              long source = Fingerprints.ofName(ends[0]);
              long target = Fingerprints.ofName(ends[1]);
              if (pass.wants(id, source, target, 1, new CellRanks())) {
                pass.keep(id, source, target, 1);
              }
            });
    return pass.finish();
  }

  private static List<List<Long>> edges(Sketch sketch) {
    return IntStream.range(0, sketch.size(0))
        .mapToObj(at -> List.of(sketch.id(0, at), sketch.source(0, at), sketch.target(0, at)))
        .toList();
  }
}
