package io.dicut.sketch.internal.sweep;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.internal.pass.VertexTable;
import io.dicut.sketch.internal.spill.NumberInput;
import io.dicut.sketch.internal.spill.NumberOutput;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.roaringbitmap.longlong.Roaring64NavigableMap;

/**
 * What every later pass needs of the census: the numbers of the vertices, and which records are
 * dead. Thread-safe.
 */
public final class CensusIndex {
  private static final int VERSION = 1;

  private final VertexTable table;
  private final Roaring64NavigableMap dead;
  private final boolean anyDead;

  private CensusIndex(VertexTable table, Roaring64NavigableMap dead) {
    this.table = table;
    this.dead = dead;
    anyDead = !dead.isEmpty();
  }

  public static void write(Census census, NumberOutput out) {
    out.varLong(VERSION);
    out.varLong(census.names.size());
    census.names.forEach((vertex, fingerprint, place) -> out.fixed(fingerprint, Long.BYTES));
    writeDead(census.dead, out);
  }

  public static CensusIndex read(NumberInput in) {
    in.requireVersion(VERSION);
    int vertices = in.varInt();
    VertexTable table = new VertexTable(vertices);
    for (int vertex = 0; vertex < vertices; vertex++) {
      table.add(in.fixed(Long.BYTES));
    }
    return new CensusIndex(table, readDead(in));
  }

  public boolean isDead(long position) {
    return anyDead && dead.contains(position);
  }

  /**
   * Replaces the first {@code count} fingerprints by their numbers. Doing so in a batch lets their
   * cache misses overlap.
   */
  public void number(long[] fingerprints, int count) {
    for (int at = 0; at < count; at++) {
      fingerprints[at] = number(fingerprints[at]);
    }
  }

  /** Returns a vertex's number. It has one, unless the input has gained an edge. */
  private int number(long fingerprint) {
    int vertex = table.find(fingerprint);
    if (vertex < 0) {
      throw Sweep.edgesAppeared();
    }
    return vertex;
  }

  static void writeDead(Roaring64NavigableMap dead, NumberOutput out) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      dead.runOptimize();
      dead.serializePortable(new DataOutputStream(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.bytes(bytes.toByteArray());
  }

  static Roaring64NavigableMap readDead(NumberInput in) {
    Roaring64NavigableMap dead = new Roaring64NavigableMap();
    try {
      dead.deserializePortable(new DataInputStream(new ByteArrayInputStream(in.bytes())));
    } catch (IOException e) {
      throw new DicutException("a sweep's stored data is damaged", e);
    }
    return dead;
  }
}
