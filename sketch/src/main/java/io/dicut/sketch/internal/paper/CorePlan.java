package io.dicut.sketch.internal.paper;

import io.dicut.sketch.internal.core.CoreMembers;
import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.run.Plan;
import io.dicut.sketch.internal.whole.LeaderCandidates;
import java.nio.ByteBuffer;

/**
 * The dense branch's second pass: the core in cell 0, then one edge of each leader for its name.
 */
record CorePlan(int budget, CoreMembers members, LeaderCandidates leaders) implements Plan {
  static final byte TAG = 17;
  static final int CORE_CELL = 0;

  static CorePlan decode(ByteBuffer in) {
    in.get();
    return new CorePlan(in.getInt(), CoreMembers.decode(in), LeaderCandidates.decode(in));
  }

  @Override
  public byte[] encode() {
    ByteBuffer out =
        ByteBuffer.allocate(1 + Integer.BYTES + members.encodedSize() + leaders.encodedSize());
    members.encode(out.put(TAG).putInt(budget));
    leaders.encode(out);
    return out.array();
  }

  @Override
  public int cells() {
    return 1 + leaders.size();
  }

  @Override
  public int quota(int cell) {
    return cell == CORE_CELL ? budget - leaders.size() : 1;
  }

  @Override
  public long expectedEdges() {
    return budget;
  }

  @Override
  public void place(long id, long source, long target, CellRanks places) {
    members.place(CORE_CELL, id, source, target, places);
    leaders.place(1, id, source, target, places);
  }

  @Override
  public boolean keepsName(long vertex) {
    return leaders.contains(vertex);
  }
}
