package io.dicut.topology.internal.reading;

import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.ends.Ends;
import io.dicut.rows.internal.ends.Identity;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Field;
import io.dicut.serdes.internal.edges.Decoding;
import io.dicut.serdes.internal.edges.EdgeDecoder;
import io.dicut.serdes.internal.registry.SchemaRegistry;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;
import io.dicut.sketch.internal.pass.Ranks;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.jspecify.annotations.Nullable;

/**
 * Decodes one record at a time, and gives its change the fingerprints that the algorithms work
 * with. One instance serves one thread.
 */
public final class RecordReader implements AutoCloseable {
  private final EdgeDecoder decoder;
  private final int place;
  private final boolean byKeys;
  private final NamedEdge edge = new NamedEdge();
  private Change change;
  private long id;
  private boolean removesOther;
  private long otherId;

  // The record that is being read.
  private int partition;
  private long offset;
  private long timestamp;
  private byte @Nullable [] key;
  private byte @Nullable [] value;
  private Headers headers = new RecordHeaders();
  private boolean isUnread;

  /**
   * Makes the reader of one topic.
   *
   * @param place the topic's index among those of its graph
   */
  public RecordReader(
      String topic, int place, Decoding decoding, @Nullable SchemaRegistry registry) {
    this.place = place;
    byKeys = decoding.rules().identity(true) == Identity.KEY;
    decoder = new EdgeDecoder(topic, decoding, registry);
    change = decoder.last();
  }

  /** Starts on a record, whose rows follow by {@link #next}. It has at least one. */
  public void open(
      int partition,
      long offset,
      long timestamp,
      byte @Nullable [] key,
      byte @Nullable [] value,
      Headers headers) {
    this.partition = partition;
    this.offset = offset;
    this.timestamp = timestamp;
    this.key = key;
    this.value = value;
    this.headers = headers;
    isUnread = true;
  }

  /** Tells whether the record has another row. A bad row does not end it. */
  public boolean hasNext() {
    return isUnread || decoder.hasNext();
  }

  /**
   * Decodes the record's next row.
   *
   * @throws BadRecordException if it is at fault; {@link #id()} is then that of what it replaces
   */
  public Change next() {
    boolean isFirst = isUnread;
    isUnread = false;
    removesOther = false;
    try {
      change = isFirst ? decoder.decode(key, value, headers, timestamp) : decoder.next();
    } catch (BadRecordException e) {
      id = identify();
      throw e;
    }
    if (change.kind() == Change.Kind.EDGE || change.identity() == Identity.PAIR) {
      Field source = change.source();
      Field target = change.target();
      edge.setWeight(change.weight());
      edge.setSource(source.bytes(), source.offset(), source.length());
      edge.setTarget(target.bytes(), target.offset(), target.length());
    }
    id = identify();
    Ends previous = change.previous();
    byte[] previousId = change.previousId();
    if (previous != null && change.removesPreviousPair()) {
      removesOther = true;
      otherId = Fingerprints.ofPair(name(previous.source()), name(previous.target()));
    } else if (previousId != null) {
      removesOther = true;
      otherId = Fingerprints.ofKey(previousId);
    }
    return change;
  }

  public Change change() {
    return change;
  }

  public long id() {
    return id;
  }

  /** Returns the edge of a record that {@link #puts}. */
  public NamedEdge edge() {
    return edge;
  }

  public boolean puts() {
    return change.action() == Change.Action.PUT;
  }

  public boolean removes() {
    return change.action() == Change.Action.REMOVE;
  }

  /**
   * Tells whether the record also removes {@link #otherId()}, as an update that moves its row does.
   */
  public boolean removesOther() {
    return removesOther;
  }

  public long otherId() {
    return otherId;
  }

  /** Tells whether no other record can have the id of this one. */
  public boolean isUnique() {
    return change.identity() == Identity.RECORD;
  }

  /** Tells whether the record's key is just one end of its edge. It is slow. */
  public boolean keyNamesVertex(byte[] key, Headers headers) {
    return decoder.keyNamesVertex(key, headers);
  }

  @Override
  public void close() {
    decoder.close();
  }

  /** A key or an offset means something only in its topic. An id or a pair holds in all. */
  private long identify() {
    long own = idInTopic();
    return place > 0 && (isUnique() || byKeys) ? Fingerprints.ofPair(Ranks.mix(-place), own) : own;
  }

  private long idInTopic() {
    return switch (change.identity()) {
      case KEY, FIELD -> Fingerprints.ofKey(change.idBytes(key));
      case PAIR -> edge.pairId();
      case RECORD ->
          change.ordinal() == 0
              ? Fingerprints.ofRecord(partition, offset)
              : Fingerprints.ofPair(Fingerprints.ofRecord(partition, offset), change.ordinal());
    };
  }

  private static long name(Field field) {
    return Fingerprints.ofName(field.bytes(), field.offset(), field.length());
  }
}
