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
 * The first pass of a sweep. It numbers and names the vertices, finds which records are live edges,
 * and counts the degrees. The heap holds nothing for an edge, but a bit or so for a dead record.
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
    /** Upserts and deletes, in their order. */
    CHANGES,
    /** The same with their positions, so that a later pass can leave out the dead ones. */
    PARTITION,
    /** The live edges of several partitions, among which an identity may repeat. */
    PARTS
  }

  /** Hears a live edge, whose vertices are in the high and the low half of one number. */
  public interface Live {
    void edge(long ends, double weight);
  }

  final NameLog names = new NameLog();
  final ExactSum totalWeight = new ExactSum();
  final Roaring64NavigableMap dead = new Roaring64NavigableMap();

  /** The edges out of and into each vertex, side by side. */
  long[] degrees = {};

  long edges;

  /** Whether release 0.2.0 wrote a part. Its sweep goes on with the plans that it would make. */
  boolean hasOldPart;

  // With weights, the binary exponent of the heaviest edge that each degree counts, plus its bias.
  private short[] exponents = {};

  private final Options options;
  private final int mostMet;
  private final boolean idsAreEnds;
  private final LastRecords records;
  private final Live live;
  private VertexTable table = new VertexTable(0);
  private final long[] uncounted = new long[1024];
  private final short[] uncountedExponents = new short[uncounted.length];
  private long[] fingerprints = {};
  private int waiting;
  private int bucketsSettled;

  public Census(Options options, Input input, Live live) {
    this.options = options;
    this.live = live;
    idsAreEnds = input == Input.PAIRS;
    // Which vertices are live is known only at the end, and until then all take room. A graph that
    // fits the budget has no limit.
    mostMet =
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
   * Returns a vertex's number if it has one yet, or else -1. Any thread may ask while another adds.
   */
  public int find(long fingerprint) {
    return table.find(fingerprint);
  }

  /** Returns a vertex's number, and keeps its name if it is new. */
  @Override
  public int number(long fingerprint, byte[] name, int from, int length) {
    int vertex = table.add(fingerprint);
    if (vertex == names.size()) {
      if (vertex >= mostMet) {
        throw idsAreEnds ? Sweep.tooManyVertices(options) : tooManyMet();
      }
      names.add(fingerprint, name, from, length);
    }
    return vertex;
  }

  /** Makes {@code id} the given edge. A loop, or an edge of no weight, only deletes the old one. */
  public void upsert(long id, int source, int target, long position, double weight) {
    long ends = ends(source, target);
    if (source != target && weight > 0) {
      records.add(idsAreEnds ? ends : id, ends, position, weight);
    } else if (!idsAreEnds) {
      remove(id);
    }
  }

  /** Adds an edge that no other record replaces or repeats, and so need not wait to be settled. */
  public void addUnique(int source, int target, double weight) {
    if (source != target && weight > 0) {
      count(ends(source, target), weight);
    }
  }

  public void remove(long id) {
    records.add(id, LastRecords.DELETED, 0, 0);
  }

  /** Ends the input, and settles all of its records. */
  public void settle() {
    while (settleSome(null)) {
      if (Thread.currentThread().isInterrupted()) {
        throw new DicutException("interrupted");
      }
    }
  }

  /**
   * Settles some of the records, and tells whether any are left.
   *
   * @param part if given, gets the live edges, uncounted, for {@link #merge} to settle against
   *     those of other partitions
   */
  public boolean settleSome(@Nullable NumberOutput part) {
    if (bucketsSettled == 0) {
      table = new VertexTable(0);
      resize(names.size());
    }
    records.settle(
        bucketsSettled++,
        part == null
            ? (id, ends, position, weight) -> count(ends, weight)
            : (id, ends, position, weight) -> {
              part.count(source(ends) + 1L);
              part.count(target(ends));
              part.fixed(id, Long.BYTES);
              part.count(position & POSITION_IN_PARTITION);
              if (options.weighted()) {
                part.real(weight);
              }
            },
        dead::addLong);
    countDegrees();
    return bucketsSettled < LastRecords.BUCKETS;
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
    part.count(VERSION);
    part.count(names.size());
    names.forEach((vertex, fingerprint, place) -> part.bytes(names.nameAt(place)));
  }

  public void writeCounts(NumberOutput part) {
    part.count(0);
    for (long degree : degrees) {
      part.count(degree);
    }
    part.count(edges);
    totalWeight.write(part);
    CensusIndex.writeDead(dead, part);
    for (short exponent : exponents) {
      part.count(exponent);
    }
  }

  /** Adds a partition's part. */
  public void merge(int partition, NumberInput part) {
    boolean old = part.versionUpTo(VERSION) == 1;
    hasOldPart |= old;
    int[] numbers = new int[part.smallCount()];
    VertexQueue queue = new VertexQueue();
    for (int from = 0; from < numbers.length; from += VertexQueue.CAPACITY) {
      int count = Math.min(VertexQueue.CAPACITY, numbers.length - from);
      for (int at = 0; at < count; at++) {
        byte[] name = part.bytes();
        queue.number(Fingerprints.ofName(name, 0, name.length), name, 0, name.length);
      }
      System.arraycopy(queue.drain(this), 0, numbers, from, count);
    }
    for (int source = part.smallCount(); source > 0; source = part.smallCount()) {
      int target = part.smallCount();
      upsert(
          part.fixed(Long.BYTES),
          numbers[source - 1],
          numbers[target],
          position(partition, part.count()),
          options.weighted() ? part.real() : 1);
    }
    makeRoom();
    for (int vertex : numbers) {
      degrees[2 * vertex] += part.count();
      degrees[2 * vertex + 1] += part.count();
    }
    edges += part.count();
    totalWeight.merge(part);
    dead.or(CensusIndex.readDead(part));
    for (int at = 0; options.weighted() && !old && at < numbers.length; at++) {
      raiseExponent(2 * numbers[at], part.smallCount());
      raiseExponent(2 * numbers[at] + 1, part.smallCount());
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

  /** Edges wait for a short loop, in which the misses of the cache overlap. */
  private void countDegrees() {
    makeRoom();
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

  private void makeRoom() {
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

  private InvalidInputException tooManyMet() {
    return new InvalidInputException(
        "the records name more than "
            + mostMet
            + " vertices, at least twice --max-vertices. Those whose edges were deleted or replaced count here, since the first pass must remember them too; compact the topic if they are many, raise --max-vertices and the heap, or use --algorithm probe, whose memory is fixed");
  }
}
