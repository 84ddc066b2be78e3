package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.ExactSum;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.VertexTable;
import io.dicut.sketch.internal.spill.NameLog;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.longlong.Roaring64NavigableMap;

/**
 * The first pass of a sweep. It numbers the vertices and keeps their names, finds out which records
 * are live edges, and counts the degrees. A record is <em>dead</em> if a later one replaces or
 * deletes it. The heap holds nothing for a live edge, and about one bit for a dead record.
 */
public final class Census implements NamedEdge.Numberer, AutoCloseable {
  // Version 2 added the exponents.
  private static final int VERSION = 2;
  private static final int OFFSET_BITS = 48;
  private static final long POSITION_IN_PARTITION = (1L << OFFSET_BITS) - 1;

  /** What is known about the records of the input. */
  public enum Input {
    /**
     * Edges that are identified by their ends and never deleted, as the lines of most files are.
     */
    PAIRS,
    /** Upserts and deletes, in the order in which they apply. */
    CHANGES,
    /**
     * The same from one partition, with positions, so that later passes can skip the dead records.
     */
    PARTITION,
    /** The live edges of several partitions. The same id may be in more than one of them. */
    PARTS
  }

  /**
   * Receives a live edge. {@code ends} has the source's number in its high half and the target's in
   * its low half.
   */
  public interface Live {
    void edge(long ends, double weight);
  }

  final NameLog names = new NameLog();
  final ExactSum totalWeight = new ExactSum();
  final Roaring64NavigableMap dead = new Roaring64NavigableMap();

  /** The out-degree of vertex v at index 2v, and its in-degree at 2v + 1. */
  long[] degrees = {};

  long edges;

  /**
   * Whether release 0.2.0 wrote any part. If so, the sweep makes the plans that 0.2.0 would make.
   */
  boolean hasOldPart;

  // With weights: for each entry of degrees, the biased binary exponent of its heaviest edge.
  private short[] exponents = {};

  private final Options options;
  private final int mostVerticesSeen;
  private final boolean idsAreEnds;
  private final LastRecords records;
  private final Live live;
  private VertexTable table = new VertexTable(0);
  private final long[] uncounted = new long[1024];
  private final short[] uncountedExponents = new short[uncounted.length];
  private long[] fingerprints = {};
  private int waiting;
  private int bucketsDone;

  public Census(Options options, Input input, Live live) {
    this.options = options;
    this.live = live;
    idsAreEnds = input == Input.PAIRS;
    // Which vertices are live is known only at the end, and until then all of them take memory. The
    // limit never refuses a graph that fits the budget.
    mostVerticesSeen =
        (int)
            Math.min(
                1 << 29,
                Math.max(
                    (idsAreEnds ? 1L : 2L) * options.maxVertices(), 2L * Sweep.budget(options)));
    records =
        new LastRecords(
            idsAreEnds,
            input == Input.PARTITION || input == Input.PARTS,
            options.weighted(),
            input == Input.PARTS ? this::compareEnds : null);
  }

  /**
   * Returns a vertex's number, or -1 if it has none yet. Any thread may call this while another
   * adds vertices.
   */
  public int find(long fingerprint) {
    return table.find(fingerprint);
  }

  /** Returns a vertex's number, and keeps its name if it is new. */
  @Override
  public int number(long fingerprint, byte[] name, int from, int length) {
    int vertex = table.add(fingerprint);
    if (vertex == names.size()) {
      if (vertex >= mostVerticesSeen) {
        throw idsAreEnds ? Sweep.tooManyVertices(options) : tooManyVerticesSeen();
      }
      names.add(fingerprint, name, from, length);
    }
    return vertex;
  }

  /**
   * Adds or replaces the edge with this id. A loop, or an edge of weight 0, only deletes the old
   * one.
   */
  public void upsert(long id, int source, int target, long position, double weight) {
    long ends = ends(source, target);
    if (source != target && weight > 0) {
      records.add(idsAreEnds ? ends : id, ends, position, weight);
    } else if (!idsAreEnds) {
      remove(id);
    }
  }

  /** Adds an edge that no other record replaces or repeats, so that it can be counted at once. */
  public void addUnique(int source, int target, double weight) {
    if (source != target && weight > 0) {
      count(ends(source, target), weight);
    }
  }

  public void remove(long id) {
    records.add(id, LastRecords.DELETED, 0, 0);
  }

  /** Ends the input, and finds and counts the live edges among its records. */
  public void deduplicate() {
    while (deduplicateSome(null)) {
      if (Thread.currentThread().isInterrupted()) {
        throw new DicutException("interrupted");
      }
    }
  }

  /**
   * Does one step of {@link #deduplicate}, and tells whether any are left.
   *
   * @param part if given, the live edges are written to it instead of being counted, so that {@link
   *     #merge} can deduplicate them against those of other partitions
   */
  public boolean deduplicateSome(@Nullable NumberOutput part) {
    if (bucketsDone == 0) {
      table = new VertexTable(0);
      resize(names.size());
    }
    records.deduplicate(
        bucketsDone++,
        part == null
            ? (id, ends, position, weight) -> count(ends, weight)
            : (id, ends, position, weight) -> {
              part.varLong(source(ends) + 1L);
              part.varLong(target(ends));
              part.fixed(id, Long.BYTES);
              part.varLong(position & POSITION_IN_PARTITION);
              if (options.weighted()) {
                part.float64(weight);
              }
            },
        dead::addLong);
    countDegrees();
    return bucketsDone < LastRecords.BUCKETS;
  }

  /** Returns the position of a record among those of all partitions. */
  public static long position(int partition, long offset) {
    return ((long) partition << OFFSET_BITS) | offset;
  }

  /**
   * Starts a partition's part with its vertices. Any live edges follow, and then {@link
   * #writeCounts}.
   */
  public void writeVertices(NumberOutput part) {
    part.varLong(VERSION);
    part.varLong(names.size());
    names.forEach((vertex, fingerprint, place) -> part.bytes(names.nameAt(place)));
  }

  public void writeCounts(NumberOutput part) {
    part.varLong(0);
    for (long degree : degrees) {
      part.varLong(degree);
    }
    part.varLong(edges);
    totalWeight.write(part);
    CensusIndex.writeDead(dead, part);
    for (short exponent : exponents) {
      part.varLong(exponent);
    }
  }

  /** Adds a partition's part. */
  public void merge(int partition, NumberInput part) {
    boolean old = part.versionUpTo(VERSION) == 1;
    hasOldPart |= old;
    int[] numbers = new int[part.varInt()];
    VertexQueue queue = new VertexQueue();
    for (int from = 0; from < numbers.length; from += VertexQueue.CAPACITY) {
      int count = Math.min(VertexQueue.CAPACITY, numbers.length - from);
      for (int at = 0; at < count; at++) {
        byte[] name = part.bytes();
        queue.number(Fingerprints.ofName(name, 0, name.length), name, 0, name.length);
      }
      System.arraycopy(queue.drain(this), 0, numbers, from, count);
    }
    for (int source = part.varInt(); source > 0; source = part.varInt()) {
      int target = part.varInt();
      upsert(
          part.fixed(Long.BYTES),
          numbers[source - 1],
          numbers[target],
          position(partition, part.varLong()),
          options.weighted() ? part.float64() : 1);
    }
    ensureCapacity();
    for (int vertex : numbers) {
      degrees[2 * vertex] += part.varLong();
      degrees[2 * vertex + 1] += part.varLong();
    }
    edges += part.varLong();
    totalWeight.merge(part);
    dead.or(CensusIndex.readDead(part));
    for (int at = 0; options.weighted() && !old && at < numbers.length; at++) {
      raiseExponent(2 * numbers[at], part.varInt());
      raiseExponent(2 * numbers[at] + 1, part.varInt());
    }
  }

  /** Returns the scales at which the weights at each vertex can be summed precisely. */
  short[] scales() {
    short[] scales = new short[hasOldPart ? 0 : exponents.length];
    for (int end = 0; end < scales.length; end++) {
      scales[end] = VertexWeights.scale(exponents[end] - Double.MAX_EXPONENT, degrees[end]);
    }
    return scales;
  }

  @Override
  public void close() {
    try (names) {
      records.close();
    }
  }

  static long ends(int source, int target) {
    return ((long) source << Integer.SIZE) | target;
  }

  static int source(long ends) {
    return (int) (ends >>> Integer.SIZE);
  }

  static int target(long ends) {
    return (int) ends;
  }

  /** Orders edges by their ends' fingerprints, which do not depend on the order of the parts. */
  private int compareEnds(long one, long other) {
    if (one == other) {
      return 0;
    }
    if (fingerprints.length < names.size()) {
      // Few topics have such ties, so the fingerprints are read back only for the first.
      fingerprints = new long[names.size()];
      names.forEach((vertex, fingerprint, place) -> fingerprints[vertex] = fingerprint);
    }
    return source(one) != source(other)
        ? Long.compare(fingerprints[source(one)], fingerprints[source(other)])
        : Long.compare(fingerprints[target(one)], fingerprints[target(other)]);
  }

  private void count(long ends, double weight) {
    uncountedExponents[waiting] = (short) (Math.getExponent(weight) + Double.MAX_EXPONENT);
    uncounted[waiting++] = ends;
    if (waiting == uncounted.length) {
      countDegrees();
    }
    edges++;
    if (options.weighted()) {
      totalWeight.add(weight);
    }
    live.edge(ends, weight);
  }

  /** Counts the waiting edges. Doing so in a batch lets their cache misses overlap. */
  private void countDegrees() {
    ensureCapacity();
    for (int at = 0; at < waiting; at++) {
      degrees[2 * source(uncounted[at])]++;
      degrees[2 * target(uncounted[at]) + 1]++;
    }
    for (int at = 0; options.weighted() && at < waiting; at++) {
      raiseExponent(2 * source(uncounted[at]), uncountedExponents[at]);
      raiseExponent(2 * target(uncounted[at]) + 1, uncountedExponents[at]);
    }
    waiting = 0;
  }

  private void ensureCapacity() {
    if (degrees.length < 2 * names.size()) {
      resize(names.size() + names.size() / 2);
    }
  }

  private void resize(int vertices) {
    degrees = Arrays.copyOf(degrees, 2 * vertices);
    exponents = Arrays.copyOf(exponents, options.weighted() ? degrees.length : 0);
  }

  private void raiseExponent(int end, int exponent) {
    exponents[end] = (short) Math.max(exponents[end], exponent);
  }

  private InvalidInputException tooManyVerticesSeen() {
    return new InvalidInputException(
        "the records name more than "
            + mostVerticesSeen
            + " vertices, at least twice --max-vertices. Those whose edges were deleted or replaced count here, since the first pass must remember them too; compact the topic if they are many, raise --max-vertices and the heap, or use --algorithm probe, whose memory is fixed");
  }
}
