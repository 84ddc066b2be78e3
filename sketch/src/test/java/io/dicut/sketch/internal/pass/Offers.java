package io.dicut.sketch.internal.pass;

/**
 * Feeds a pass in the plainest way: an edge is kept if it is wanted, and else its id is removed.
 */
public final class Offers {
  private Offers() {}

  public static boolean offer(Pass pass, long id, long source, long target) {
    return offer(pass, id, source, target, 1);
  }

  public static boolean offer(Pass pass, long id, long source, long target, double weight) {
    boolean wanted = pass.wants(id, source, target, weight, new CellRanks());
    if (wanted) {
      pass.keep(id, source, target, weight);
    } else {
      pass.remove(id);
    }
    return wanted;
  }

  public static void offer(Pass pass, long id, NamedEdge edge) {
    if (offer(pass, id, edge.source(), edge.target(), edge.weight())) {
      pass.name(edge);
    }
  }
}
