package io.dicut.rows.internal.fields;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Validates one JSON value and fills in the wanted fields as it goes. One instance serves one
 * thread.
 *
 * <p>It is written by hand because parsing is most of the cost of decoding a JSON record. It
 * allocates nothing for ordinary rows, and is nearly twice as fast as Jackson's streaming parser at
 * the same job. {@code bench/run decode} compares them.
 */
public final class JsonReader {
  /** Avro's JSON writes a nullable 7 as {"long": 7}, and MongoDB's as {"$numberLong": "7"}. */
  private static final List<String> WRAPPERS =
      List.of(
          "string\"",
          "int\"",
          "long\"",
          "double\"",
          "$oid\"",
          "$numberLong\"",
          "$numberInt\"",
          "$numberDecimal\"",
          "$uuid\"",
          "$date\"");

  private static final int KNOWN_MEMBERS = 64;

  private final JsonInput in = new JsonInput();
  private final CachedMemberName[] knownMembers =
      Stream.generate(CachedMemberName::new).limit(KNOWN_MEMBERS).toArray(CachedMemberName[]::new);
  private int membersRead;

  public void read(byte[] bytes, int from, int to, Field root) {
    in.reset(bytes, from, to);
    membersRead = 0;
    value(root, 0);
    if (in.peek() == '{' || in.peek() == '[') {
      throw BadRecordException.ofLayout(
          "there is more than one JSON value, but a record must hold one edge");
    }
    if (in.peek() >= 0) {
      throw in.malformed("the end");
    }
  }

  /** If a field holds a JSON object as a string, parses that into the field and returns true. */
  public boolean unwrap(Field field) {
    return unwrap(field, '{');
  }

  /** Does the same for the kind of value that starts with the given bracket. */
  public boolean unwrap(Field field, char bracket) {
    boolean text = field.content() == Content.NAME || field.content() == Content.OVERSIZED;
    if (!text || field.length() == 0 || field.bytes()[field.offset()] != bracket) {
      return false;
    }
    read(field.bytes(), field.offset(), field.offset() + field.length(), field);
    return true;
  }

  private void value(@Nullable Field field, int depth) {
    switch (in.peek()) {
      case '"' -> string(field);
      case '{' -> object(field, depth + 1);
      case '[' -> array(field, depth + 1);
      case 't', 'f', 'n', 'N', 'I' -> word(field);
      default -> number(field);
    }
  }

  private void string(@Nullable Field field) {
    int from = ++in.at;
    boolean escaped = in.passString();
    int to = in.at - 1;
    if (field != null && !escaped) {
      field.setCheckedName(in.bytes, from, to - from);
    } else if (field != null) {
      byte[] plain = field.buffer(to - from);
      int length = in.unescape(from, to, plain);
      if (length < 0) {
        field.set(Content.MALFORMED);
      } else {
        field.setName(plain, 0, length);
      }
    }
  }

  private void word(@Nullable Field field) {
    Content content;
    if (in.takeWord("null")) {
      content = Content.NULL;
    } else if (in.takeWord("true")) {
      content = Content.TRUE;
    } else if (in.takeWord("false")) {
      content = Content.FALSE;
    } else if (in.takeWord("NaN") || in.takeWord("Infinity") || in.takeWord("-Infinity")) {
      // Python writes these, which does no harm in a field that is ignored.
      content = Content.NOT_A_NUMBER;
    } else {
      throw in.malformed("a value");
    }
    if (field != null) {
      field.set(content);
    }
  }

  private void number(@Nullable Field field) {
    int from = in.at;
    if (in.peek() == '-' && in.takeWord("-I")) {
      in.at = from;
      word(field);
      return;
    }
    JsonInput.Notation notation = in.passNumber();
    if (field != null) {
      field.setCheckedName(in.bytes, from, in.at - from);
      if (notation != JsonInput.Notation.WHOLE && field.content() == Content.NAME) {
        real(field, from, in.at, notation == JsonInput.Notation.WITH_POINT);
      }
      field.markAsNumber();
    }
  }

  /**
   * Handles a number with a point or an exponent. A fraction keeps its text. A whole number such as
   * 7.0 or 7e0 becomes 7, so that it names the same vertex.
   */
  private void real(Field field, int from, int to, boolean plain) {
    int last = to - 1;
    while (plain && in.bytes[last] == '0') {
      last--;
    }
    if (plain && in.bytes[last] != '.') {
      field.setText(Content.FRACTION, in.bytes, from, to - from);
    } else if (plain) {
      field.setName(in.bytes, from, last - from);
    } else {
      try {
        field.setDecimal(new BigDecimal(field.text()));
      } catch (NumberFormatException exponentOverflow) {
        field.set(Content.OVERSIZED);
      }
    }
  }

  private void object(@Nullable Field field, int depth) {
    open(depth);
    int members = 0;
    boolean wrapper = false;
    if (!in.take('}')) {
      do {
        in.expect('"');
        wrapper = members++ == 0 && depth > 1 && field != null && field.isLeaf() && takeWrapper();
        Field child = wrapper ? field : member(field);
        in.expect(':');
        boolean twice = child != null && !wrapper && child.isPresent();
        value(child, depth);
        if (twice && child != null) {
          child.set(Content.TWICE);
        }
      } while (in.take(','));
      in.expect('}');
    }
    if (field != null && !wrapper) {
      field.setContainer(Content.OBJECT, members);
    }
  }

  private boolean takeWrapper() {
    for (int wrapper = 0; wrapper < WRAPPERS.size(); wrapper++) {
      if (in.takeWord(WRAPPERS.get(wrapper))) {
        return true;
      }
    }
    return false;
  }

  /** Reads a member's name, and returns its field if it is wanted. */
  private @Nullable Field member(@Nullable Field parent) {
    if (parent == null) {
      in.passString();
      return null;
    }
    CachedMemberName known = knownMembers[membersRead++ & (KNOWN_MEMBERS - 1)];
    if (known.take(in, parent)) {
      return known.child();
    }
    int from = in.at;
    Field child = child(parent, from, in.passString());
    known.learn(in, from, parent, child);
    return child;
  }

  private @Nullable Field child(Field parent, int from, boolean escaped) {
    if (!escaped) {
      return parent.child(in.bytes, from, in.at - 1);
    }
    byte[] name = new byte[in.at - from];
    int length = in.unescape(from, in.at - 1, name);
    return length < 0 ? null : parent.child(name, 0, length);
  }

  private void array(@Nullable Field field, int depth) {
    open(depth);
    int items = 0;
    if (!in.take(']')) {
      do {
        value(field == null ? null : field.startItem(items), depth);
        if (field != null) {
          field.endItem();
        }
        items++;
      } while (in.take(','));
      in.expect(']');
    }
    if (field != null) {
      field.setContainer(Content.ARRAY, items);
    }
  }

  private void open(int depth) {
    Limits.checkDepth(depth);
    in.at++;
  }
}
