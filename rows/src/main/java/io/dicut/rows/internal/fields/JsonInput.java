package io.dicut.rows.internal.fields;

import io.dicut.rows.internal.text.ByteWords;
import io.dicut.rows.internal.text.Utf8;

/**
 * A cursor over the tokens of JSON in UTF-8. It checks all that it passes, and allocates nothing.
 */
final class JsonInput {
  private static final long ONES = 0x0101010101010101L;
  private static final long HIGHS = 0x8080808080808080L;
  private static final String ESCAPES = "\"\\/bfnrt";
  private static final String ESCAPED = "\"\\/\b\f\n\r\t";

  enum Notation {
    WHOLE,
    WITH_POINT,
    WITH_EXPONENT
  }

  byte[] bytes = {};
  int at;
  private int start;
  private int end;

  void reset(byte[] text, int from, int to) {
    bytes = text;
    start = from;
    at = from;
    end = to;
  }

  /** Moves to the next token and returns its first byte, or -1 at the end. */
  int peek() {
    if (at < end && bytes[at] > ' ') {
      return bytes[at];
    }
    for (; at < end; at++) {
      int next = bytes[at] & 0xff;
      if (next > ' ' || (next != ' ' && next != '\n' && next != '\r' && next != '\t')) {
        return next;
      }
    }
    return -1;
  }

  boolean holds(int from, int count) {
    return from + count <= end;
  }

  boolean take(char token) {
    boolean found = peek() == token;
    at += found ? 1 : 0;
    return found;
  }

  void expect(char token) {
    if (!take(token)) {
      throw malformed("'" + token + "'");
    }
  }

  boolean takeWord(String word) {
    boolean found = end - at >= word.length();
    for (int letter = 0; found && letter < word.length(); letter++) {
      found = bytes[at + letter] == word.charAt(letter);
    }
    at += found ? word.length() : 0;
    return found;
  }

  /** Skips the rest of a string and its closing quote, and tells whether it has escapes. */
  boolean passString() {
    boolean escaped = false;
    while (true) {
      passPlainCharacters();
      int next = at < end ? bytes[at] : 0;
      if (next == '"') {
        at++;
        return escaped;
      }
      if (next == '\\') {
        escaped = true;
        passEscape();
        continue;
      }
      if (next >= 0 && next < ' ') {
        throw malformed("a closing quote");
      }
      int length = next < 0 ? Utf8.characterLength(bytes, at, end) : 1;
      if (length == 0) {
        throw new BadRecordException("the JSON is not valid UTF-8");
      }
      at += length;
    }
  }

  /**
   * Skips eight bytes at a time, up to a quote, a backslash, a control character or a byte beyond
   * ASCII.
   */
  private void passPlainCharacters() {
    int next = at;
    for (; next + Long.BYTES <= end; next += Long.BYTES) {
      long word = ByteWords.getLong(bytes, next);
      long hits =
          (((word ^ ('"' * ONES)) - ONES)
                  | ((word ^ ('\\' * ONES)) - ONES)
                  | (word - ' ' * ONES)
                  | word)
              & HIGHS;
      if (hits != 0) {
        next += Long.numberOfTrailingZeros(hits) >>> 3;
        break;
      }
    }
    at = next;
  }

  private void passEscape() {
    at++;
    if (at < end && ESCAPES.indexOf(bytes[at]) >= 0) {
      at++;
    } else if (takeWord("u") && end - at >= 4 && unit(at) >= 0) {
      at += 4;
    } else {
      throw malformed("an escape");
    }
  }

  /**
   * Copies a string that has been checked, and replaces its escapes. Returns the new length, or -1
   * if it has half of a surrogate pair.
   */
  int unescape(int from, int to, byte[] into) {
    int length = 0;
    int next = from;
    while (next < to) {
      byte first = bytes[next++];
      if (first != '\\') {
        into[length++] = first;
      } else if (bytes[next++] != 'u') {
        into[length++] = (byte) ESCAPED.charAt(ESCAPES.indexOf(bytes[next - 1]));
      } else {
        int point = unit(next);
        next += 4;
        if (Character.isSurrogate((char) point)) {
          char low =
              next < to && bytes[next] == '\\' && bytes[next + 1] == 'u'
                  ? (char) unit(next + 2)
                  : 0;
          if (!Character.isSurrogatePair((char) point, low)) {
            return -1;
          }
          point = Character.toCodePoint((char) point, low);
          next += 6;
        }
        length = Utf8.put(point, into, length);
      }
    }
    return length;
  }

  private int unit(int from) {
    int unit = 0;
    for (int digit = from; digit < from + 4; digit++) {
      unit = unit << 4 | Character.digit(bytes[digit], 16);
    }
    return unit;
  }

  /** Skips a number, and returns how it is written. */
  Notation passNumber() {
    at += at < end && bytes[at] == '-' ? 1 : 0;
    if (at < end && bytes[at] == '0') {
      at++;
    } else {
      passDigits();
    }
    Notation notation = Notation.WHOLE;
    if (at < end && bytes[at] == '.') {
      at++;
      passDigits();
      notation = Notation.WITH_POINT;
    }
    if (at < end && (bytes[at] | ' ') == 'e') {
      at++;
      at += at < end && (bytes[at] == '+' || bytes[at] == '-') ? 1 : 0;
      passDigits();
      notation = Notation.WITH_EXPONENT;
    }
    return notation;
  }

  private void passDigits() {
    int next = digitsEnd(at);
    if (next == at) {
      throw malformed("a value");
    }
    at = next;
  }

  /**
   * Returns where a run of digits ends. It tests eight bytes at a time, because a loop over single
   * bytes would mispredict a branch at the end of each number.
   */
  private int digitsEnd(int from) {
    int next = from;
    for (; next + Long.BYTES <= end; next += Long.BYTES) {
      long values = ByteWords.getLong(bytes, next) ^ ('0' * ONES);
      // A carry can flag later bytes wrongly, but never one before the first that is no digit.
      long others = ((values + (0x80 - 10) * ONES) | values) & HIGHS;
      if (others != 0) {
        return next + (Long.numberOfTrailingZeros(others) >>> 3);
      }
    }
    while (next < end && bytes[next] >= '0' && bytes[next] <= '9') {
      next++;
    }
    return next;
  }

  BadRecordException malformed(String expected) {
    return new BadRecordException(
        "malformed JSON: expected "
            + expected
            + (at >= end ? " before the end" : " at byte " + (at - start + 1)));
  }
}
