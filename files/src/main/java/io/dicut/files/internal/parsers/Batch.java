package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.Limits;
import io.dicut.rows.internal.text.ByteWords;
import io.dicut.rows.internal.text.Utf8;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A chunk of whole records and the edges parsed from it. The edges' names are ranges of the chunk's
 * text. A batch is reused for the next chunk.
 */
public final class Batch {

  public static final int REJECTS_SHOWN = 5;

  private static final int FIRST_CAPACITY = 1024;

  /**
   * A bad line, numbered from 0 within the chunk. A fatal one may not be skipped.
   *
   * @param entry the entry that removes the line's id, or -1 if it has none
   */
  public record Reject(int line, BadRecordException fault, boolean fatal, int entry) {}

  /** The chunk's text, followed by any names that had to be unescaped or converted. */
  public byte[] text;

  /** The first few bad lines, and all those that a later line could replace. */
  public final List<Reject> firstRejects = new ArrayList<>();

  public final RowDetails details = new RowDetails();

  /** The chunk's place among the file's chunks. */
  public long index;

  /** Where the text ends, just past a line terminator. */
  int end;

  /** How many edges the file holds before this chunk. */
  public long firstOrdinal;

  public int lines;
  public int rejects;
  public int mirrored;

  /** The rows that are deletes. Others may remove an edge too, by failing the filter. */
  public int deletes;

  /** The entries that were left out for an excluded end. */
  public int excluded;

  private final byte[] scratch = new byte[Limits.NAME_BYTES + ("\t" + Long.MAX_VALUE).length()];
  private long[] ends = new long[2 * FIRST_CAPACITY];
  private int[] spans = new int[4 * FIRST_CAPACITY];
  private final BitSet removals = new BitSet();
  private final int appendFrom;
  private ExcludedVertices leftOut = ExcludedVertices.NONE;
  private double[] weights = {};
  private int appended;
  private int suspects;
  private @Nullable DeleteRule firstSuspect;
  private int size;
  private int loops;
  private int entryOfBadRow;
  private long checksum;
  private boolean tabInName;

  public Batch(int capacity) {
    // Parsers read eight bytes at a time, past the end.
    text = new byte[capacity + 2 * Long.BYTES];
    appendFrom = text.length;
  }

  void clear() {
    firstRejects.clear();
    removals.clear();
    details.clear();
    deletes = 0;
    excluded = 0;
    entryOfBadRow = -1;
    appended = appendFrom;
    suspects = 0;
    firstSuspect = null;
    lines = 0;
    rejects = 0;
    mirrored = 0;
    size = 0;
    loops = 0;
    checksum = 0;
    tabInName = false;
  }

  /** Sets the vertices that {@link #addUnlessExcluded} leaves out. */
  public void leaveOut(ExcludedVertices vertices) {
    leftOut = vertices;
  }

  /** Adds an edge that no row rule has judged, and tells whether it counts. */
  boolean addUnlessExcluded(int sourceFrom, int sourceTo, int targetFrom, int targetTo) {
    if (leftOut.contains(text, sourceFrom, sourceTo - sourceFrom)
        || leftOut.contains(text, targetFrom, targetTo - targetFrom)) {
      excluded++;
      return false;
    }
    add(sourceFrom, sourceTo, targetFrom, targetTo);
    return true;
  }

  /** Adds an edge whose names are known to be valid and free of tabs. */
  private void add(int sourceFrom, int sourceTo, int targetFrom, int targetTo) {
    if (2 * size == ends.length) {
      ends = Arrays.copyOf(ends, 2 * ends.length);
      spans = Arrays.copyOf(spans, 2 * spans.length);
    }
    long source = Fingerprints.ofName(text, sourceFrom, sourceTo - sourceFrom);
    long target = Fingerprints.ofName(text, targetFrom, targetTo - targetFrom);
    ends[2 * size] = source;
    ends[2 * size + 1] = target;
    spans[4 * size] = sourceFrom;
    spans[4 * size + 1] = sourceTo;
    spans[4 * size + 2] = targetFrom;
    spans[4 * size + 3] = targetTo;
    size++;
    loops += source == target ? 1 : 0;
    checksum += source * (target >>> 1 | 1);
  }

  /** Adds an edge between two fields, whose names are copied unless they stand in the chunk. */
  void add(Field source, Field target) {
    int sourceFrom = offsetInText(source);
    int targetFrom = offsetInText(target);
    check("source", sourceFrom, sourceFrom + source.length());
    check("target", targetFrom, targetFrom + target.length());
    add(sourceFrom, sourceFrom + source.length(), targetFrom, targetFrom + target.length());
  }

  private int offsetInText(Field name) {
    return name.bytes() == text
        ? name.offset()
        : append(name.bytes(), name.offset(), name.length());
  }

  /** Adds an entry that removes the edge with an id. */
  void remove(byte[] id) {
    add(0, 0, 0, 0);
    deleteLast();
    details.set(size - 1, id, Change.NO_TIME, null);
  }

  /** Removes the id of a row that is about to be rejected as bad. */
  void removeForBadRow(byte[] id) {
    remove(id);
    entryOfBadRow = size - 1;
  }

  /** Adds the reverse of the last edge, unless that is a loop. */
  void mirror() {
    int last = size - 1;
    if (source(last) != target(last)) {
      add(spans[4 * last + 2], spans[4 * last + 3], spans[4 * last], spans[4 * last + 1]);
      mirrored++;
    }
  }

  void reject(BadRecordException fault) {
    if (rejects++ < REJECTS_SHOWN
        || entryOfBadRow >= 0
        || firstRejects.stream().allMatch(reject -> reject.entry >= 0)) {
      firstRejects.add(new Reject(lines, fault, false, entryOfBadRow));
    }
    entryOfBadRow = -1;
  }

  void refuse(String cause) {
    firstRejects.add(new Reject(lines, new BadRecordException(cause), true, -1));
  }

  /** Copies a name behind the chunk, and returns where it starts. */
  int append(byte[] name, int from, int length) {
    if (appended + length > text.length) {
      text = Arrays.copyOf(text, 2 * (appended + length));
    }
    System.arraycopy(name, from, text, appended, length);
    appended += length;
    return appended - length;
  }

  /** Makes the last entry one that removes its edge. */
  void deleteLast() {
    loops -= source(size - 1) == target(size - 1) && !removals.get(size - 1) ? 1 : 0;
    removals.set(size - 1);
  }

  /** Counts an edge whose row says "delete", though no rule of the user's does. */
  void suspect(DeleteRule rule) {
    if (suspects++ == 0) {
      firstSuspect = rule;
    }
  }

  /** Gives a weight to the edges from {@code first} on. */
  void setWeightFrom(int first, double weight) {
    if (weights.length < size) {
      weights = Arrays.copyOf(weights, ends.length / 2);
    }
    Arrays.fill(weights, first, size, weight);
    checksum += (size - first) * Double.doubleToRawLongBits(weight);
  }

  /** Returns an edge's weight, which is 1 in a file that is read without them. */
  public double weight(int edge) {
    return edge < weights.length ? weights[edge] : 1;
  }

  public boolean isDelete(int edge) {
    return removals.get(edge);
  }

  public int suspects() {
    return suspects;
  }

  public @Nullable DeleteRule firstSuspect() {
    return firstSuspect;
  }

  public int size() {
    return size;
  }

  public int loops() {
    return loops;
  }

  /** Returns a checksum of the edges, to detect a file that changes between passes. */
  public long checksum() {
    return checksum;
  }

  public boolean hasTabInName() {
    return tabInName;
  }

  public long source(int edge) {
    return ends[2 * edge];
  }

  public long target(int edge) {
    return ends[2 * edge + 1];
  }

  /** Returns the fingerprint of an edge's target, a tab and its ordinal in decimal. */
  public long targetWithOrdinal(int edge) {
    int at = ByteWords.putDecimal(scratch, scratch.length, firstOrdinal + edge);
    scratch[--at] = '\t';
    int length = spans[4 * edge + 3] - spans[4 * edge + 2];
    at -= length;
    System.arraycopy(text, spans[4 * edge + 2], scratch, at, length);
    return Fingerprints.ofName(scratch, at, scratch.length - at);
  }

  public String sourceName(int edge) {
    return TextBytes.string(text, spans[4 * edge], spans[4 * edge + 1]);
  }

  public String targetName(int edge) {
    return TextBytes.string(text, spans[4 * edge + 2], spans[4 * edge + 3]);
  }

  public void name(int edge, NamedEdge named) {
    named.setWeight(weight(edge));
    named.setSource(text, spans[4 * edge], spans[4 * edge + 1] - spans[4 * edge]);
    named.setTarget(text, spans[4 * edge + 2], spans[4 * edge + 3] - spans[4 * edge + 2]);
  }

  void check(String role, int from, int to) {
    tabInName |= check(role, text, from, to);
  }

  /** Throws if the bytes are not a valid name, and otherwise tells whether they hold a tab. */
  static boolean check(String role, byte[] text, int from, int to) {
    boolean tab = false;
    if (from == to) {
      throw new BadRecordException("the " + role + " is empty");
    }
    if (to - from > Limits.NAME_BYTES) {
      throw new BadRecordException(
          "the " + role + " is longer than " + Limits.NAME_BYTES + " bytes");
    }
    int at = from;
    while (at < to) {
      int length = text[at] < 0 ? Utf8.characterLength(text, at, to) : 1;
      if (length == 0) {
        throw BadRecordException.ofLayout(
            "the " + role + " is not UTF-8 (name the code page with --encoding)");
      }
      if (text[at] == '\t') {
        tab = true;
      } else if (TextBytes.isLineEnd(text[at])) {
        throw new BadRecordException("the " + role + " holds a line break (is a quote left open?)");
      } else if (text[at] >= 0 && text[at] < ' ') {
        throw BadRecordException.ofLayout(
            "the " + role + " holds a control character (is --encoding right?)");
      }
      at += length;
    }
    return tab;
  }
}
