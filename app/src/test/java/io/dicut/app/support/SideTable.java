package io.dicut.app.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.avro.VertexSide;
import io.dicut.serdes.DicutSerdes;
import io.dicut.topology.internal.cluster.RangeReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.serialization.Deserializer;

/** A cut topic as a table, the way a consumer that reads it from the start would see it. */
public record SideTable(TestApp app, String topic) {
  /** Returns the sorted rows of a file that {@code --cut-out} wrote. */
  public static List<String> rowsOf(Path cut) throws IOException {
    return Files.readAllLines(cut).stream().skip(1).sorted().toList();
  }

  /** Returns each key's last value, but for the keys that were deleted. */
  public Map<String, byte[]> latest(IsolationLevel isolation) {
    Map<String, byte[]> table = new HashMap<>();
    try (RangeReader reader = new RangeReader(app.cluster, topic, isolation)) {
      reader.readFrom(
          partition -> 0,
          record -> table.compute(new String(record.key(), UTF_8), (key, old) -> record.value()));
    }
    return table;
  }

  /** Returns the table as sorted rows of a name, a comma and a side. */
  public List<String> rows(IsolationLevel isolation) {
    Deserializer<VertexSide> sides = DicutSerdes.side().deserializer();
    return latest(isolation).entrySet().stream()
        .map(row -> row.getKey() + "," + sides.deserialize(topic, row.getValue()).getSide())
        .sorted()
        .toList();
  }
}
