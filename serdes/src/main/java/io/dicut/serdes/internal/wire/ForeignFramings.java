package io.dicut.serdes.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.fields.BadRecordException;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.common.header.Headers;

/**
 * Recognises the framings of other registries and converters, so that they get a clear error
 * instead of being misread.
 */
public final class ForeignFramings {
  private static final byte[] STRUCT = "Struct{".getBytes(UTF_8);
  private static final byte GLUE_VERSION = 3;
  private static final int GLUE_PREFIX_BYTES = 18;
  private static final List<String> APICURIO_IDS =
      List.of("globalId", "contentId", "contentHash", "artifactId");
  // Apicurio's Confluent API knows schemas by their content ids.
  private static final String APICURIO_REMEDY =
      "name Apicurio's deserializer as the serde class, or write with apicurio.registry.headers.enabled=false, apicurio.registry.use-id=contentId and, before Apicurio 3, apicurio.registry.as-confluent=true";

  private ForeignFramings() {}

  /**
   * Reports an 8-byte schema id. Its first four bytes read as the id 0, which no registry assigns.
   */
  public static BadRecordException wideId(long id) {
    return BadRecordException.ofLayout(
        "the data has an 8-byte schema id ("
            + id
            + "), as Apicurio's serializers write, where Confluent's framing has 4 bytes; "
            + APICURIO_REMEDY);
  }

  /** Throws if the bytes are in a framing that is recognised but not supported. */
  public static void refuse(byte[] bytes, RecordPart part) {
    if (bytes[0] == STRUCT[0]
        && bytes.length > STRUCT.length
        && Arrays.equals(bytes, 0, STRUCT.length, STRUCT, 0, STRUCT.length)) {
      throw BadRecordException.ofLayout(
          "this is a row as Kafka Connect's StringConverter prints it, which cannot be read back; set the connector's "
              + part.label
              + ".converter to JsonConverter or AvroConverter");
    }
    if (bytes[0] == GLUE_VERSION && bytes.length > GLUE_PREFIX_BYTES) {
      throw BadRecordException.ofLayout(
          "the data looks framed by AWS Glue's registry; name Glue's deserializer as the serde class");
    }
  }

  /** Replaces an error with a clearer one if the record has one of Apicurio's headers. */
  public static BadRecordException explain(
      BadRecordException fault, Headers headers, RecordPart part) {
    for (String name : APICURIO_IDS) {
      String header = "apicurio." + part.label + "." + name;
      if (headers.lastHeader(header) != null) {
        return BadRecordException.ofLayout(
            "the schema is named by the header "
                + header
                + ", which only Apicurio's clients can follow; "
                + APICURIO_REMEDY);
      }
    }
    return fault;
  }
}
