package io.dicut.engine.internal.alerts;

import io.dicut.sketch.internal.live.Flow;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * An alert at the moment when it fires, or resolves.
 *
 * @param firedAt the engine's clock when it fired
 * @param at the same, or the clock when it resolved
 * @param flow the rows that it is about, as they were when it fired
 * @param change how far the estimate had moved in a span for a shift, and the estimate for a
 *     threshold. For a fan or a volume it is 1 if the rows enter the hub, and -1 if they leave it.
 */
public record AlertEvent(
    String id,
    boolean isFiring,
    AlertKind kind,
    long firedAt,
    long at,
    double score,
    double level,
    Flow flow,
    double change) {

  /** Returns the hub of a fan or a volume, and else the heaviest vertex. */
  public Optional<Flow.Party> leader() {
    return switch (kind) {
      case FAN_IN, FAN_OUT, VOLUME ->
          (change > 0 ? flow.sinks() : flow.sources()).stream().findFirst();
      case BLOCK, SHIFT, THRESHOLD -> flow.heaviest();
    };
  }

  AlertEvent resolved(long now, double lastScore) {
    return new AlertEvent(id, false, kind, firedAt, now, lastScore, level, flow, change);
  }

  /** Returns it as it fired, but for the score, of which only the level is still known. */
  AlertEvent asFired() {
    return new AlertEvent(id, true, kind, firedAt, firedAt, level, level, flow, change);
  }

  void writeTo(DataOutputStream out) throws IOException {
    out.writeUTF(id);
    out.writeBoolean(isFiring);
    out.writeUTF(kind.label());
    out.writeLong(firedAt);
    out.writeLong(at);
    out.writeDouble(score);
    out.writeDouble(level);
    write(flow.sources(), out);
    write(flow.sinks(), out);
    out.writeLong(flow.sourceCount());
    out.writeLong(flow.sinkCount());
    out.writeLong(flow.edges());
    out.writeDouble(flow.weight());
    out.writeDouble(change);
  }

  static AlertEvent readFrom(DataInputStream in) throws IOException {
    return new AlertEvent(
        in.readUTF(),
        in.readBoolean(),
        AlertKind.ofLabel(in.readUTF()).orElseThrow(),
        in.readLong(),
        in.readLong(),
        in.readDouble(),
        in.readDouble(),
        new Flow(
            readParties(in),
            readParties(in),
            in.readLong(),
            in.readLong(),
            in.readLong(),
            in.readDouble()),
        in.readDouble());
  }

  private static void write(List<Flow.Party> parties, DataOutputStream out) throws IOException {
    out.writeByte(parties.size());
    for (Flow.Party party : parties) {
      out.writeUTF(party.name());
      out.writeDouble(party.weight());
      out.writeLong(party.edges());
      out.writeLong(party.olderPeers());
      out.writeDouble(party.olderWeight());
    }
  }

  private static List<Flow.Party> readParties(DataInputStream in) throws IOException {
    List<Flow.Party> parties = new ArrayList<>();
    for (int left = in.readByte(); left > 0; left--) {
      parties.add(
          new Flow.Party(
              in.readUTF(), in.readDouble(), in.readLong(), in.readLong(), in.readDouble()));
    }
    return parties;
  }
}
