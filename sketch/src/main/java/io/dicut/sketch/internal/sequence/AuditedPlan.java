package io.dicut.sketch.internal.sequence;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.Options;
import io.dicut.sketch.internal.pass.CellRanks;
import io.dicut.sketch.internal.pass.Ranks;
import io.dicut.sketch.internal.pass.Selector;
import io.dicut.sketch.internal.run.Plan;
import java.nio.ByteBuffer;

/**
 * A plan with one extra cell for the {@link ChangeAudit}. That cell collects the lowest-ranked
 * edges of the first pass's uniform sample again.
 */
final class AuditedPlan implements Selector {
  private static final byte VERSION = 1;

  private final Plan plan;
  private final int auditCell;
  private final long salt;
  private final int auditEdges;
  private final long auditLimit;

  AuditedPlan(Plan plan, long seed, int auditEdges, long auditLimit) {
    this.plan = plan;
    this.auditCell = plan.cells();
    this.salt = Ranks.uniformSalt(seed);
    this.auditEdges = auditEdges;
    this.auditLimit = auditLimit;
  }

  static AuditedPlan decode(Options options, ByteBuffer in) {
    byte version = in.get();
    if (version != VERSION) {
      throw new DicutException("the run's plan has format " + version + "; upgrade dicut");
    }
    int auditEdges = in.getInt();
    long auditLimit = in.getLong();
    return new AuditedPlan(
        SketchSequence.method(options).decode(in.slice()), options.seed(), auditEdges, auditLimit);
  }

  byte[] encode() {
    byte[] body = plan.encode();
    return ByteBuffer.allocate(1 + Integer.BYTES + Long.BYTES + body.length)
        .put(VERSION)
        .putInt(auditEdges)
        .putLong(auditLimit)
        .put(body)
        .array();
  }

  int auditCell() {
    return auditCell;
  }

  @Override
  public int cells() {
    return auditCell + 1;
  }

  @Override
  public int quota(int cell) {
    // The quota is a little larger than the first sample, so that new edges are seen too.
    return cell == auditCell ? auditEdges + auditEdges / 8 + 16 : plan.quota(cell);
  }

  @Override
  public long ceiling(int cell) {
    return cell == auditCell ? auditLimit : plan.ceiling(cell);
  }

  @Override
  public long expectedEdges() {
    return plan.expectedEdges();
  }

  @Override
  public void place(long id, long source, long target, CellRanks places) {
    plan.place(id, source, target, places);
    long rank = Ranks.of(salt, id);
    if (rank < auditLimit || plan.weighted()) {
      places.add(auditCell, rank);
    }
  }

  @Override
  public boolean keepsName(long vertex) {
    return plan.keepsName(vertex);
  }

  @Override
  public boolean weighted() {
    return plan.weighted();
  }
}
