package io.dicut.topology.internal.phase;

import io.dicut.avro.PartitionSketch;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.serdes.internal.events.Change;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Identity;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.Window;
import org.apache.kafka.common.header.Headers;
import org.jspecify.annotations.Nullable;

/** Reads one record at a time as a change to the live edges, under the run's edge identity. */
final class RecordReader implements AutoCloseable {
  private static final int KEYS_TO_CHECK = 100;

  private final EdgeDecoder decoder;
  private final Identity chosenIdentity;
  private final boolean keylessArePairs;
  private final int partition;
  private final Window window;
  private boolean unique;
  private boolean outside;
  private final NamedEdge edge = new NamedEdge();
  private Change.Kind kind = Change.Kind.NOTHING;
  private Identity identity = Identity.RECORD;
  private long id;
  private boolean blindUpdate;
  private @Nullable DeleteRule suspectedDelete;
  private boolean blind;
  private boolean replacesPair;
  private long replacedPair;

  RecordReader(EdgeDecoder decoder, Settings settings, Window window, int partition) {
    this.window = window;
    this.decoder = decoder;
    chosenIdentity = settings.get(Catalog.IDENTITY);
    // Without a key, only its ends can say which edge a delete is meant for.
    keylessArePairs = chosenIdentity == Identity.KEY && settings.isGiven(Catalog.DELETE_WHEN);
    this.partition = partition;
  }

  /** Decodes a record. If that throws, {@link #id()} is still the identity of what it replaces. */
  void read(
      long offset,
      long timestamp,
      byte @Nullable [] key,
      byte @Nullable [] value,
      Headers headers) {
    identity = key == null && keylessArePairs ? Identity.PAIR : chosenIdentity;
    boolean keyed = key != null && identity != Identity.RECORD;
    id = key != null && keyed ? Fingerprints.ofKey(key) : Fingerprints.ofRecord(partition, offset);
    unique = !keyed && identity != Identity.PAIR;
    replacesPair = false;
    if (timestamp < 0 && !window.equals(Window.ALL)) {
      throw new BadRecordException("the record has no timestamp, so no window can judge it");
    }
    outside = window.excludes(timestamp);
    if (outside) {
      // A key whose last record is older than the window has no edge in it.
      kind =
          timestamp < window.since() && keyed && identity == Identity.KEY
              ? Change.Kind.DELETE
              : Change.Kind.NOTHING;
      return;
    }

    Change change = decoder.decode(key, value, headers);
    kind = change.kind();
    suspectedDelete = change.suspectedDelete();
    blindUpdate = change.isUpdate() && key == null && identity == Identity.KEY;
    boolean hasEnds = kind == Change.Kind.EDGE || kind == Change.Kind.DELETE_EDGE;
    if (hasEnds) {
      edge.setWeight(change.weight());
      edge.setSource(change.sourceBytes(), change.sourceOffset(), change.sourceLength());
      edge.setTarget(change.targetBytes(), change.targetOffset(), change.targetLength());
    }
    if (identity != Identity.PAIR) {
      blind = !keyed;
      return;
    }
    blind = !hasEnds && (key == null || !Fingerprints.namesPair(key));
    if (hasEnds) {
      id = edge.pairId();
    }
    if (kind == Change.Kind.EDGE && change.hasPrevious()) {
      replacesPair = true;
      replacedPair =
          Fingerprints.ofPair(name(change.previousSource()), name(change.previousTarget()));
    }
  }

  long id() {
    return id;
  }

  NamedEdge edge() {
    return edge;
  }

  boolean isEdge() {
    return kind == Change.Kind.EDGE;
  }

  /** Tells whether the record also deletes an edge other than {@link #id()}. */
  boolean replacesPair() {
    return replacesPair;
  }

  long replacedPair() {
    return replacedPair;
  }

  boolean isDelete() {
    return !isEdge() && kind != Change.Kind.NOTHING;
  }

  /** Tells whether no other record can have the identity of this one. */
  boolean isUnique() {
    return unique;
  }

  /**
   * Tells whether some records are identified by their ends, which no partitioner keeps together.
   */
  boolean hasPairs() {
    return keylessArePairs || chosenIdentity == Identity.PAIR;
  }

  void countIn(PartitionSketch tally, IdSample ids, byte @Nullable [] key, Headers headers) {
    if (outside) {
      return;
    }
    tally.setRecords(tally.getRecords() + 1);
    if (kind != Change.Kind.NOTHING && !blind) {
      ids.add(id, !isEdge());
    }
    if (replacesPair) {
      ids.add(replacedPair, true);
    }
    if (isEdge()) {
      if (blindUpdate) {
        tally.setBlindUpdates(tally.getBlindUpdates() + 1);
      }
      if (suspectedDelete != null) {
        suspect(tally, suspectedDelete.flag());
      }
      if (edge.isLoop()) {
        tally.setLoops(tally.getLoops() + 1);
      }
      if (tally.getKeysChecked() < KEYS_TO_CHECK && key != null && identity == Identity.KEY) {
        tally.setKeysChecked(tally.getKeysChecked() + 1);
        tally.setVertexKeys(tally.getVertexKeys() + (decoder.keyNamesVertex(key, headers) ? 1 : 0));
      }
    } else if (kind != Change.Kind.NOTHING) {
      tally.setTombstones(tally.getTombstones() + 1);
      tally.setBlindDeletes(tally.getBlindDeletes() + (blind ? 1 : 0));
    }
  }

  /** Keeps the least flag, since the screen and the topology count records in no fixed order. */
  private static void suspect(PartitionSketch tally, String flag) {
    tally.setSuspectedDeletes(tally.getSuspectedDeletes() + 1);
    if (tally.getSuspectedFlag() == null || flag.compareTo(tally.getSuspectedFlag()) < 0) {
      tally.setSuspectedFlag(flag);
    }
  }

  @Override
  public void close() {
    decoder.close();
  }

  private static long name(byte[] utf8) {
    return Fingerprints.ofName(utf8, 0, utf8.length);
  }
}
