package io.dicut.topology.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.RunResult;
import io.dicut.avro.VertexSide;
import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.live.cut.ActiveTasks;
import io.dicut.topology.internal.live.cut.GraphTask;
import io.dicut.topology.internal.live.read.ReaderTask;
import io.dicut.topology.internal.live.read.RecordSource;
import io.dicut.topology.internal.live.task.ChangeBatch;
import io.dicut.topology.internal.live.task.Holes;
import io.dicut.topology.internal.live.task.LiveSetup;
import io.dicut.topology.internal.live.task.ReaderOutput;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.Record;

/** The tasks of {@code watch} on a topic in memory, with stores that outlive restarts. */
final class DrivenWatch implements AutoCloseable {
  /** The last result of each graph, and the cut topic as a table. */
  final Map<String, RunResult> results = new HashMap<>();

  final Map<String, String> sides = new HashMap<>();
  final List<ChangeBatch> batches = new ArrayList<>();
  final List<Record<byte[], ReaderOutput>> deadLetters = new ArrayList<>();
  final ModelTopic topic;
  final List<MockTask<byte[], byte[], byte[], ReaderOutput>> readers = new ArrayList<>();
  final List<MockTask<byte[], ChangeBatch, String, Object>> graphs = new ArrayList<>();
  Settings settings;
  long written;
  boolean losesBatches;

  private final int tasks;
  private final Holes holes;

  DrivenWatch(Map<String, ?> properties, int partitions) {
    this(properties, partitions, 1);
  }

  DrivenWatch(Map<String, ?> properties, int partitions, int tasks) {
    this(
        properties,
        new ModelTopic(partitions),
        Collections.nCopies(partitions, Map.of()),
        Collections.nCopies(tasks, Map.of()));
  }

  /** Starts from stores that an earlier topology left. */
  DrivenWatch(
      Map<String, ?> properties,
      ModelTopic topic,
      List<Map<Bytes, byte[]>> readerStores,
      List<Map<Bytes, byte[]>> graphStores) {
    this.topic = topic;
    tasks = graphStores.size();
    settings = Settings.fromProperties(properties).with(Catalog.TOPIC, "edges");
    holes = new Holes(setup());
    readerStores.forEach(store -> readers.add(newReader(readers.size(), store)));
    startGraphs(graphStores);
  }

  /** Starts a reader again from its store alone, which has the entries that it had not sent. */
  void restartReader(int partition) {
    restartReader(partition, readers.get(partition).commit());
  }

  void restartReader(int partition, Map<Bytes, byte[]> store) {
    readers.get(partition).close();
    readers.set(partition, newReader(partition, store));
  }

  /** Starts the graphs' tasks again from their stores alone. */
  void restart() {
    startGraphs(graphs.stream().map(MockTask::commit).toList());
  }

  void startGraphs(List<Map<Bytes, byte[]>> stores) {
    graphs.forEach(MockTask::close);
    graphs.clear();
    var supplier = GraphTask.supplier(setup(), holes, new ActiveTasks(), false);
    stores.forEach(store -> graphs.add(new MockTask<>(supplier, graphs.size(), topic.now, store)));
  }

  /** Writes a record, and hands it to its reader. */
  void send(int partition, String key, String json, long timestamp) {
    hand(topic.append(partition, key, json, timestamp));
  }

  void send(String key, String json) {
    send(0, key, json, topic.now);
  }

  void hand(ConsumerRecord<byte[], byte[]> record) {
    var reader = readers.get(record.partition());
    reader.process(
        "edges",
        record.offset(),
        new Record<>(record.key(), record.value(), record.timestamp(), record.headers()));
    pass(reader);
  }

  void deliver(int task, ChangeBatch batch) {
    graphs
        .get(task)
        .process(
            "changes",
            batches.size(),
            new Record<>(ChangeBatch.keyOf(task), ChangeBatch.decode(batch.encode()), 0));
  }

  /** Lets a second pass. */
  void tick() {
    topic.now += 1000;
    for (var reader : readers) {
      reader.tick(topic.now);
      pass(reader);
    }
    for (var task : graphs) {
      task.tick(topic.now);
      task.drain().forEach(this::read);
    }
  }

  /** Lets time pass until nothing more is written, and returns the unnamed graph's result. */
  RunResult settle() {
    for (int quiet = 0, turn = 0; quiet < 4; turn++) {
      assertThat(turn).as("turns until it is quiet").isLessThan(200);
      long before = written;
      tick();
      quiet = written == before ? quiet + 1 : 0;
    }
    return results.get("");
  }

  @Override
  public void close() {
    graphs.forEach(MockTask::close);
    readers.forEach(MockTask::close);
  }

  private void read(Record<String, Object> record) {
    written++;
    if (record.value() instanceof RunResult result) {
      results.put(Objects.requireNonNullElse(result.getGraph(), ""), result);
    } else {
      sides.compute(
          record.key(),
          (key, old) -> record.value() == null ? null : ((VertexSide) record.value()).getSide());
    }
  }

  private void pass(MockTask<byte[], byte[], byte[], ReaderOutput> reader) {
    for (Record<byte[], ReaderOutput> record : reader.drain()) {
      if (!(record.value() instanceof ChangeBatch batch)) {
        deadLetters.add(record);
      } else if (!losesBatches) {
        batches.add(batch);
        deliver(record.key()[0], batch);
      }
    }
  }

  private MockTask<byte[], byte[], byte[], ReaderOutput> newReader(
      int partition, Map<Bytes, byte[]> store) {
    LiveSetup setup = setup();
    return new MockTask<>(
        ReaderTask.supplier(setup, parts -> new RecordSource(parts, setup.settings(), null, holes)),
        partition,
        topic.now,
        store);
  }

  private LiveSetup setup() {
    LiveSetup usual = LiveSetup.of(Names.LIVE, settings, ExcludedVertices.NONE, topic);
    return new LiveSetup(
        usual.name(), usual.settings(), usual.rules(), usual.capacity(), tasks, topic, 0);
  }
}
