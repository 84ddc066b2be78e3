package io.dicut.topology.internal.live.task;

/** The keys that the tasks keep in their stores, beside the engine's. */
public final class TaskKeys {
  /** In a reader's store and a graph store: the settings that read the stored rows, as JSON. */
  public static final char SETTINGS = 'S';

  /** In a reader's store: its place in its input, its counts and its unsent entries. */
  public static final char READER = 'C';

  /** In a reader's store, before an id: a bad record that waits to be replaced. */
  public static final char BAD_RECORD = 'F';

  /** In a store of groups: the lineage of its reader. */
  public static final char LINEAGE = 'L';

  /** In a graph store, before an input's number: its last batch, without the entries. */
  public static final char INPUT = 'R';

  /** In a graph store: what its task has published. */
  public static final char PUBLISHED = 'T';

  /** In a graph store of release 0.3.0: the number of the last result. */
  public static final char RESULT_NUMBER = 'N';

  private TaskKeys() {}
}
