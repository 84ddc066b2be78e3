package io.dicut.topology.internal.live;

import io.dicut.topology.internal.live.task.ChangeBatch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;

/** The fixture of the live topology: both stores and the repartition topic, after a few rows. */
public final class StoredWatch {
  static final int ROWS = 100;
  static final Map<String, String> SETTINGS =
      Map.of(
          "dicut.weight.field", "w",
          "dicut.group.by", "g",
          "dicut.window", "1h",
          "dicut.threshold", "0.5");

  private StoredWatch() {}

  /** Row i weighs i + 1 and is in graph i % 2. The last one is deleted again. */
  public static void write(Path folder) throws IOException {
    try (DrivenWatch watch = new DrivenWatch(SETTINGS, 1)) {
      for (int row = 0; row < ROWS; row++) {
        String json =
            "{'src':'Å%d','dst':'Å%d','w':%d,'g':'g%d'}"
                .formatted(row % 9, 9 + row % 7, row + 1, row % 2);
        watch.send(0, "p" + row, json, watch.topic.now);
      }
      watch.send(0, "p" + (ROWS - 1), null, watch.topic.now);
      watch.tick();
      watch.tick();

      Files.createDirectory(folder);
      write(folder.resolve("graphs.b64"), flat(watch.graphs.get(0).commit()));
      write(folder.resolve("shipments.b64"), watch.batches.stream().map(ChangeBatch::encode));
      // The reader has not sent this delete yet, so its store holds it.
      watch.send(0, "p2", null, watch.topic.now);
      write(folder.resolve("readers.b64"), flat(watch.readers.get(0).commit()));
    }
  }

  static List<byte[]> records(Path file) throws IOException {
    return Files.readAllLines(file).stream().map(Base64.getDecoder()::decode).toList();
  }

  static Map<Bytes, byte[]> store(Path file) throws IOException {
    List<byte[]> flat = records(file);
    Map<Bytes, byte[]> store = new TreeMap<>();
    for (int at = 0; at < flat.size(); at += 2) {
      store.put(Bytes.wrap(flat.get(at)), flat.get(at + 1));
    }
    return store;
  }

  private static Stream<byte[]> flat(Map<Bytes, byte[]> store) {
    return store.entrySet().stream()
        .flatMap(entry -> Stream.of(entry.getKey().get(), entry.getValue()));
  }

  private static void write(Path file, Stream<byte[]> records) throws IOException {
    Files.write(file, records.map(Base64.getEncoder()::encodeToString).toList());
  }
}
