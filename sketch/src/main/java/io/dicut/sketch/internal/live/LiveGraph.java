package io.dicut.sketch.internal.live;

import static io.dicut.sketch.internal.live.LiveVertices.SOURCE;

import io.dicut.sketch.InvalidInputException;
import io.dicut.sketch.Leader;
import io.dicut.sketch.internal.live.SideSink.Side;
import io.dicut.sketch.internal.pass.Fingerprints;
import io.dicut.sketch.internal.pass.NamedEdge;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A weighted graph that changes, with a cut and a certain upper bound on the best cut. Both are
 * valid after every change, and repairs only bring them closer together.
 *
 * <p>Work is counted in steps, each about one arc read, and never in time. So the same calls always
 * give the same figures. Each change adds {@link #STEPS_PER_CHANGE} to an allowance that {@link
 * #repair} spends. Not thread-safe, even for reading. docs/live.md explains the method.
 */
public final class LiveGraph implements AutoCloseable {
  public static final double DEFAULT_GAP = 0.005;

  /** The steps of repair that each change adds to the allowance. */
  public static final int STEPS_PER_CHANGE = 400;

  private static final long MOST_STEPS = Long.MAX_VALUE / 4;
  private static final int BYTES_WHEN_EMPTY = 5_200;

  private final HeapBudget.Account account;
  private final LiveRowTable rows;
  private final LiveVertices vertices;
  private final Highlights highlights;
  private final VertexSums sums;
  private final LiveArcs arcs;
  private final Habits habits;
  private final SideJournal journal;
  private final CutSearch search;
  private final Repairs repairs;
  private final SolverRounds solver;
  private final PendingChanges pending;
  private final RowEditor editor;
  private long allowance;

  /**
   * Makes an empty graph.
   *
   * @param gap the widest gap wanted between the bounds. Close to it, the solver is called for.
   * @param maxEdges the most edges of this graph
   * @param budget the heap that it shares with other graphs
   */
  public LiveGraph(double gap, long maxEdges, HeapBudget budget) {
    if (!(gap >= 0 && gap <= 1)) {
      throw new InvalidInputException("the gap must be from 0 to 1, not " + gap);
    }
    if (maxEdges < 1) {
      throw new InvalidInputException("the limit on edges must be at least 1, not " + maxEdges);
    }

    account = budget.open();
    account.add(BYTES_WHEN_EMPTY);
    rows = new LiveRowTable(account);
    vertices = new LiveVertices(account);
    highlights = new Highlights(vertices);
    sums = new VertexSums(vertices, highlights);
    RepeatedPairs pairs = new RepeatedPairs(account);
    arcs = new LiveArcs(vertices, sums, highlights, pairs);
    habits = new Habits(vertices, arcs, new AgedArcs(vertices, pairs, account));
    journal = new SideJournal(vertices);
    search = new CutSearch(vertices, sums, highlights, journal);
    repairs = new Repairs(vertices, sums, search, gap);
    pending = new PendingChanges(vertices, arcs, habits, repairs, journal);
    solver = new SolverRounds(vertices, arcs, search, account, gap);
    editor = new RowEditor(this, rows, vertices, pending, solver, account, maxEdges);
  }

  /**
   * Adds the edge of an id, or replaces it. A loop or a weight of 0 only removes the old edge.
   * Returns whether the graph changed.
   *
   * @throws GraphFullException if the edge does not fit, before anything has changed
   */
  public boolean put(long id, NamedEdge edge) {
    return put(id, edge, false);
  }

  /** The same for a row that may be recent, which it then stays until {@link #age}. */
  public boolean put(long id, NamedEdge edge, boolean isRecent) {
    return editor.put(id, edge, isRecent ? Age.RECENT : Age.OLDER);
  }

  /** Prefetches the rows and vertices that will change next, so that their cache misses overlap. */
  public void prefetch(LongArrayList ids, LongArrayList fingerprints) {
    vertices.keep(rows.table.peek(ids));
    vertices.prefetch(fingerprints);
  }

  /** Removes the edge of an id, and returns whether there was one. */
  public boolean remove(long id) {
    return editor.remove(id);
  }

  /** Makes a recent row an older one. That changes no figure of the cut. */
  public void age(long id) {
    editor.age(id);
  }

  public Bursts bursts() {
    applyChanges();
    return new Bursts(vertices, habits);
  }

  /**
   * Returns how many equal rows would give as steady a figure: the total squared over the squares.
   */
  public double effectiveEdges() {
    return edges() == 0 ? 0 : totalWeight() / habits.sumOfSquares() * totalWeight();
  }

  /** Adds steps to the allowance, for a caller that has time to spare. */
  public void grant(long spareSteps) {
    allowance = Math.min(MOST_STEPS, allowance + Math.max(0, Math.min(MOST_STEPS, spareSteps)));
  }

  /**
   * Spends up to {@code mostSteps} of the allowance on repairs, and returns the steps taken. The
   * last vertex visited may exceed that by its arcs. Unneeded steps are saved for the solver.
   */
  public long repair(long mostSteps) {
    applyChanges();
    long steps = repairs.run(Math.min(mostSteps, allowance));
    allowance -= steps;
    if (allowance > 0 && !repairs.isPending()) {
      solver.save(allowance);
      allowance = 0;
    }
    return steps;
  }

  /** Does all the work that there is, the solver's included, on this thread. */
  public void settle() {
    while (!isIdle()) {
      grant(MOST_STEPS);
      repair(MOST_STEPS);
      if (isSolverDue()) {
        adopt(copyForSolver().solve());
      }
    }
  }

  /** Tells whether any repair is pending. */
  public boolean needsRepair() {
    applyChanges();
    return repairs.isPending();
  }

  /** Tells whether there is nothing to do, neither a repair nor a run of the solver. */
  public boolean isIdle() {
    return !needsRepair() && !wantsSolver();
  }

  /** Tells whether the gap calls for the solver, and enough steps are saved to pay for it. */
  public boolean isSolverDue() {
    applyChanges();
    return solver.hasStepBudget(totalWeight()) && wantsSolver();
  }

  /** Tells whether the heap has room for the solver. If it has not, the solver is never due. */
  public boolean solverFits() {
    applyChanges();
    return solver.fits();
  }

  /** Copies the graph for the solver. No other copy is due until this is adopted. */
  public SolverCopy copyForSolver() {
    return solver.copy(totalWeight());
  }

  /**
   * Takes the solver's bound, and its sides wherever they gain, however the graph has changed since
   * the copy. An answer to any copy but this graph's latest is ignored.
   */
  public void adopt(SolverCopy.Answer answer) {
    recount();
    solver.adopt(answer);
  }

  public long edges() {
    return rows.table.size();
  }

  public long vertices() {
    applyChanges();
    return arcs.vertexCount();
  }

  public double totalWeight() {
    applyChanges();
    return sums.total.value();
  }

  /** Returns the share of the weight that the cut holds, which is the lower bound; 0 if empty. */
  public double estimate() {
    applyChanges();
    return edges() == 0 ? 0 : Math.min(1, sums.cut.value() / totalWeight());
  }

  /** Returns a share of the weight that no cut exceeds; 0 if the graph is empty. */
  public double upper() {
    recount();
    double bound = Math.min(sums.bound(), solver.bound());
    return edges() == 0 ? 0 : Math.max(estimate(), Math.min(1, bound / totalWeight()));
  }

  /** Returns the side of the vertex with this fingerprint. */
  public Side side(long fingerprint) {
    applyChanges();
    return journal.side(vertices.find(fingerprint));
  }

  /**
   * Describes a vertex with its {@code shown} heaviest payers and payees among {@code mostArcs}.
   */
  public Optional<VertexReport> lookUp(String name, int shown, int mostArcs) {
    recount();
    int vertex = Fingerprints.isWellFormed(name) ? vertices.find(Fingerprints.ofName(name)) : -1;
    return journal.side(vertex) == Side.GONE
        ? Optional.empty()
        : Optional.of(
            VertexReport.of(vertices, vertex, highlights.describe(vertex), shown, mostArcs));
  }

  /**
   * Returns the names, in UTF-8, of up to so many vertices that have edges. They must not be
   * changed.
   */
  public List<byte[]> names(int most) {
    applyChanges();
    return IntStream.range(0, vertices.end())
        .filter(vertex -> vertices.degree(vertex) > 0)
        .limit(most)
        .mapToObj(vertices::nameBytes)
        .toList();
  }

  public List<Leader> leadingSources() {
    recount();
    return highlights.leaders(true);
  }

  public List<Leader> leadingSinks() {
    recount();
    return highlights.leaders(false);
  }

  /** Makes the present estimate the one that drivers are measured from. */
  public void markBaseline() {
    recount();
    highlights.markBaseline(sums.cut.value(), sums.uncut.value());
    compactIfSparse();
  }

  /** Returns the means to store the baseline, and to restore it. */
  public BaselineScores baselineScores() {
    recount();
    return new BaselineScores(vertices, highlights);
  }

  /** Returns the ten changes that are largest in size; none without a baseline or without edges. */
  public List<VertexChange> drivers() {
    recount();
    return highlights.drivers(totalWeight());
  }

  /** Returns every vertex's change. They add up to the estimate's move since the baseline. */
  public List<VertexChange> allChanges() {
    recount();
    return highlights.allChanges(totalWeight());
  }

  /** Hands out up to {@code most} vertices whose side has changed, and returns how many. */
  public int drainSides(int most, SideSink sink) {
    applyChanges();
    int count = journal.drain(most, sink);
    compactIfSparse();
    return count;
  }

  /** Tells whether every change of side has been drained, so that those sides give the estimate. */
  public boolean isDrained() {
    applyChanges();
    return journal.isDrained();
  }

  /** Returns how many drained vertices had changed side since this was last called. */
  public long takeSwitches() {
    return journal.takeSwitches();
  }

  /**
   * Restores the side that a vertex had before a restart. Call it once all edges are loaded. The
   * vertex then stays put until an edge changes. If it has no edges, it is drained as gone.
   */
  public void restoreSide(byte[] name, boolean isSource) {
    applyChanges();
    long fingerprint = Fingerprints.ofName(name, 0, name.length);
    int vertex = vertices.find(fingerprint);
    if (vertex < 0) {
      editor.checkRoom(false, true);
      vertex = vertices.number(fingerprint, name, 0, name.length);
    }
    search.freezePublishedSides(true);
    journal.setDrained(vertex, isSource ? Side.SOURCE : Side.SINK);
    if (vertices.has(vertex, SOURCE) != isSource) {
      search.move(vertex);
    }
    journal.notice(vertex);
  }

  /** Lets restored vertices move again, as any change does. */
  public void unfreezeSides() {
    if (search.hasFrozenSides()) {
      search.freezePublishedSides(false);
      repairs.scanAll();
    }
  }

  /** Returns the bytes of its budget that this graph holds. */
  public long bytes() {
    applyChanges();
    return account.bytes();
  }

  /** Gives the graph's bytes back to the budget. The graph must not be used afterwards. */
  @Override
  public void close() {
    solver.abandon();
    account.close();
  }

  /** Called before each change of an edge is queued. */
  void expectChange() {
    unfreezeSides();
    allowance += STEPS_PER_CHANGE;
  }

  void applyChanges() {
    if (!pending.isEmpty()) {
      pending.apply();
      compactIfSparse();
    }
  }

  private boolean wantsSolver() {
    return solver.isWorthwhile(totalWeight()) && !repairs.isComfortable(upper() - estimate());
  }

  private void recount() {
    applyChanges();
    repairs.recountInexact();
  }

  private void compactIfSparse() {
    if (vertices.isSparse(edges())) {
      int[] renumbered = vertices.compact();
      arcs.renumber(renumbered);
      rows.renumber(renumbered);
    }
  }
}
