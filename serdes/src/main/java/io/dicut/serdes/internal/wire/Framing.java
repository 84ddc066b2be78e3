package io.dicut.serdes.internal.wire;

import io.dicut.rows.internal.text.Utf8;
import org.apache.kafka.common.header.Headers;

/** How a key or value is encoded, judged by its first bytes and the record's headers. */
public enum Framing {
  /** Data whose schema id is in a header. */
  HEADER_FRAMED,
  /** Data after 0x00 and an id, or after 0x01 and a GUID. */
  PREFIX_FRAMED,
  /** Avro after 0xC3 0x01 and a fingerprint. */
  SINGLE_OBJECT,
  JSON,
  /** Text, or binary data of no known kind. */
  OTHER;

  /** Detects the framing. The magic bytes cannot start valid text, so they are not ambiguous. */
  public static Framing of(byte[] bytes, Headers headers, RecordPart part) {
    return part.schemaId(headers) != null ? HEADER_FRAMED : of(bytes);
  }

  public static Framing of(byte[] bytes) {
    if (bytes.length == 0) {
      return OTHER;
    }
    if (bytes[0] == SchemaId.NUMBER_MAGIC || bytes[0] == SchemaId.GUID_MAGIC) {
      return PREFIX_FRAMED;
    }
    if (SingleObject.isMarked(bytes)) {
      return SINGLE_OBJECT;
    }
    int at = skipBlanks(bytes, Utf8.skipByteOrderMark(bytes, 0));
    return at < bytes.length && (bytes[at] == '{' || bytes[at] == '[' || isQuotedObject(bytes, at))
        ? JSON
        : OTHER;
  }

  /** JSON that was serialised twice is a string, whose first name starts with an escaped quote. */
  private static boolean isQuotedObject(byte[] bytes, int at) {
    if (bytes[at] != '"' || at + 2 >= bytes.length || bytes[at + 1] != '{') {
      return false;
    }
    int next = skipBlanks(bytes, at + 2);
    return next < bytes.length && bytes[next] == '\\';
  }

  /**
   * Tells whether bytes that start with a bracket continue as JSON does, unlike the text {@code
   * [::1] [::2]}.
   */
  public static boolean opensLikeJson(byte[] bytes) {
    int second = skipBlanks(bytes, skipBlanks(bytes, Utf8.skipByteOrderMark(bytes, 0)) + 1);
    return second < bytes.length && (bytes[second] == '"' || bytes[second] == '{');
  }

  private static int skipBlanks(byte[] bytes, int from) {
    int at = from;
    while (at < bytes.length
        && (bytes[at] == ' ' || bytes[at] == '\t' || bytes[at] == '\n' || bytes[at] == '\r')) {
      at++;
    }
    return at;
  }
}
