package io.dicut.serdes.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;

/** Draws schemas, and data for them. */
public final class RandomAvro {
  private static final List<Schema.Type> PRIMITIVES =
      List.of(
          Schema.Type.NULL,
          Schema.Type.BOOLEAN,
          Schema.Type.INT,
          Schema.Type.LONG,
          Schema.Type.FLOAT,
          Schema.Type.DOUBLE,
          Schema.Type.STRING,
          Schema.Type.BYTES);
  private static final int[] LETTERS = "ab7 ,;|\t\"'\\#%é漢😀".codePoints().toArray();

  private final Random random;
  private int names;

  public RandomAvro(Random random) {
    this.random = random;
  }

  /** A name with delimiters, quotes and characters of every UTF-8 length. */
  static String name(Random random) {
    StringBuilder name = new StringBuilder();
    random
        .ints(1 + random.nextInt(8), 0, LETTERS.length)
        .forEach(i -> name.appendCodePoint(LETTERS[i]));
    return name.toString();
  }

  /** A record with src and dst somewhere among other fields of any type. */
  Schema edgeSchema() {
    List<Schema.Field> fields = fields(3);
    for (String end : List.of("src", "dst")) {
      List<Schema> types =
          Stream.of(Schema.Type.INT, Schema.Type.LONG, Schema.Type.STRING, Schema.Type.NULL)
              .map(Schema::create)
              .toList();
      Schema type =
          random.nextInt(4) == 0 ? Schema.createUnion(types) : types.get(random.nextInt(3));
      fields.add(new Schema.Field(end, type));
    }
    Collections.shuffle(fields, random);
    return Schema.createRecord("Link", null, null, false, fields);
  }

  private List<Schema.Field> fields(int depth) {
    List<Schema.Field> fields = new ArrayList<>();
    for (int i = random.nextInt(5); i > 0; i--) {
      fields.add(new Schema.Field("f" + i, schema(depth)));
    }
    return fields;
  }

  private Schema schema(int depth) {
    return switch (random.nextInt(depth == 0 ? 4 : 8)) {
      case 0 -> Schema.createEnum("E" + names++, null, null, List.of("A", "B", "C"));
      case 1 -> Schema.createFixed("F" + names++, null, null, random.nextInt(5));
      case 4 -> Schema.createArray(schema(depth - 1));
      case 5 -> Schema.createMap(schema(depth - 1));
      case 6 -> Schema.createRecord("R" + names++, null, null, false, fields(depth - 1));
      case 7 ->
          Schema.createUnion(
              Schema.create(Schema.Type.NULL), Schema.createArray(schema(depth - 1)));
      default -> Schema.create(PRIMITIVES.get(random.nextInt(PRIMITIVES.size())));
    };
  }

  public Object datum(Schema schema) {
    return switch (schema.getType()) {
      case NULL -> null;
      case BOOLEAN -> random.nextBoolean();
      case INT -> random.nextInt() >> random.nextInt(32);
      case LONG -> random.nextLong() >> random.nextInt(64);
      case FLOAT -> random.nextFloat();
      case DOUBLE -> random.nextDouble();
      case STRING -> name(random);
      case BYTES -> ByteBuffer.wrap(name(random).getBytes(UTF_8));
      case FIXED -> new GenericData.Fixed(schema, new byte[schema.getFixedSize()]);
      case ENUM ->
          new GenericData.EnumSymbol(
              schema, schema.getEnumSymbols().get(random.nextInt(schema.getEnumSymbols().size())));
      case UNION -> datum(schema.getTypes().get(random.nextInt(schema.getTypes().size())));
      case ARRAY ->
          Stream.generate(() -> datum(schema.getElementType())).limit(random.nextInt(4)).toList();
      case MAP -> {
        Map<String, Object> map = new TreeMap<>();
        IntStream.range(0, random.nextInt(4))
            .forEach(i -> map.put(name(random), datum(schema.getValueType())));
        yield map;
      }
      case RECORD ->
          Records.row(
              schema, schema.getFields().stream().map(field -> datum(field.schema())).toArray());
    };
  }
}
