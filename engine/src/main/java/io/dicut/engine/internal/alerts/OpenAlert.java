package io.dicut.engine.internal.alerts;

import io.dicut.sketch.internal.live.Bursts;
import io.dicut.sketch.internal.live.Flow;
import io.dicut.sketch.internal.pass.Fingerprints;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongCollection;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** An alert that has fired, and all that has since been found to be the same event. */
final class OpenAlert {
  // With this many vertices on a side, the rest no longer decide whether two bursts are one.
  private static final int MOST_REMEMBERED = 1000;

  final AlertEvent fired;
  final LongSet sources = new LongLinkedOpenHashSet();
  final LongSet sinks = new LongLinkedOpenHashSet();

  /** The vertices whose inflow, or outflow, belongs to this event. */
  final LongSet gatherers = new LongLinkedOpenHashSet();

  final LongSet spreaders = new LongLinkedOpenHashSet();

  OpenAlert(AlertEvent fired) {
    this.fired = fired;
  }

  static LongList fingerprints(List<Flow.Party> parties) {
    return LongArrayList.toList(
        parties.stream().mapToLong(party -> Fingerprints.ofName(party.name())));
  }

  AlertKind kind() {
    return fired.kind();
  }

  /** Tells whether a burst around a vertex is known to be this event. */
  boolean has(Bursts.Star star, long hub) {
    return mayCover(AlertKind.of(star)) && (star.enters() ? gatherers : spreaders).contains(hub);
  }

  /** Tells whether a burst around a vertex runs mostly between this event's vertices. */
  boolean covers(Bursts.Star star, long hub, Flow flow) {
    AlertKind kind = AlertKind.of(star);
    if (!mayCover(kind)
        || !((star.enters() ? sinks : sources).contains(hub)
            || (kind == kind() && kind != AlertKind.VOLUME))) {
      return false;
    }
    LongSet known = star.enters() ? sources : sinks;
    ToDoubleFunction<Flow.Party> part = kind == AlertKind.VOLUME ? Flow.Party::weight : party -> 1;
    List<Flow.Party> peers = star.enters() ? flow.sources() : flow.sinks();
    return 2
            * peers.stream()
                .filter(party -> known.contains(Fingerprints.ofName(party.name())))
                .mapToDouble(part)
                .sum()
        > peers.stream().mapToDouble(part).sum();
  }

  /** Tells whether a block is this event, which may have grown since it fired. */
  boolean covers(Bursts.Block block) {
    long shared =
        block.sources().longStream().filter(sources::contains).count()
            + block.sinks().longStream().filter(sinks::contains).count();
    long size = (long) block.sources().size() + block.sinks().size();
    return mayCover(AlertKind.BLOCK)
        && 2 * shared
            > (kind() == AlertKind.BLOCK ? Math.min(size, sources.size() + sinks.size()) : size);
  }

  /** Tells whether a vertex is a hub of this burst, or in this block. */
  boolean isLedBy(Flow.Party party) {
    long vertex = Fingerprints.ofName(party.name());
    return kind() == AlertKind.BLOCK
        ? sources.contains(vertex) || sinks.contains(vertex)
        : gatherers.contains(vertex) || spreaders.contains(vertex);
  }

  /** Adds vertices, and tells whether any is new. */
  boolean absorb(LongCollection moreSources, LongCollection moreSinks) {
    int before = sources.size() + sinks.size();
    moreSources
        .longStream()
        .takeWhile(unused -> sources.size() < MOST_REMEMBERED)
        .forEachOrdered(sources::add);
    moreSinks
        .longStream()
        .takeWhile(unused -> sinks.size() < MOST_REMEMBERED)
        .forEachOrdered(sinks::add);
    return sources.size() + sinks.size() > before;
  }

  void absorb(Bursts.Star star, long hub, Flow flow) {
    LongSet hubs = star.enters() ? gatherers : spreaders;
    if (hubs.size() < MOST_REMEMBERED) {
      hubs.add(hub);
    }
    // A volume's small counterparties have nothing to do with a block or a fan.
    if (AlertKind.of(star) != AlertKind.VOLUME || kind() == AlertKind.VOLUME) {
      absorb(fingerprints(flow.sources()), fingerprints(flow.sinks()));
    }
  }

  /** Returns a burst's present score. */
  double score(Bursts bursts) {
    if (kind() == AlertKind.BLOCK) {
      return bursts.score(
          new Bursts.Block(new LongArrayList(sources), new LongArrayList(sinks), 0));
    }
    return Stream.of(Bursts.Star.values())
        .filter(star -> AlertKind.of(star) == kind())
        .flatMapToDouble(
            star ->
                (star.enters() ? gatherers : spreaders)
                    .longStream()
                    .mapToDouble(hub -> bursts.score(star, hub)))
        .max()
        .orElse(0);
  }

  void writeTo(DataOutputStream out) throws IOException {
    fired.writeTo(out);
    for (LongSet set : List.of(sources, sinks, gatherers, spreaders)) {
      out.writeInt(set.size());
      for (long fingerprint : set.toLongArray()) {
        out.writeLong(fingerprint);
      }
    }
  }

  static OpenAlert readFrom(DataInputStream in) throws IOException {
    OpenAlert alert = new OpenAlert(AlertEvent.readFrom(in));
    for (LongSet set : List.of(alert.sources, alert.sinks, alert.gatherers, alert.spreaders)) {
      for (int left = in.readInt(); left > 0; left--) {
        set.add(in.readLong());
      }
    }
    return alert;
  }

  /** One large payment must not hide a fan at its payee, and the figure hides no burst. */
  private boolean mayCover(AlertKind other) {
    return kind() != AlertKind.THRESHOLD
        && kind() != AlertKind.SHIFT
        && (kind() != AlertKind.VOLUME || other == AlertKind.VOLUME);
  }
}
