package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.rows.internal.amounts.Amounts;
import io.dicut.rows.internal.amounts.DecimalMark;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.text.Text;
import java.util.Arrays;

/**
 * Reads the entries of Matrix Market and DIMACS files, whose vertices are numbers up to a bound.
 */
public final class NumberedParser extends ChunkParser {
  private static final int MOST_DIGITS = 18;

  /** What the lines of a file stand for. */
  public enum Kind {
    GENERAL_MATRIX,
    SYMMETRIC_MATRIX,
    DIMACS
  }

  private final LineSplitter fields = new LineSplitter(new Dialect(' ', false));
  private final Field value = FieldTree.holding("");
  private final Kind kind;
  private final long vertices;
  private final boolean weighted;

  public NumberedParser(Kind kind, long vertices, boolean weighted) {
    this.weighted = weighted;
    this.kind = kind;
    this.vertices = vertices;
  }

  @Override
  int recordEnd(byte[] text, int at, int end) {
    return fields.split(text, at, end);
  }

  @Override
  void read(Batch batch, int from, int to) {
    byte[] text = batch.text;
    byte tag = text[TextBytes.skipIndent(text, from)];
    boolean dimacs = kind == Kind.DIMACS;
    if (tag == '%' || tag == '#' || (dimacs && (tag == 'c' || tag == 'n'))) {
      return;
    }
    int source = dimacs ? 1 : 0;
    if (fields.count() < source + 2) {
      throw new BadRecordException("expected two vertex numbers");
    }
    if (dimacs && ((tag != 'a' && tag != 'e') || fields.to(0) - fields.from(0) != 1)) {
      throw new BadRecordException("expected a line that starts with a, e, n or c");
    }
    double weight = weighted ? readWeight(source + 2) : 1;
    int first = batch.size();
    int sourceFrom = digits(text, source);
    int targetFrom = digits(text, source + 1);
    int sourceTo = fields.to(source);
    int targetTo = fields.to(source + 1);
    boolean bothWays = kind == Kind.SYMMETRIC_MATRIX || (dimacs && tag == 'e');
    if (!batch.addUnlessExcluded(sourceFrom, sourceTo, targetFrom, targetTo)) {
      // The file's size line may count the reverse too.
      if (bothWays && !Arrays.equals(text, sourceFrom, sourceTo, text, targetFrom, targetTo)) {
        batch.excluded++;
        batch.mirrored++;
      }
      return;
    }
    if (bothWays) {
      batch.mirror();
    }
    if (weighted) {
      batch.setWeightFrom(first, weight);
    }
  }

  private double readWeight(int column) {
    fields.fill(column, value);
    if (Amounts.signed(value, DecimalMark.POINT, () -> "the weight") < 0) {
      throw new BadRecordException("the weight " + Text.quote(value.text()) + " is negative");
    }
    return Amounts.sizeOf(value, DecimalMark.POINT);
  }

  /** Checks a vertex number, and returns where it starts without its leading zeros. */
  private int digits(byte[] text, int field) {
    int from = fields.from(field);
    int to = fields.to(field);
    while (from < to - 1 && text[from] == '0') {
      from++;
    }
    boolean sound = from < to && to - from <= MOST_DIGITS;
    long value = 0;
    for (int at = from; sound && at < to; at++) {
      sound = text[at] >= '0' && text[at] <= '9';
      value = 10 * value + text[at] - '0';
    }
    // Some writers count from 0, which names the same graph.
    if (!sound || value > vertices) {
      throw new BadRecordException("expected vertex numbers up to " + vertices);
    }
    return from;
  }
}
