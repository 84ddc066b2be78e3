package io.dicut.rows.internal.fields;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import io.dicut.rows.internal.fields.Field.Content;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.text.Utf8;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks one JSON value from end to end, and picks out the fields of interest as it streams by. */
public final class JsonReader {
  /** Jackson's other limits are above what a value of the largest size can reach, or harmless. */
  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(Limits.NESTING)
                  .maxNumberLength(Limits.NAME_BYTES)
                  .build())
          .build();

  /** Avro's JSON encoding writes a nullable 7 as {"long": 7}. */
  private static final Set<String> UNION_BRANCHES = Set.of("string", "int", "long");

  private JsonReader() {}

  public static void read(byte[] bytes, Field root) {
    // Jackson lets overlong forms through, which would give one vertex several spellings.
    if (!Utf8.isValid(bytes, 0, bytes.length)) {
      throw new BadRecordException("the JSON is not valid UTF-8");
    }
    int start = Utf8.byteOrderMark(bytes);
    try (JsonParser parser = FACTORY.createParser(bytes, start, bytes.length - start)) {
      parser.nextToken();
      read(parser, root);
      if (parser.nextToken() != null) {
        throw new BadRecordException("there is more than one JSON value");
      }
    } catch (IOException e) {
      throw malformed(e);
    }
  }

  public static BadRecordException malformed(IOException e) {
    String message =
        e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
    // Jackson goes on to cite its own settings and a redacted source.
    String cause =
        String.valueOf(message)
            .replaceFirst(
                "(?s)(, from `| \\((start marker|for \\w+ starting) at|: enable `).*", "");
    return new BadRecordException(
        e instanceof StreamConstraintsException
            ? "the JSON is past a limit: " + Text.excerpt(cause) + ")"
            : "malformed JSON: " + Text.excerpt(cause));
  }

  private static void read(JsonParser parser, @Nullable Field field) throws IOException {
    if (field == null) {
      parser.skipChildren();
      return;
    }
    switch (parser.currentToken()) {
      case START_OBJECT -> readObject(parser, field);
      case START_ARRAY -> readArray(parser, field);
      case VALUE_STRING, VALUE_NUMBER_INT ->
          field.setName(parser.getTextCharacters(), parser.getTextOffset(), parser.getTextLength());
      case VALUE_NUMBER_FLOAT -> readDecimal(parser, field);
      case VALUE_TRUE -> field.set(Content.TRUE);
      case VALUE_FALSE -> field.set(Content.FALSE);
      default -> field.set(Content.NULL);
    }
  }

  private static void readDecimal(JsonParser parser, Field field) throws IOException {
    try {
      field.setDecimal(new BigDecimal(parser.getText()));
    } catch (NumberFormatException exponentOverflow) {
      field.set(Content.OVERSIZED);
    }
  }

  private static void readObject(JsonParser parser, Field field) throws IOException {
    int members = 0;
    boolean isUnion = false;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      boolean isScalar = parser.nextToken().isScalarValue();
      isUnion = members++ == 0 && isScalar && field.isLeaf() && UNION_BRANCHES.contains(name);
      Field child = isUnion ? field : field.child(name);
      if (child != null && child.isPresent() && !field.hasWildcard()) {
        throw new BadRecordException(
            "the JSON has the field '" + Text.excerpt(child.path()) + "' twice");
      }
      read(parser, child);
    }
    if (!isUnion) {
      field.setContainer(Content.OBJECT, members);
    }
  }

  private static void readArray(JsonParser parser, Field field) throws IOException {
    int items = 0;
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      read(parser, field.childAt(items++));
    }
    field.setContainer(Content.ARRAY, items);
  }
}
