package io.dicut.rows.internal.fields;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.text.ByteWords;
import io.dicut.rows.internal.text.Utf8;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The value that the current row has in a {@link Field}. It is not validated while it is filled in,
 * because an odd value matters only if the field is used.
 */
public abstract sealed class FieldValue permits Field {
  private static final int NUMBER_BYTES = 3 * Long.BYTES;
  private static final double EXACT_DOUBLES = 0x1p53;
  private static final double EXACT_FLOATS = 0x1p24;

  // How the value is held. A number is turned into digits only when its text is asked for, which
  // for most fields is never. Negative forms are text that is known to be valid UTF-8.
  private static final byte TEXT = 0;
  private static final byte HEXADECIMAL = -1;
  private static final byte CHECKED_TEXT = -2;
  private static final byte NUMBER_TEXT = -3;
  private static final byte WHOLE_NUMBER = 1;
  private static final byte REAL_NUMBER = 2;

  final FieldTree tree;
  private final long shapeHash;

  private long filledInRow;
  private Content content = Content.ABSENT;
  private byte form;
  private long number;
  private byte[] buffer = new byte[NUMBER_BYTES];
  private byte[] bytes = buffer;
  private int offset;
  private int length;
  private @Nullable TimeUnit timeUnit;
  private long timeUnitInRow;
  private boolean localTime;

  FieldValue(FieldTree tree, long shapeHash) {
    this.tree = tree;
    this.shapeHash = shapeHash;
  }

  @SuppressWarnings("EnumOrdinal") // Shapes are never stored.
  public void set(Content held) {
    tree.shapeBy(shapeHash * (1 + 32L * held.ordinal()));
    content = held;

    form = TEXT;
    filledInRow = tree.row;
  }

  /** Records an object, an array or a line of text, with the number of its members. */
  public void setContainer(Content container, int members) {
    set(container);
    tree.shapeBy(Long.rotateLeft(shapeHash, 31) * members);
    length = members;
  }

  /** Points at a name inside the row, without copying it. */
  public void setName(byte[] utf8, int from, int count) {
    setText(count > Limits.NAME_BYTES ? Content.OVERSIZED : Content.NAME, utf8, from, count);
  }

  /** Points at a name whose reader has already found it to be UTF-8. */
  public void setCheckedName(byte[] utf8, int from, int count) {
    setName(utf8, from, count);
    form = CHECKED_TEXT;
  }

  /**
   * Points at text with any kind of content. A fraction cannot name a vertex, but it may be a
   * weight.
   */
  public void setText(Content held, byte[] utf8, int from, int count) {
    set(held);
    bytes = utf8;
    offset = from;
    length = count;
  }

  public void setName(String text) {
    byte[] encoded = text.getBytes(UTF_8);
    setName(encoded, 0, encoded.length);
    // A lone surrogate is encoded as '?', which would merge distinct vertices.
    if (!text.equals(new String(encoded, UTF_8))) {
      set(Content.MALFORMED);
    }
  }

  /** Names a vertex by a number's decimal digits, so that 7 and "7" are one. */
  public void setNumber(long whole) {
    set(Content.NAME);
    form = WHOLE_NUMBER;
    number = whole;
  }

  public void setUnsigned(long whole) {
    if (whole >= 0) {
      setNumber(whole);
    } else {
      setName(Long.toUnsignedString(whole));
    }
  }

  public void setDouble(double real) {
    setIfWhole(real, EXACT_DOUBLES);
  }

  public void setFloat(float real) {
    setIfWhole(real, EXACT_FLOATS);
  }

  /**
   * Treats a whole floating-point number as an id, but only below the limit from which different
   * ids would round to one number.
   */
  private void setIfWhole(double real, double limit) {
    if (Math.abs(real) < limit && real == Math.rint(real)) {
      setNumber((long) real);
      return;
    }
    set(Double.isFinite(real) ? Content.FRACTION : Content.NOT_A_NUMBER);
    form = REAL_NUMBER;
    number = Double.doubleToRawLongBits(real);
  }

  public void setDecimal(BigDecimal decimal) {
    if (Math.abs((long) decimal.scale()) > Limits.NAME_BYTES) {
      setText(Content.OVERSIZED, buffer, 0, 0);
      return;
    }
    BigInteger whole = decimal.toBigInteger();
    boolean isWhole = new BigDecimal(whole).compareTo(decimal) == 0;
    setName(isWhole ? whole.toString() : decimal.toPlainString());
    if (!isWhole) {
      set(Content.FRACTION);
    }
  }

  /**
   * Takes a decimal as Avro, Connect, Parquet and Protobuf hold it: big-endian, two's complement.
   */
  public void setDecimal(byte[] unscaled, int from, int count, int scale) {
    if (count == 0 || count > Limits.NAME_BYTES) {
      setBinary(unscaled, from, count);
    } else {
      setDecimal(new BigDecimal(new BigInteger(unscaled, from, count), scale));
    }
  }

  /** Names a vertex by opaque bytes, in hexadecimal. */
  public void setBinary(byte[] raw, int from, int count) {
    if (count > Limits.NAME_BYTES / 2) {
      setText(Content.OVERSIZED, buffer, 0, 0);
      return;
    }
    byte[] hex = buffer(2 * count);
    for (int at = 0; at < count; at++) {
      hex[2 * at] = (byte) Character.forDigit((raw[from + at] >> 4) & 0xf, 16);
      hex[2 * at + 1] = (byte) Character.forDigit(raw[from + at] & 0xf, 16);
    }
    setName(hex, 0, 2 * count);
    form = HEXADECIMAL;
  }

  /** Points at the value of another field, without copying its bytes. */
  public void setFrom(Field other) {
    setText(other.content(), other.bytes(), other.offset(), other.length());
    form = other.isBinary() ? HEXADECIMAL : TEXT;
  }

  /**
   * Returns an action that gives this field its current value again, in a later row of its tree.
   */
  Runnable saved() {
    Content held = content;
    byte heldForm = form;
    long heldNumber = number;
    // Text in the field's own buffer is written over by the next value.
    boolean copies =
        bytes == buffer
            && form <= TEXT
            && (held == Content.NAME || held == Content.FRACTION || held == Content.OVERSIZED);
    byte[] heldBytes = copies ? Arrays.copyOfRange(bytes, offset, offset + length) : bytes;
    int from = copies ? 0 : offset;
    int count = length;
    TimeUnit unit = timeUnit();
    boolean local = localTime;
    return () -> {
      setText(held, heldBytes, from, count);
      if (held.isContainer()) {
        setContainer(held, count);
      }
      form = heldForm;
      number = heldNumber;
      if (unit != null) {
        countsTimeIn(unit, local);
      }
    };
  }

  /** Empties this field alone. */
  void forget() {
    filledInRow = 0;
    timeUnitInRow = 0;
  }

  /**
   * Records that the schema declares the current value to be a time since 1970 in that unit.
   *
   * @param local whether it counts on a wall clock, whose zone the schema does not give
   */
  public void countsTimeIn(TimeUnit unit, boolean local) {
    timeUnit = unit;
    localTime = local;
    timeUnitInRow = tree.row;
  }

  /** Tells whether the {@link #timeUnit} counts on a wall clock. */
  public boolean isLocalTime() {
    return localTime;
  }

  public @Nullable TimeUnit timeUnit() {
    return timeUnitInRow == tree.row ? timeUnit : null;
  }

  /** Returns this field's own buffer, for a name that must be unescaped or converted. */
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
    return filledInRow == tree.row;
  }

  /** Tells whether this holds an object with exactly that many members. */
  public boolean isObjectOf(int members) {
    return content() == Content.OBJECT && length == members;
  }

  /** Tells whether this holds a valid name for a vertex. */
  public boolean isVertex() {
    return content() == Content.NAME
        && (form == WHOLE_NUMBER
            || (length > 0 && (form < TEXT || Utf8.isValid(bytes, offset, offset + length))));
  }

  /** Tells whether this holds raw bytes, whose text is hexadecimal. */
  public boolean isBinary() {
    return form == HEXADECIMAL;
  }

  /** Tells whether this holds a {@link #number} that has not yet been turned into text. */
  public boolean isNumber() {
    return form > TEXT;
  }

  /** Records that the current text was written as a number, without quotes. */
  void markAsNumber() {
    form = NUMBER_TEXT;
  }

  /**
   * Tells whether the row has a number here rather than a string, even if it has been spelt out.
   */
  boolean wasWrittenAsNumber() {
    return form > TEXT || form == NUMBER_TEXT;
  }

  public long wholeNumber() {
    return number;
  }

  public double number() {
    return form == WHOLE_NUMBER ? (double) number : Double.longBitsToDouble(number);
  }

  /** Returns the reason why this is not a valid vertex. */
  public String fault() {
    if (content() != Content.NAME) {
      return content().description();
    }
    return length() == 0 ? "empty" : "not valid UTF-8";
  }

  public boolean holds(byte[] utf8) {
    return content() == Content.NAME
        && Arrays.equals(bytes(), offset, offset + length, utf8, 0, utf8.length);
  }

  /** Returns a scalar value as text. Null, objects and arrays give empty text. */
  public String text() {
    return switch (content()) {
      case NAME, FRACTION -> new String(bytes(), offset(), length(), UTF_8);
      case TRUE -> "true";
      case FALSE -> "false";
      default -> "";
    };
  }

  public byte[] bytes() {
    ensureText();
    return bytes;
  }

  public int offset() {
    ensureText();
    return offset;
  }

  /** Returns the number of bytes in a name, or of members in a container. */
  public int length() {
    ensureText();
    return length;
  }

  public byte[] copy() {
    return Arrays.copyOfRange(bytes(), offset, offset + length);
  }

  private void ensureText() {
    if (form > TEXT) {
      spellNumber();
    }
  }

  private void spellNumber() {
    if (form == WHOLE_NUMBER) {
      bytes = buffer;
      offset = ByteWords.putDecimal(buffer, NUMBER_BYTES, number);
      length = NUMBER_BYTES - offset;
    } else {
      bytes = Double.toString(Double.longBitsToDouble(number)).getBytes(UTF_8);
      offset = 0;
      length = bytes.length;
    }
    form = NUMBER_TEXT;
  }
}
