package io.dicut.sketch.internal.whole;

import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.run.Plan;
import java.nio.ByteBuffer;

/** Keeps every edge in cell 0, up to the budget. */
record WholePlan(
    long salt,
    int budget,
    int auditedEdges,
    boolean keepsAllNames,
    LeaderCandidates candidates,
    boolean weighted)
    implements Plan {

  static WholePlan decode(ByteBuffer in, boolean weighted) {
    in.get();
    return new WholePlan(
        in.getLong(),
        in.getInt(),
        in.getInt(),
        in.get() != 0,
        LeaderCandidates.decode(in),
        weighted);
  }

  @Override
  public byte[] encode() {
    ByteBuffer out =
        ByteBuffer.allocate(2 + Long.BYTES + 2 * Integer.BYTES + candidates.encodedSize());
    out.put(WholeGraph.PLAN_TAG).putLong(salt).putInt(budget).putInt(auditedEdges);
    candidates.encode(out.put((byte) (keepsAllNames ? 1 : 0)));
    return out.array();
  }

  @Override
  public int cells() {
    return 1;
  }

  @Override
  public int quota(int cell) {
    return budget;
  }

  @Override
  public long expectedEdges() {
    return budget;
  }

  @Override
  public void place(long id, long source, long target, CellRanks places) {
    places.addEvenly(0, Ranks.of(salt, id));
  }

  @Override
  public boolean keepsName(long vertex) {
    return keepsAllNames || candidates.contains(vertex);
  }
}
