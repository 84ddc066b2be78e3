package io.dicut.topology.internal.passes.phase;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.OffsetRange;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunStarted;
import io.dicut.topology.StartedRuns;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckpointsTest {
  private static final RunStarted RUN =
      StartedRuns.of(
          "0-000000",
          0L,
          "a",
          Map.of("topic", "edges"),
          List.of(new OffsetRange(0, 0L, 1_000_000L, null)));

  @TempDir Path folder;

  @Test
  void whereverACrashCutsTheChangelogAWholeCheckpointIsLeft() {
    List<KeyValue<byte[], byte[]>> changelog;
    try (TopologyTestDriver driver = driver()) {
      TestInputTopic<byte[], byte[]> edges =
          driver.createInputTopic("edges", new ByteArraySerializer(), new ByteArraySerializer());
      for (int edge = 1; edge <= 50_000; edge++) {
        edges.pipeInput((edge + ",hub").getBytes(UTF_8));
        if (edge % 25_000 == 0) {
          driver.advanceWallClockTime(Duration.ofMinutes(1));
        }
      }
      ByteArrayDeserializer bytes = new ByteArrayDeserializer();
      changelog =
          driver.createOutputTopic("test-sketch-changelog", bytes, bytes).readKeyValuesToList();
    }

    List<Long> resumesAt = new ArrayList<>();
    try (TopologyTestDriver driver = driver()) {
      KeyValueStore<byte[], byte[]> store = driver.getKeyValueStore(Names.STORE);
      for (KeyValue<byte[], byte[]> write : changelog) {
        store.put(write.key, write.value);
        resumesAt.add(
            new Checkpoints(store)
                .load("0-000000", 1)
                .map(PartitionSketch::getNextOffset)
                .orElse(0L));
      }
    }

    // Two pages, then three more, then the deletes of the first two.
    assertThat(resumesAt).containsExactly(0L, 25_000L, 25_000L, 25_000L, 50_000L, 50_000L, 50_000L);
  }

  private TopologyTestDriver driver() {
    Properties properties = new Properties();
    properties.put("application.id", "test");
    properties.put("state.dir", folder.toString());
    PassSpec spec =
        PassSpec.of(Settings.DEFAULTS, null, RUN, 1, ByteBuffer.allocate(0), null, null);
    return new TopologyTestDriver(
        PhaseTopology.of(spec, "edges", partition -> new Cursor.Driven(0)), properties);
  }
}
