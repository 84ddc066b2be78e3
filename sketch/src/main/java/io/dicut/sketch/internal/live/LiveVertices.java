package io.dicut.sketch.internal.live;

import static java.lang.Double.doubleToRawLongBits;
import static java.lang.Double.longBitsToDouble;

import io.dicut.sketch.internal.pass.NamedEdge;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The numbers, names, sums and flags of the vertices, in flat arrays. What a repair reads of a
 * neighbour is its hot record, of half a cache line. The rest is its totals, of one line.
 */
final class LiveVertices implements NamedEdge.Numberer {
  /** The sum of the charges on a vertex's arcs, less the weight that enters it. */
  static final int EXCESS = 0;

  /** The weight of all its arcs. */
  static final int WEIGHT = 1;

  /** How much heavier the cut is with the vertex as a source than as a sink. */
  static final int PULL = 2;

  // The last hot word holds 16 flags, the level at the last visit, and the count of roundings.
  private static final int STATE = 3;
  private static final int HOT_WORDS = 4;

  static final int OUT = 0;
  static final int IN = 1;
  static final int CUT = 2;
  static final int UNCUT = 3;
  static final int OLD_SCORE = 4;
  private static final int OUT_ROWS = 5;
  private static final int IN_ROWS = 6;
  // For a number that is not in use, this word links to the next such number.
  private static final int FINGERPRINT = 7;
  private static final int TOTAL_WORDS = 8;

  /** After the words of its {@link Habits}: the weight that came and went since the baseline. */
  static final int ARRIVED = Habits.WORDS;

  static final int EXPIRED = ARRIVED + 1;
  private static final int SIDE_WORDS = EXPIRED + 1;

  /** The flag of a vertex on the source side. */
  static final int SOURCE = 1;

  /** The first flag says that a side was drained for the vertex, and the second which one. */
  static final int DRAINED = 2;

  static final int DRAINED_AS_SOURCE = 4;

  /** A temporary flag, for the vertices that a search or the balancer is working on. */
  static final int MARKED = 8;

  private static final int USED = 16;
  private static final int OWN_FLAGS = 31;

  // Large arrays start at a page, and their header takes two words. This aligns the records.
  private static final int PADDING = 6;
  private static final int MOST_VERTICES = 1 << 27;
  // The two records, the level, two references, and a place in some of the work lists.
  private static final int BYTES_PER_NUMBER =
      8 * (HOT_WORDS + TOTAL_WORDS + SIDE_WORDS) + 2 + 8 + 20;
  private static final int NAME_HEADER_BYTES = 20;
  private static final double LEVEL_UNITS = 32_000;
  private static final byte[] NO_NAME = {};
  private static final long[] NO_ARCS = {0, 0, 0};

  private final HeapBudget.Account account;
  private final SegmentedTable numbers;
  private final List<WorkList> lists = new ArrayList<>();
  private long[] hot = {};
  private long[] totals = {};
  private long[] habits = {};
  private short[] levels = {};
  private byte[][] names = {};
  private long[][] arcs = {};
  private int end;
  private int firstFree = -1;
  private long largestArcsBytes;

  // Java has no prefetch, so early reads are added up here to keep the compiler from dropping them.
  @SuppressWarnings("UnusedVariable")
  private long fetched;

  LiveVertices(HeapBudget.Account account) {
    this.account = account;
    numbers = new SegmentedTable(1, account);
  }

  WorkList newList() {
    lists.add(new WorkList(this, (OWN_FLAGS + 1) << lists.size()));
    return lists.get(lists.size() - 1);
  }

  /** Returns a number above that of every vertex. */
  int end() {
    return end;
  }

  /** Returns the number of the vertex with this fingerprint, or -1. */
  int find(long fingerprint) {
    return numbers.seek(fingerprint) ? (int) ~numbers.get(0) : -1;
  }

  /** Prefetches the hash slots of two vertices. {@code otherRead} is the caller's own prefetch. */
  void prefetch(long firstFingerprint, long secondFingerprint, long otherRead) {
    keep(otherRead + numbers.peek(firstFingerprint) + numbers.peek(secondFingerprint));
  }

  /** Prefetches the hash slots of the vertices with these fingerprints. */
  void prefetch(LongArrayList fingerprints) {
    keep(numbers.peek(fingerprints));
  }

  /** Prefetches the records of some vertices, and the start of their arcs. */
  void prefetch(int[] listed, int count) {
    long read = 0;
    for (int at = 0; at < count; at++) {
      read += arcs[listed[at]][0];
    }
    for (int at = 0; at < count; at++) {
      read += hot[hotAt(listed[at], STATE)] + totals[totalAt(listed[at], OUT)];
      read += habits[SIDE_WORDS * listed[at]] + habits[SIDE_WORDS * listed[at] + EXPIRED];
    }
    keep(read);
  }

  /** Prefetches the first few cache lines of each listed vertex's arcs. */
  void prefetchArcs(int[] listed, int count) {
    long read = 0;
    for (int at = 0; at < count; at++) {
      read += arcs[listed[at]].length + hot[hotAt(listed[at], STATE)];
    }
    for (int at = 0; at < count; at++) {
      long[] table = arcs[listed[at]];
      for (int word = Math.min(table.length - 1, 100); word > 0; word -= 8) {
        read += table[word];
      }
    }
    keep(read);
  }

  /** Prefetches the hot records of the neighbours in a table of arcs. */
  void prefetchNeighbours(long[] table) {
    long read = 0;
    for (int at = SlotLayout.FIRST; at < table.length; at += 2) {
      read += hot[hotAt((int) (table[at] >>> 32), STATE)];
    }
    keep(read);
  }

  void keep(long read) {
    fetched += read;
  }

  /** Numbers a vertex that is not yet known. */
  @Override
  public int number(long fingerprint, byte[] name, int from, int length) {
    int vertex = firstFree;
    if (vertex >= 0) {
      firstFree = (int) totals[totalAt(vertex, FINGERPRINT)];
    } else {
      if (end == names.length) {
        resize(grownCapacity());
      }
      vertex = end++;
    }
    numbers.seek(fingerprint);
    numbers.insert(~vertex);
    totals[totalAt(vertex, FINGERPRINT)] = fingerprint;
    names[vertex] = Arrays.copyOfRange(name, from, from + length);
    arcs[vertex] = NO_ARCS;
    toggle(vertex, USED);
    Arrays.fill(habits, SIDE_WORDS * vertex, SIDE_WORDS * (vertex + 1), 0);
    account.add(NAME_HEADER_BYTES + length);
    return vertex;
  }

  /** Returns the most bytes that one more edge may allocate in large arrays. */
  long bytesToGrow(boolean hasNewVertex) {
    if (!hasNewVertex || numbers.size() + 2 <= names.length) {
      return 2 * largestArcsBytes;
    }
    return end >= MOST_VERTICES
        ? Long.MAX_VALUE / 2
        : 2 * largestArcsBytes + (long) BYTES_PER_NUMBER * grownCapacity();
  }

  /** Forgets a vertex with no arcs, unless the drained sides or the drivers still need its name. */
  void forgetIfUnused(int vertex) {
    if (degree(vertex) == 0
        && has(vertex, USED)
        && !has(vertex, DRAINED)
        && total(vertex, OLD_SCORE) == 0) {
      numbers.seek(fingerprint(vertex));
      numbers.delete();
      account.add(-NAME_HEADER_BYTES - names[vertex].length);
      names[vertex] = NO_NAME;
      hot[hotAt(vertex, STATE)] &= 0xffff & ~OWN_FLAGS;
      totals[totalAt(vertex, FINGERPRINT)] = firstFree;
      firstFree = vertex;
    }
  }

  /** Tells whether so many numbers are free that renumbering {@code rows} rows is worth it. */
  boolean isSparse(long rows) {
    return names.length > 16 + 4 * numbers.size() + rows / 8;
  }

  /** Closes the gaps between the numbers, frees the rest, and returns each vertex's new number. */
  int[] compact() {
    int[] renumbered = new int[end];
    int count = 0;
    for (int vertex = 0; vertex < end; vertex++) {
      if (has(vertex, USED)) {
        System.arraycopy(hot, hotAt(vertex, 0), hot, hotAt(count, 0), HOT_WORDS);
        System.arraycopy(totals, totalAt(vertex, 0), totals, totalAt(count, 0), TOTAL_WORDS);
        System.arraycopy(habits, SIDE_WORDS * vertex, habits, SIDE_WORDS * count, SIDE_WORDS);
        levels[count] = levels[vertex];
        names[count] = names[vertex];
        arcs[count] = arcs[vertex];
        renumbered[vertex] = count++;
      }
    }
    end = count;
    firstFree = -1;
    largestArcsBytes = 0;
    resize(count);
    numbers.replaceFirstValues(number -> ~renumbered[(int) ~number]);
    lists.forEach(WorkList::rebuild);
    return renumbered;
  }

  boolean isInUse(int vertex) {
    return has(vertex, USED);
  }

  long fingerprint(int vertex) {
    return totals[totalAt(vertex, FINGERPRINT)];
  }

  byte[] nameBytes(int vertex) {
    return names[vertex];
  }

  String name(int vertex) {
    return new String(names[vertex], StandardCharsets.UTF_8);
  }

  /** Returns a vertex's table of arcs, as {@link LiveArcs} lays it out. */
  long[] arcs(int vertex) {
    return arcs[vertex];
  }

  void setArcs(int vertex, long[] table) {
    long[] old = arcs[vertex];
    arcs[vertex] = table;
    largestArcsBytes = Math.max(largestArcsBytes, SlotLayout.bytes(table));
    account.add(SlotLayout.bytes(table) - (old == NO_ARCS ? 0 : SlotLayout.bytes(old)));
  }

  void dropArcs(int vertex) {
    account.add(-SlotLayout.bytes(arcs[vertex]));
    arcs[vertex] = NO_ARCS;
  }

  int degree(int vertex) {
    return SlotLayout.size(arcs[vertex]);
  }

  double get(int vertex, int sum) {
    return longBitsToDouble(hot[hotAt(vertex, sum)]);
  }

  void set(int vertex, int sum, double value) {
    hot[hotAt(vertex, sum)] = doubleToRawLongBits(value);
  }

  double total(int vertex, int sum) {
    return longBitsToDouble(totals[totalAt(vertex, sum)]);
  }

  void setTotal(int vertex, int sum, double value) {
    totals[totalAt(vertex, sum)] = doubleToRawLongBits(value);
  }

  long habit(int vertex, int word) {
    return habits[SIDE_WORDS * vertex + word];
  }

  void setHabit(int vertex, int word, long bits) {
    habits[SIDE_WORDS * vertex + word] = bits;
  }

  /** Returns how many rows leave a vertex, for {@link #OUT}, or enter it, for {@link #IN}. */
  long rows(int vertex, int way) {
    return totals[totalAt(vertex, way == OUT ? OUT_ROWS : IN_ROWS)];
  }

  void addRows(int vertex, int way, int change) {
    totals[totalAt(vertex, way == OUT ? OUT_ROWS : IN_ROWS)] += change;
  }

  boolean has(int vertex, int flag) {
    return (hot[hotAt(vertex, STATE)] & flag) != 0;
  }

  void toggle(int vertex, int flag) {
    hot[hotAt(vertex, STATE)] ^= flag;
  }

  void setFlag(int vertex, int flag, boolean on) {
    toggle(vertex, has(vertex, flag) == on ? 0 : flag);
  }

  /** Returns what the cut would gain if this vertex changed side. */
  double gain(int vertex) {
    return longBitsToDouble(hot[hotAt(vertex, PULL)] ^ hot[hotAt(vertex, STATE)] << 63);
  }

  /** Turns a level, which is an excess over a weight, into 16 bits. */
  static short levelUnits(double level) {
    return (short) (level * LEVEL_UNITS);
  }

  /** Returns a vertex's level, in {@link #levelUnits}. */
  int level(int vertex) {
    return levels[vertex];
  }

  void setExcess(int vertex, double excess) {
    set(vertex, EXCESS, excess);
    levels[vertex] = levelUnits(excess / get(vertex, WEIGHT));
  }

  /** Returns the excess, as a share of the weight, when the vertex's charges were last balanced. */
  double balancedLevel(int vertex) {
    return (short) (hot[hotAt(vertex, STATE)] >> 16) * (1 / LEVEL_UNITS);
  }

  void setBalancedLevel(int vertex, double level) {
    int at = hotAt(vertex, STATE);
    hot[at] = (hot[at] & ~0xffff0000L) | (levelUnits(level) & 0xffffL) << 16;
  }

  /** Returns the count of roundings that {@link VertexSums} keeps for the vertex. */
  int roundings(int vertex) {
    return (int) (hot[hotAt(vertex, STATE)] >>> 32);
  }

  void setRoundings(int vertex, int roundings) {
    int at = hotAt(vertex, STATE);
    hot[at] = (hot[at] & 0xffffffffL) | (long) roundings << 32;
  }

  private int grownCapacity() {
    return names.length + names.length / 4 + 4;
  }

  private void resize(int capacity) {
    account.add((long) BYTES_PER_NUMBER * (capacity - names.length));
    hot = Arrays.copyOf(hot, hotAt(capacity, 0));
    totals = Arrays.copyOf(totals, totalAt(capacity, 0));
    habits = Arrays.copyOf(habits, SIDE_WORDS * capacity);
    levels = Arrays.copyOf(levels, capacity);
    names = Arrays.copyOf(names, capacity);
    arcs = Arrays.copyOf(arcs, capacity);
  }

  private static int hotAt(int vertex, int word) {
    return PADDING + HOT_WORDS * vertex + word;
  }

  private static int totalAt(int vertex, int word) {
    return PADDING + TOTAL_WORDS * vertex + word;
  }
}
