package io.dicut.sketch.internal.probe;

import io.dicut.sketch.internal.core.CoreMembers;
import io.dicut.sketch.internal.pass.BloomFilter;
import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.VertexTable;
import io.dicut.sketch.internal.run.Plan;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The second pass. Each listed vertex has a cell of its edges, numbered as the vertex is. With a
 * core, each has a second cell of its edges into the core, and the last cell holds the core.
 *
 * <p>Its bytes, big-endian: the tag; the salt; the expected edges; the counts of vertices and of
 * named ones; each vertex as (fingerprint, quota, halvings of the ceiling); and with {@link
 * #DENSE_TAG} the two quotas of the core and its members.
 */
final class ProbePlan implements Plan {
  static final byte SPARSE_TAG = 1;
  static final byte DENSE_TAG = 2;

  private static final int VERTICES_PER_FILTER_WORD = 3;
  private static final int MOST_FILTER_WORDS = 1 << 20;

  private final long salt;
  private final int expectedEdges;
  private final Vertices vertices;
  private final @Nullable CoreCells core;
  private final VertexTable index;
  private final VertexTable named;
  // Most records touch no listed vertex, and this finds that out without a cache miss.
  private final BloomFilter listed;
  private final boolean weighted;

  /** The listed vertices. The pass keeps the names of the first {@code named}. */
  static final class Vertices {
    final long[] fingerprints;
    final int named;
    final int[] quotas;
    final byte[] halvings;

    Vertices(long[] fingerprints, int named) {
      this.fingerprints = fingerprints;
      this.named = named;
      quotas = new int[fingerprints.length];
      halvings = new byte[fingerprints.length];
    }
  }

  /** The core, with the quota of its own cell and of each vertex's edges into it. */
  record CoreCells(int quota, int width, CoreMembers members) {}

  ProbePlan(
      long salt, int expectedEdges, Vertices vertices, @Nullable CoreCells core, boolean weighted) {
    this.salt = salt;
    this.weighted = weighted;
    this.expectedEdges = expectedEdges;
    this.vertices = vertices;
    this.core = core;
    index = new VertexTable(vertices.fingerprints);
    named = new VertexTable(Arrays.copyOf(vertices.fingerprints, vertices.named));
    listed = new BloomFilter(Math.min(MOST_FILTER_WORDS, index.size() / VERTICES_PER_FILTER_WORD));
    Arrays.stream(vertices.fingerprints).forEach(listed::add);
  }

  static ProbePlan decode(ByteBuffer in, boolean weighted) {
    byte tag = in.get();
    long salt = in.getLong();
    int expectedEdges = in.getInt();
    Vertices vertices = new Vertices(new long[in.getInt()], in.getInt());
    Arrays.setAll(vertices.fingerprints, vertex -> in.getLong());
    Arrays.setAll(vertices.quotas, vertex -> in.getInt());
    in.get(vertices.halvings);
    CoreCells core =
        tag == DENSE_TAG ? new CoreCells(in.getInt(), in.getInt(), CoreMembers.decode(in)) : null;
    return new ProbePlan(salt, expectedEdges, vertices, core, weighted);
  }

  @Override
  public byte[] encode() {
    int size = 1 + Long.BYTES + 3 * Integer.BYTES + (Long.BYTES + Integer.BYTES + 1) * vertices();
    ByteBuffer out =
        ByteBuffer.allocate(
            core == null ? size : size + 2 * Integer.BYTES + core.members().encodedSize());
    out.put(core == null ? SPARSE_TAG : DENSE_TAG).putLong(salt).putInt(expectedEdges);
    out.putInt(vertices()).putInt(vertices.named);
    Arrays.stream(vertices.fingerprints).forEach(out::putLong);
    Arrays.stream(vertices.quotas).forEach(out::putInt);
    out.put(vertices.halvings);
    if (core != null) {
      core.members().encode(out.putInt(core.quota()).putInt(core.width()));
    }
    return out.array();
  }

  int vertices() {
    return vertices.fingerprints.length;
  }

  long fingerprint(int vertex) {
    return vertices.fingerprints[vertex];
  }

  int cellIntoCore(int vertex) {
    return vertices() + vertex;
  }

  int coreCell() {
    return 2 * vertices();
  }

  @Override
  public int cells() {
    return core == null ? vertices() : coreCell() + 1;
  }

  @Override
  public int quota(int cell) {
    if (core == null || cell < vertices()) {
      return vertices.quotas[cell];
    }
    return cell == coreCell() ? core.quota() : core.width();
  }

  @Override
  public long ceiling(int cell) {
    return cell < vertices() ? Ranks.ALL >>> vertices.halvings[cell] : Ranks.ALL;
  }

  @Override
  public long expectedEdges() {
    return expectedEdges;
  }

  @Override
  public void place(long id, long source, long target, CellRanks places) {
    placeAt(source, target, id, places);
    placeAt(target, source, id, places);
    if (core != null) {
      core.members().place(coreCell(), id, source, target, places);
    }
  }

  private void placeAt(long end, long otherEnd, long id, CellRanks places) {
    int vertex = listed.mayContain(end) ? index.find(end) : -1;
    if (vertex >= 0) {
      places.add(vertex, Ranks.of(salt, end, id));
      if (core != null && core.members().contains(otherEnd)) {
        places.add(cellIntoCore(vertex), Ranks.of(~salt, end, id));
      }
    }
  }

  @Override
  public boolean keepsName(long vertex) {
    return named.find(vertex) >= 0;
  }

  @Override
  public boolean weighted() {
    return weighted;
  }
}
