package io.dicut.topology.internal.phase;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.Pass;
import io.dicut.sketch.internal.pass.PassCapacity;
import io.dicut.sketch.internal.pass.PassFormat;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.pass.Sketch;
import io.dicut.sketch.internal.pass.UniformSelector;
import io.dicut.topology.Changelog;
import io.dicut.topology.StartedRuns;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.api.Record;
import org.junit.jupiter.api.Test;

class PartitionScanTest {
  private static final int RECORDS = 6000;
  private static final OffsetRange RANGE = new OffsetRange(0, 0L, RECORDS - 100L);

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
    return new PassSpec(
        StartedRuns.of("0-000000", 0L, "a", Map.of(), List.of(RANGE)),
        1,
        Settings.DEFAULTS.with(Catalog.TOPIC, "edges").with(Catalog.ON_ERROR, "skip"),
        new PassWork.Filter(selector),
        null);
  }

  @Property(seed = "41", tries = 40)
  void screeningLateDeliveryAndRestartsChangeNeitherSketchNorCounts(
      @ForAll long seed, @ForAll boolean uniform) {
    Selector selector = uniform ? new UniformSelector(1, 200) : BY_SOURCE;
    PassSpec spec = spec(selector);
    Random random = new Random(seed);
    List<ConsumerRecord<byte[], byte[]>> records = records(seed, random);
    PartitionScan plain = spec.scan(RANGE, false, null);
    records.forEach(record -> apply(plain, record));

    PartitionScan scan = spec.scan(RANGE, true, null);
    Queue<ConsumerRecord<byte[], byte[]>> buffer = new ArrayDeque<>();
    int delivered = 0;
    int position = 0;
    while (position < RECORDS || !buffer.isEmpty()) {
      for (int fetch = random.nextInt(300); fetch > 0 && position < RECORDS; fetch--) {
        if (scan.screen(records.get(position++))) {
          buffer.add(records.get(position - 1));
        }
      }
      for (int work = random.nextInt(250); work > 0 && !buffer.isEmpty(); work--, delivered++) {
        apply(scan, buffer.remove());
      }
      if (scan.isSettled() && position < RECORDS && random.nextInt(4) == 0) {
        scan = spec.scan(RANGE, true, scan.snapshot().orElseThrow());
        position = Math.max(0, position - random.nextInt(50));
      }
    }

    PartitionSketch expected = plain.snapshot().orElseThrow();
    PartitionSketch actual = scan.snapshot().orElseThrow();
    assertThat(edges(actual, selector))
        .hasSize(200)
        .isEqualTo(edges(expected, selector))
        .isEqualTo(edges(ofLiveEdges(records, selector)));
    assertThat(actual).usingRecursiveComparison().ignoringFields("sketch").isEqualTo(expected);
    assertThat(actual.getRecords()).isEqualTo(RANGE.getEnd());
    assertThat(actual.getRejects()).isPositive();
    assertThat((long) delivered).isEqualTo(actual.getRejects());
  }

  @Test
  void aKeyThatNamesItsEndsStillReplacesAnEdgeThatHadOthers() {
    String wanted = firstName(true);
    String unwanted = firstName(false);
    byte[] key = (unwanted + "\tx").getBytes(UTF_8);
    PartitionScan scan = spec(BY_SOURCE).scan(RANGE, true, null);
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
      String text = random.nextInt(50) == 0 ? "{broken" : entry.source() + "," + entry.target();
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

  /** The oracle: only each key's last record, with no replacing and no deleting. */
  private static Sketch ofLiveEdges(
      List<ConsumerRecord<byte[], byte[]>> records, Selector selector) {
    Map<Long, String> last = new HashMap<>();
    for (ConsumerRecord<byte[], byte[]> record : records.subList(0, (int) RANGE.getEnd())) {
      last.put(
          Fingerprints.ofKey(record.key()),
          record.value() == null ? "" : new String(record.value(), UTF_8));
    }
    Pass pass = new Pass(selector, PassCapacity.appendOnly());
    last.forEach(
        (id, text) -> {
          String[] ends = text.split(",");
          if (ends.length == 2) {
            pass.offer(id, Fingerprints.ofName(ends[0]), Fingerprints.ofName(ends[1]));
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
