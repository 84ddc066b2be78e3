package io.dicut.files.internal.parsers;

import io.dicut.rows.internal.fields.BadRecordException;
import java.io.InputStream;
import java.util.List;

/** Reads METIS, in which line N lists the neighbours of vertex N. A blank line is a vertex too. */
public final class MetisFeed extends ListFeed {
  private final MetisHeader header;
  private long vertex;
  private long entries;
  private boolean anyBad;

  public MetisFeed(InputStream in, MetisHeader header) {
    super(in);
    this.header = header;
  }

  @Override
  void read(String text, Batch batch) {
    if (text.stripLeading().startsWith("%") || (vertex >= header.vertices() && text.isBlank())) {
      return;
    }
    if (++vertex > header.vertices()) {
      batch.refuse(
          "there are more lines than the "
              + header.vertices()
              + " vertices that the file declares");
      return;
    }
    try {
      List<String> neighbours = header.neighbours(text).stream().map(String::valueOf).toList();
      entries += neighbours.size();
      add(batch, Long.toString(vertex), neighbours);
    } catch (BadRecordException bad) {
      anyBad = true;
      throw bad;
    }
  }

  /**
   * Checks the declared number of edges. METIS lists each edge at both ends, but some tools write
   * directed graphs with each edge listed once.
   */
  @Override
  void finish(Batch batch) {
    boolean allLines = vertex >= header.vertices();
    if (entries != 2 * header.edges() && !(allLines && (anyBad || entries == header.edges()))) {
      batch.refuse(
          "the file declares %d edges, each listed at both ends, but lists %d neighbours; %s"
              .formatted(
                  header.edges(),
                  entries,
                  allLines ? "correct its first line" : "is it cut short?"));
    }
  }
}
