package io.dicut.sketch.internal.paper;

import io.dicut.sketch.internal.pass.VertexTable;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntToLongFunction;

/**
 * V′, by parent: the vertices with count[v] > 0, numbered from 0, each with the degree that its
 * copies are drawn by. The sampled copies (v, 0) to (v, count[v] - 1) are numbered consecutively.
 */
final class Parents {
  static final int NONE = -1;

  private final long[] vertices;
  private final int[] firstCopies;
  private final long[] degrees;
  private final VertexTable numbers;

  private Parents(long[] vertices, int[] firstCopies, long[] degrees, VertexTable numbers) {
    this.vertices = vertices;
    this.firstCopies = firstCopies;
    this.degrees = degrees;
    this.numbers = numbers;
  }

  /** Returns parents whose degrees are not known yet, and so are 0. */
  static Parents of(long[] vertices, int[] counts) {
    int[] firstCopies = new int[vertices.length + 1];
    VertexTable numbers = new VertexTable(vertices);
    for (int parent = 0; parent < vertices.length; parent++) {
      firstCopies[parent + 1] = firstCopies[parent] + counts[parent];
    }
    return new Parents(vertices, firstCopies, new long[vertices.length], numbers);
  }

  static Parents decode(ByteBuffer in) {
    long[] vertices = new long[in.getInt()];
    int[] counts = new int[vertices.length];
    Arrays.setAll(vertices, parent -> in.getLong());
    Arrays.setAll(counts, parent -> in.getInt());
    return of(vertices, counts).withDegrees(parent -> in.getLong());
  }

  int encodedSize() {
    return Integer.BYTES + size() * (2 * Long.BYTES + Integer.BYTES);
  }

  void encode(ByteBuffer out) {
    out.putInt(size());
    Arrays.stream(vertices).forEach(out::putLong);
    for (int parent = 0; parent < size(); parent++) {
      out.putInt(count(parent));
    }
    Arrays.stream(degrees).forEach(out::putLong);
  }

  Parents withDegrees(IntToLongFunction degreeOfParent) {
    long[] replaced = new long[size()];
    Arrays.setAll(replaced, degreeOfParent);
    return new Parents(vertices, firstCopies, replaced, numbers);
  }

  int size() {
    return vertices.length;
  }

  /** Returns |V′|. */
  int copies() {
    return firstCopies[size()];
  }

  /** Returns the number of a vertex, or {@link #NONE} if no copy of it was sampled. */
  int find(long vertex) {
    return numbers.find(vertex);
  }

  long vertex(int parent) {
    return vertices[parent];
  }

  int count(int parent) {
    return firstCopies[parent + 1] - firstCopies[parent];
  }

  int firstCopy(int parent) {
    return firstCopies[parent];
  }

  long degree(int parent) {
    return degrees[parent];
  }

  /**
   * Draws the copy of {@code parent} for one round of an edge: one in V′, or else {@link #NONE}.
   */
  int draw(int parent, long end, int round) {
    if (parent == NONE || degrees[parent] == 0) {
      return NONE;
    }
    long copy = PaperRandomness.copy(end, round, degrees[parent]);
    return copy < count(parent) ? firstCopies[parent] + (int) copy : NONE;
  }
}
