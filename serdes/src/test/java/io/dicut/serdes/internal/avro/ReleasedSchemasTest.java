package io.dicut.serdes.internal.avro;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.avro.Alert;
import io.dicut.avro.ControlMessage;
import io.dicut.avro.Edge;
import io.dicut.avro.PartitionSketch;
import io.dicut.avro.RunResult;
import io.dicut.avro.SketchPage;
import io.dicut.avro.VertexSide;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.api.Test;

class ReleasedSchemasTest {
  /** The types that are written as whole messages. */
  private static final List<Schema> CURRENT =
      List.of(
          Edge.getClassSchema(),
          WeightedEdge.SCHEMA,
          VertexSide.getClassSchema(),
          RunResult.getClassSchema(),
          Alert.getClassSchema(),
          ControlMessage.getClassSchema(),
          PartitionSketch.getClassSchema(),
          SketchPage.getClassSchema());

  @Test
  void everyCurrentSchemaIsListedForLaterReleases() throws IOException {
    List<String> listed = ReleasedSchemas.lines();
    List<String> complete =
        Stream.concat(listed.stream(), CURRENT.stream().map(SchemaNormalization::toParsingForm))
            .distinct()
            .toList();
    Files.write(Path.of("target", ReleasedSchemas.RESOURCE), complete);

    assertThat(listed)
        .withFailMessage(
            "A schema has changed. Copy serdes/target/%s to serdes/src/main/resources/io/dicut/serdes/internal/avro/",
            ReleasedSchemas.RESOURCE)
        .isEqualTo(complete);
  }

  @Test
  void everyListedSchemaCanStillBeRead() {
    for (String line : ReleasedSchemas.lines()) {
      Schema written = new Schema.Parser().parse(line);
      Schema current =
          CURRENT.stream()
              .filter(schema -> schema.getFullName().equals(written.getFullName()))
              .findAny()
              .orElseThrow();

      assertThat(ReleasedSchemas.find(current, SchemaNormalization.parsingFingerprint64(written)))
          .isNotNull();
      assertThat(
              SchemaCompatibility.checkReaderWriterCompatibility(current, written)
                  .getResult()
                  .getIncompatibilities())
          .isEmpty();
    }
  }
}
