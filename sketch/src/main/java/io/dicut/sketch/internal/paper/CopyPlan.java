package io.dicut.sketch.internal.paper;

import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.run.Plan;
import io.dicut.sketch.internal.whole.LeaderCandidates;
import java.nio.ByteBuffer;

/**
 * What the later passes of Algorithms 2 and 3 keep.
 *
 * <ul>
 *   <li>Cell 0 is E′: each edge of which one of the d copies touches V′. The copies are drawn again
 *       when they are needed. It stays empty while the parents' degrees are not known.
 *   <li>A cell for each leader holds one of its edges, for the sake of its name.
 *   <li>A cell for each parent holds its {@code edgesPerParent} edges of least hash, unless that is
 *       0. Together these are Ê, and the size of one is store-deg.
 * </ul>
 */
final class CopyPlan implements Plan {
  static final byte TAG = 16;
  static final int TOUCHING_CELL = 0;

  private final long seed;
  private final int budget;
  private final int copies;
  private final int edgesPerParent;
  private final Parents parents;
  private final LeaderCandidates leaders;
  private final PaperRandomness draws;
  private final long salt;

  CopyPlan(
      long seed,
      int budget,
      int copies,
      int edgesPerParent,
      Parents parents,
      LeaderCandidates leaders) {
    this.seed = seed;
    this.budget = budget;
    this.copies = copies;
    this.edgesPerParent = edgesPerParent;
    this.parents = parents;
    this.leaders = leaders;
    draws = new PaperRandomness(seed);
    salt = Ranks.salt(seed, "stored edges");
  }

  static CopyPlan decode(ByteBuffer in) {
    in.get();
    return new CopyPlan(
        in.getLong(),
        in.getInt(),
        in.getInt(),
        in.getInt(),
        Parents.decode(in),
        LeaderCandidates.decode(in));
  }

  @Override
  public byte[] encode() {
    int header = 1 + Long.BYTES + 3 * Integer.BYTES;
    ByteBuffer out = ByteBuffer.allocate(header + parents.encodedSize() + leaders.encodedSize());
    out.put(TAG).putLong(seed).putInt(budget).putInt(copies).putInt(edgesPerParent);
    parents.encode(out);
    leaders.encode(out);
    return out.array();
  }

  int cellOf(int parent) {
    return 1 + leaders.size() + parent;
  }

  @Override
  public int cells() {
    return cellOf(edgesPerParent == 0 ? 0 : parents.size());
  }

  @Override
  public int quota(int cell) {
    if (cell == TOUCHING_CELL) {
      return budget;
    }
    return cell < cellOf(0) ? 1 : edgesPerParent;
  }

  @Override
  public long expectedEdges() {
    return budget;
  }

  @Override
  public void place(long id, long source, long target, CellRanks places) {
    leaders.place(1, id, source, target, places);
    int sourceParent = placeEnd(id, source, places);
    int targetParent = placeEnd(id, target, places);
    if (touches(id, sourceParent) || touches(id, targetParent)) {
      places.add(TOUCHING_CELL, Ranks.of(salt, id));
    }
  }

  @Override
  public boolean keepsName(long vertex) {
    return leaders.contains(vertex);
  }

  private int placeEnd(long id, long vertex, CellRanks places) {
    int parent = parents.find(vertex);
    if (parent != Parents.NONE && edgesPerParent > 0) {
      places.add(cellOf(parent), Ranks.of(salt, vertex, id));
    }
    return parent;
  }

  private boolean touches(long id, int parent) {
    if (parent == Parents.NONE || parents.degree(parent) == 0) {
      return false;
    }
    long end = draws.end(id, parents.vertex(parent));
    for (int round = 0; round < copies; round++) {
      if (parents.draw(parent, end, round) != Parents.NONE) {
        return true;
      }
    }
    return false;
  }
}
