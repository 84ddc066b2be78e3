package io.dicut.files.internal.parsers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;

/**
 * Reads a file in which each line lists the targets of one vertex. Such lines may be too long for
 * {@link Chunks}.
 */
abstract class ListFeed extends SerialFeed {
  static final int LONGEST_LIST = 1 << 26;

  private final InputStream in;
  private final byte[] buffer = new byte[1 << 16];
  private final ByteArrayOutputStream line = new ByteArrayOutputStream();
  private int at;
  private int end;
  private boolean afterReturn;

  ListFeed(InputStream in) {
    this.in = in;
  }

  /**
   * Adds the edges of a line. The text is decoded as ISO 8859-1, so each character is one byte of
   * UTF-8.
   */
  abstract void read(String text, Batch batch);

  /** Refuses, in the last batch, a file that does not hold what it declares. */
  void finish(Batch batch) {}

  @Override
  final boolean fill(Batch batch) throws IOException {
    while (batch.size() < BATCH_EDGES && batch.lines < BATCH_EDGES) {
      if (!nextLine()) {
        finish(batch);
        return false;
      }
      if (line.size() > LONGEST_LIST) {
        batch.refuse("the line is longer than " + LONGEST_LIST + " bytes");
        return false;
      }
      String text = line.toString(ISO_8859_1);
      try {
        read(text.startsWith("\u00ef\u00bb\u00bf") ? text.substring(3) : text, batch);
      } catch (BadRecordException bad) {
        batch.reject(bad.reworded(bad.getMessage() + ": " + Text.quote(line.toString(UTF_8))));
      }
      batch.lines++;
    }
    return true;
  }

  /** Returns the words of a line, between any of the separators. */
  static List<String> split(String text, String separators) {
    List<String> words = new ArrayList<>();
    for (StringTokenizer tokens = new StringTokenizer(text, separators); tokens.hasMoreTokens(); ) {
      words.add(tokens.nextToken());
    }
    return words;
  }

  /** Adds an edge from a source to each target. If any name is invalid, it adds none. */
  static void add(Batch batch, String source, List<String> targets) {
    int[] starts = new int[targets.size() + 2];
    for (int name = 0; name <= targets.size(); name++) {
      byte[] bytes = (name == 0 ? source : targets.get(name - 1)).getBytes(ISO_8859_1);
      starts[name] = batch.append(bytes, 0, bytes.length);
      starts[name + 1] = starts[name] + bytes.length;
      batch.check(name == 0 ? "source" : "target", starts[name], starts[name + 1]);
    }
    for (int target = 1; target <= targets.size(); target++) {
      batch.addUnlessExcluded(starts[0], starts[1], starts[target], starts[target + 1]);
    }
  }

  private boolean nextLine() throws IOException {
    line.reset();
    while (line.size() <= LONGEST_LIST) {
      if (at == end) {
        at = 0;
        end = in.readNBytes(buffer, 0, buffer.length);
        if (end == 0) {
          return line.size() > 0;
        }
      }
      at += afterReturn && buffer[at] == '\n' ? 1 : 0;
      afterReturn = false;
      int from = at;
      while (at < end && !TextBytes.isLineEnd(buffer[at])) {
        at++;
      }
      line.write(buffer, from, at - from);
      if (at < end) {
        afterReturn = buffer[at++] == '\r';
        return true;
      }
    }
    return true;
  }
}
