package io.dicut.topology;

import io.dicut.sketch.EdgeSource;
import io.dicut.topology.test.DicutTestKit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** A seeded log of inserts, repeats, upserts, loops and deletes, with the graph that it leaves. */
public record Changelog(List<Entry> entries) {
  /** A record; a tombstone has no ends. */
  public record Entry(String key, String source, String target) {}

  public static Changelog random(long seed, int vertices, int records) {
    Random random = new Random(seed);
    List<Entry> entries = new ArrayList<>();
    for (int at = 0; at < records; at++) {
      Entry earlier = at == 0 ? null : entries.get(random.nextInt(at));
      int move = earlier == null ? 9 : random.nextInt(10);
      String source = "v" + (int) (vertices * Math.pow(random.nextDouble(), 2));
      String target = "v" + random.nextInt(vertices);
      entries.add(
          switch (move) {
            case 0 -> earlier;
            case 1 -> new Entry(earlier.key(), null, null);
            case 2 -> new Entry(earlier.key(), source, random.nextInt(4) == 0 ? source : target);
            default -> new Entry("k" + at, source, target);
          });
    }
    return new Changelog(entries);
  }

  public DicutTestKit writeTo(DicutTestKit kit) {
    for (Entry entry : entries) {
      if (entry.source() == null) {
        kit.delete(entry.key());
      } else {
        kit.upsert(entry.key(), entry.source(), entry.target());
      }
    }
    return kit;
  }

  /** Returns only the live edges, in another order, as a compacted topic might hold them. */
  public EdgeSource compacted() {
    Map<String, Entry> live = new HashMap<>();
    entries.forEach(entry -> live.put(entry.key(), entry));
    live.values()
        .removeIf(entry -> entry.source() == null || entry.source().equals(entry.target()));
    return sink ->
        live.values().forEach(edge -> sink.upsert(edge.key(), edge.source(), edge.target()));
  }
}
