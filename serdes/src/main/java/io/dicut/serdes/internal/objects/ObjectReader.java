package io.dicut.serdes.internal.objects;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.text.Text;
import io.dicut.serdes.internal.avro.AvroReader;
import io.dicut.serdes.internal.protobuf.ProtobufObjects;
import java.math.BigDecimal;
import java.net.URI;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.temporal.Temporal;
import java.util.Arrays;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.generic.GenericFixed;
import org.apache.avro.generic.IndexedRecord;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;

/** Picks the fields of interest out of whatever a user's deserializer returns. */
public final class ObjectReader {
  /** Finds the properties of beans and records as Jackson would name them. */
  private static final class Beans {
    static final ObjectMapper MAPPER = new ObjectMapper();
  }

  private final Map<Class<?>, List<BeanPropertyDefinition>> properties = new HashMap<>();
  private @Nullable ProtobufObjects protobuf;

  /** Returns the bytes of an array, a buffer or a similar holder, or null for any other object. */
  public static byte @Nullable [] binary(@Nullable Object object) {
    if (object instanceof ByteBuffer buffer) {
      byte[] bytes = new byte[buffer.remaining()];
      buffer.duplicate().get(bytes);
      return bytes;
    }
    if (object instanceof GenericFixed fixed) {
      return fixed.bytes();
    }
    if (object instanceof Bytes bytes) {
      return bytes.get();
    }
    return object instanceof byte[] bytes ? bytes : null;
  }

  /**
   * Fills a field from an object. It goes no deeper than the tree of fields, so a cyclic object
   * does no harm.
   */
  @SuppressWarnings("JavaUtilDate") // A deserializer may return one.
  public void read(@Nullable Object object, @Nullable Field field) {
    if (field == null) {
      return;
    }
    byte[] binary = binary(object);
    if (object == null) {
      field.set(Content.NULL);
    } else if (binary != null) {
      field.setBinary(binary, 0, binary.length);
    } else if (object instanceof JsonNode node) {
      readJson(node, field);
    } else if (object instanceof Boolean truth) {
      field.set(truth ? Content.TRUE : Content.FALSE);
    } else if (object instanceof Number number) {
      readNumber(number, field);
    } else if (object instanceof CharSequence
        || object instanceof Character
        || object instanceof UUID
        || object instanceof URI
        || (object instanceof Temporal && !(object instanceof ZonedDateTime))
        || object instanceof Enum<?>
        || object instanceof GenericEnumSymbol<?>) {
      field.setName(object.toString());
    } else if (object instanceof ZonedDateTime time) {
      field.setName(time.toInstant().toString());
    } else if (object instanceof Date time) {
      field.setName(Instant.ofEpochMilli(time.getTime()).toString());
    } else if (object instanceof IndexedRecord avro) {
      readAvro(avro, field);
    } else if (isProtobuf(object.getClass())) {
      protobuf().read(object, field);
    } else if (object instanceof Map<?, ?> map) {
      map.forEach((name, member) -> read(member, field.child(String.valueOf(name))));
      field.setContainer(Content.OBJECT, map.size());
    } else if (object instanceof List<?> items) {
      readItems(items, field);
    } else if (object instanceof Object[] items) {
      readItems(Arrays.asList(items), field);
    } else {
      readBean(object, field);
    }
  }

  /**
   * Compares class names, because Protobuf's classes are present only if the user's serde brings
   * them.
   */
  private static boolean isProtobuf(@Nullable Class<?> type) {
    return type != null
        && (type.getName().equals("com.google.protobuf.AbstractMessage")
            || isProtobuf(type.getSuperclass()));
  }

  private ProtobufObjects protobuf() {
    if (protobuf == null) {
      protobuf = new ProtobufObjects();
    }
    return protobuf;
  }

  private static void readNumber(Number number, Field field) {
    if (number instanceof Double) {
      field.setDouble(number.doubleValue());
    } else if (number instanceof Float) {
      field.setFloat(number.floatValue());
    } else if (number instanceof BigDecimal decimal) {
      field.setDecimal(decimal);
    } else if (number instanceof Long || number instanceof Integer) {
      field.setNumber(number.longValue());
    } else {
      field.setName(number.toString());
    }
  }

  private void readJson(JsonNode node, Field field) {
    if (node.isObject()) {
      node.properties().forEach(member -> read(member.getValue(), field.child(member.getKey())));
      field.setContainer(Content.OBJECT, node.size());
    } else if (node.isArray()) {
      readItems(node, field);
    } else if (node.isNumber()) {
      readNumber(node.numberValue(), field);
    } else if (node.isBoolean()) {
      read(node.booleanValue(), field);
    } else {
      read(node.textValue(), field);
    }
  }

  private void readAvro(IndexedRecord avro, Field field) {
    List<Schema.Field> members = avro.getSchema().getFields();
    for (Schema.Field member : members) {
      Field child = field.child(member.name());
      Object value = avro.get(member.pos());
      byte[] binary = child == null ? null : binary(value);
      if (child != null && binary != null) {
        AvroReader.setBinary(child, branchOf(member.schema(), value), binary, 0, binary.length);
      } else {
        read(value, child);
      }
      if (child != null && (value instanceof Integer || value instanceof Long)) {
        Schema type = branchOf(member.schema(), value);
        TimeUnit unit = AvroReader.timeUnit(type);
        if (unit != null) {
          child.countsTimeIn(unit, AvroReader.isLocalTime(type));
        }
      }
    }
    field.setContainer(Content.OBJECT, members.size());
  }

  private static Schema branchOf(Schema schema, Object value) {
    return schema.isUnion()
        ? schema.getTypes().get(GenericData.get().resolveUnion(schema, value))
        : schema;
  }

  private void readItems(Iterable<?> items, Field field) {
    int index = 0;
    for (Object item : items) {
      read(item, field.startItem(index++));
      field.endItem();
    }
    field.setContainer(Content.ARRAY, index);
  }

  private void readBean(Object bean, Field field) {
    try {
      List<BeanPropertyDefinition> members =
          properties.computeIfAbsent(bean.getClass(), ObjectReader::properties);
      for (BeanPropertyDefinition member : members) {
        Field child = field.child(member.getName());
        if (child != null) {
          AnnotatedMember accessor = member.getAccessor();
          accessor.fixAccess(false);
          read(accessor.getValue(bean), child);
        }
      }
      field.setContainer(Content.OBJECT, members.size());
    } catch (IllegalArgumentException e) {
      throw new BadRecordException(
          "cannot read the properties of "
              + bean.getClass().getName()
              + ": "
              + Text.excerpt(e.getMessage()));
    }
  }

  private static List<BeanPropertyDefinition> properties(Class<?> type) {
    return Beans.MAPPER
        .getSerializationConfig()
        .introspect(Beans.MAPPER.constructType(type))
        .findProperties()
        .stream()
        .filter(BeanPropertyDefinition::couldSerialize)
        .toList();
  }
}
