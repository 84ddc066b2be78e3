package io.dicut.rows.internal.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.text.Utf8;
import io.dicut.rows.internal.text.Words;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A place in a record that is of interest, and what the current record holds there.
 *
 * <p>Fields form a tree. Each format's reader walks the record and the tree together and fills in
 * what it meets, so that one piece of code can interpret every format. Nothing is judged while it
 * is filled in: an odd value matters only if it turns out to be an endpoint.
 */
public final class Field {
  /** What a record holds at a place. */
  public enum Content {
    ABSENT("missing"),
    NULL("null"),
    NAME("a name"),
    TRUE("a boolean"),
    FALSE("a boolean"),
    FRACTION("not an exact whole number"),
    MALFORMED("not valid Unicode"),
    OVERSIZED("longer than the limit of " + Limits.NAME_BYTES + " bytes"),
    OBJECT("an object; name a field inside it with a dotted path"),
    ARRAY("an array; name a position inside it with a dotted path"),
    COLUMNS("a line of text");

    final String description;

    Content(String description) {
      this.description = description;
    }
  }

  /** Counts the records, so that a whole tree is emptied in one step. */
  private static final class Clock {
    long record = 1;
  }

  private static final Pattern POSITION = Pattern.compile("[1-9][0-9]{0,3}");
  private static final int NUMBER_BYTES = 3 * Long.BYTES;
  private static final int EIGHT_DIGITS = 100_000_000;
  private static final double EXACT_DOUBLES = 0x1p53;
  private static final double EXACT_FLOATS = 0x1p24;

  private final Clock clock;
  private final String path;
  private final Map<String, Field> children = new HashMap<>();
  private @Nullable Field[] positions = new Field[0];
  private @Nullable Field wildcard;

  private long filledAt;
  private Content content = Content.ABSENT;
  private byte[] buffer = new byte[NUMBER_BYTES];
  private byte[] bytes = buffer;
  private int offset;
  private int length;

  private Field(Clock clock, String path) {
    this.clock = clock;
    this.path = path;
  }

  /** Starts a tree. The path is for messages; the value's is empty. */
  public static Field root(String path) {
    return new Field(new Clock(), path);
  }

  /** Adds the fields along a path, and returns the last. */
  public Field add(List<String> names) {
    Field field = this;
    for (String name : names) {
      field = field.add(name);
    }
    return field;
  }

  public Field add(String name) {
    Field child =
        children.computeIfAbsent(name, n -> new Field(clock, path.isEmpty() ? n : path + "." + n));
    if (POSITION.matcher(name).matches()) {
      int position = Integer.parseInt(name);
      positions = Arrays.copyOf(positions, Math.max(positions.length, position));
      positions[position - 1] = child;
    }
    return child;
  }

  /** Adds one child that stands for every name that has no child of its own. */
  public Field addWildcard() {
    wildcard = new Field(clock, path);
    return wildcard;
  }

  public @Nullable Field child(String name) {
    return children.getOrDefault(name, wildcard);
  }

  /** The child for a column or an array's item, counted from 0. */
  public @Nullable Field childAt(int index) {
    return index < positions.length ? positions[index] : null;
  }

  boolean hasWildcard() {
    return wildcard != null;
  }

  public boolean isLeaf() {
    return children.isEmpty() && wildcard == null;
  }

  public String path() {
    return path;
  }

  /** Empties every field of the tree. */
  public void clearTree() {
    clock.record++;
  }

  public void set(Content content) {
    this.content = content;
    filledAt = clock.record;
  }

  /** Records an object, an array or a line of text, with the number of its members. */
  public void setContainer(Content content, int members) {
    set(content);
    length = members;
  }

  /** Points at a name inside the record, without copying it. */
  public void setName(byte[] bytes, int offset, int length) {
    set(length > Limits.NAME_BYTES ? Content.OVERSIZED : Content.NAME);
    this.bytes = bytes;
    this.offset = offset;
    this.length = length;
  }

  public void setName(String name) {
    setName(name.toCharArray(), 0, name.length());
  }

  public void setName(char[] chars, int from, int count) {
    if (count > Limits.NAME_BYTES) {
      set(Content.OVERSIZED);
      return;
    }
    byte[] ascii = buffer(count);
    int all = 0;
    for (int i = 0; i < count; i++) {
      all |= chars[from + i];
      ascii[i] = (byte) chars[from + i];
    }
    if (all < 0x80) {
      setName(ascii, 0, count);
      return;
    }
    String name = new String(chars, from, count);
    byte[] encoded = name.getBytes(UTF_8);
    setName(encoded, 0, encoded.length);
    // A lone surrogate is encoded as '?', which would merge distinct vertices.
    if (!name.equals(new String(encoded, UTF_8))) {
      set(Content.MALFORMED);
    }
  }

  /** Names a vertex by a number's decimal digits, so that 7 and "7" are one. */
  public void setNumber(long number) {
    byte[] digits = buffer;
    int at = NUMBER_BYTES;
    int leadingZeros;
    long rest = number;
    do {
      at -= Long.BYTES;
      leadingZeros = Words.putEightDigits(digits, at, (int) Math.abs(rest % EIGHT_DIGITS));
      rest /= EIGHT_DIGITS;
    } while (rest != 0);
    at += Math.min(leadingZeros, Long.BYTES - 1);
    if (number < 0) {
      digits[--at] = '-';
    }
    setName(digits, at, NUMBER_BYTES - at);
  }

  public void setDouble(double number) {
    setIfWhole(number, EXACT_DOUBLES);
  }

  public void setFloat(float number) {
    setIfWhole(number, EXACT_FLOATS);
  }

  /** Past the limit, several ids round to one number. */
  private void setIfWhole(double number, double limit) {
    if (Math.abs(number) < limit && number == Math.rint(number)) {
      setNumber((long) number);
    } else {
      set(Content.FRACTION);
    }
  }

  public void setDecimal(BigDecimal number) {
    if (Math.abs((long) number.scale()) > Limits.NAME_BYTES) {
      set(Content.OVERSIZED);
      return;
    }
    BigInteger whole = number.toBigInteger();
    if (new BigDecimal(whole).compareTo(number) == 0) {
      setName(whole.toString());
    } else {
      set(Content.FRACTION);
    }
  }

  /** Names a vertex by opaque bytes, in hexadecimal. */
  public void setBinary(byte[] binary, int from, int count) {
    if (count > Limits.NAME_BYTES / 2) {
      set(Content.OVERSIZED);
    } else {
      setName(HexFormat.of().formatHex(binary, from, from + count));
    }
  }

  /** Room of this field's own, for a name that the record does not hold as it is. */
  public byte[] buffer(int size) {
    if (buffer.length < size) {
      buffer = new byte[Math.max(size, 2 * buffer.length)];
    }
    return buffer;
  }

  public Content content() {
    return isPresent() ? content : Content.ABSENT;
  }

  public boolean isPresent() {
    return filledAt == clock.record;
  }

  /** Whether this holds an object with exactly one member. */
  public boolean isObjectOfOne() {
    return content() == Content.OBJECT && length == 1;
  }

  /** Whether this holds what can name a vertex. */
  public boolean isVertex() {
    return content() == Content.NAME && length > 0 && Utf8.isValid(bytes, offset, offset + length);
  }

  /** Why this is no vertex. */
  public String fault() {
    if (content() != Content.NAME) {
      return content().description;
    }
    return length == 0 ? "empty" : "not valid UTF-8";
  }

  public boolean holds(byte[] name) {
    return holds(name, 0, name.length);
  }

  public boolean holdsSameName(Field other) {
    return other.content() == Content.NAME && holds(other.bytes, other.offset, other.length);
  }

  private boolean holds(byte[] name, int from, int count) {
    return content() == Content.NAME
        && Arrays.equals(bytes, offset, offset + length, name, from, from + count);
  }

  public byte[] bytes() {
    return bytes;
  }

  public int offset() {
    return offset;
  }

  /** The bytes of a name, or the members of a container. */
  public int length() {
    return length;
  }

  public byte[] copy() {
    return Arrays.copyOfRange(bytes, offset, offset + length);
  }
}
