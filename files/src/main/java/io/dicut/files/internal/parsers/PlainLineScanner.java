package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.rows.internal.ends.DeleteMark;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.rows.internal.text.ByteWords;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The fast path through a delimited file, which scans eight bytes at a time. It takes only lines
 * that have the usual number of fields in printable ASCII, with no quotes or padding. It leaves all
 * others to {@link TableParser}, which would read the plain lines the same way.
 */
final class PlainLineScanner {

  private static final long ONES = 0x0101010101010101L;
  private static final long HIGHS = 0x8080808080808080L;
  private static final long LEAST_PLAIN = ('"' + 1) * ONES;

  private final boolean[] needsFullParser = new boolean[256];
  private final byte delimiter;
  private final byte otherDelimiter;
  private final long delimiters;
  private final boolean allowsEmpty;
  private final int source;
  private final int target;
  private final int lastField;
  private final @Nullable DeleteMark[] marks;

  PlainLineScanner(TableShape table) {
    delimiter = (byte) table.dialect().delimiter();
    otherDelimiter = table.dialect().isBlanks() ? (byte) '\t' : delimiter;
    delimiters = eightOf(table.dialect().delimiter());
    allowsEmpty = !table.dialect().isBlanks();
    source = table.source();
    target = table.target();
    lastField = Math.max(table.usualFields(), table.neededFields()) - 1;
    marks = new DeleteMark[lastField + 1];
    Arrays.setAll(marks, table.roles().marks()::get);
    boolean plain = table.roles().isPlain();
    for (int first = 0; first < needsFullParser.length; first++) {
      needsFullParser[first] = !plain || table.comments().mayStart(first);
    }
    // A line that starts as the header does may be a repeat of it.
    if (!table.header().isEmpty()) {
      String first = table.header().get(0);
      needsFullParser[first.isEmpty() ? delimiter : first.charAt(0) & 0xff] = true;
    }
  }

  /** Adds the plain lines from {@code from} on, and returns where the first other line starts. */
  int read(Batch batch, int from) {
    int at = from;
    while (at < batch.end) {
      int next = line(batch, at);
      if (next < 0) {
        break;
      }
      batch.lines++;
      at = next;
    }
    return at;
  }

  private int line(Batch batch, int from) {
    byte[] text = batch.text;
    if (needsFullParser[text[from] & 0xff]) {
      return -1;
    }
    int sourceFrom = 0;
    int sourceTo = 0;
    int targetFrom = 0;
    int targetTo = 0;
    int at = from;
    int to;
    int field = 0;
    while (true) {
      to = plainEnd(text, at, delimiters);
      if (field == source) {
        sourceFrom = at;
        sourceTo = to;
      } else if (field == target) {
        targetFrom = at;
        targetTo = to;
      } else if (needsFullParser(field, text, at, to)) {
        return -1;
      }
      if (field++ == lastField) {
        break;
      }
      if (text[to] != delimiter && text[to] != otherDelimiter) {
        return -1;
      }
      at = to + 1;
    }
    if (!TextBytes.isLineEnd(text[to])
        || to - from > Limits.NAME_BYTES
        || sourceFrom == sourceTo
        || targetFrom == targetTo
        || text[sourceFrom] == '#'
        || text[targetFrom] == '#') {
      return -1;
    }
    batch.addUnlessExcluded(sourceFrom, sourceTo, targetFrom, targetTo);
    return TextBytes.nextLine(text, to, batch.end);
  }

  private boolean needsFullParser(int field, byte[] text, int from, int to) {
    DeleteMark mark = marks[field];
    return (!allowsEmpty && to - from < 2 && (to == from || text[from] == '#'))
        || (mark != null && mark.saysDelete(text, from, to));
  }

  static long eightOf(char delimiter) {
    return delimiter * ONES;
  }

  /** Finds the first delimiter, blank, quote, control character or byte beyond ASCII. */
  static int plainEnd(byte[] text, int from, long delimiters) {
    for (int at = from; ; at += Long.BYTES) {
      long word = ByteWords.getLong(text, at);
      // A borrow can flag later bytes wrongly, but never one before the first true hit.
      long hits = ((word - LEAST_PLAIN) | ((word ^ delimiters) - ONES) | word) & HIGHS;
      if (hits != 0) {
        return at + (Long.numberOfTrailingZeros(hits) >>> 3);
      }
    }
  }
}
