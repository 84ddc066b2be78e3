package io.dicut.files.internal.layouts;

import io.dicut.files.internal.bytes.Bytes;
import io.dicut.files.internal.bytes.ForeignFormats;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import java.util.List;

/** Tells the formats apart by their first lines. */
public final class Layouts {
  private Layouts() {}

  public static Layout detect(Head head, FileOptions options, List<String> notes) {

    Head.Line from = head.skip(options.skipLines());
    String given = options.format();
    boolean auto = given.equals("auto");
    String format = auto ? format(head, from) : given;
    if (options.choosesColumns() && (format.equals("mtx") || format.equals("dimacs"))) {
      throw new InvalidInputException(
          head.name() + ": " + Columns.FLAGS + " do not apply to Matrix Market or DIMACS files");
    }
    return switch (format) {
      case "edges", "csv", "tsv" ->
          new TableLayout(head, from, options, notes)
              .layout(auto && isUndirected(head, from, notes));
      case "jsonl" -> JsonLinesLayout.of(head, from, options, notes);
      case "mtx" -> NumberedLayout.matrixMarket(head, from, notes);
      case "dimacs" -> NumberedLayout.dimacs(head, from, notes);
      default ->
          throw new InvalidInputException(
              "--file-format takes auto, edges, jsonl, mtx or dimacs, not " + Text.quote(given));
    };
  }

  private static String format(Head head, Head.Line from) {
    Head.Line first = head.firstWithout("#%/", from);
    ForeignFormats.refuseText(
        head.name(),
        head.text,
        Bytes.skipIndent(head.text, first.offset()),
        head.text.length - Long.BYTES);
    if (NumberedLayout.isMatrixMarket(head, from)) {
      return "mtx";
    }
    if (NumberedLayout.isDimacs(head, from)) {
      return "dimacs";
    }
    return JsonLinesLayout.matches(head.string(head.firstWithout("#/", from))) ? "jsonl" : "edges";
  }

  /** Reads the first line of a KONECT file, which says what kind of network follows. */
  private static boolean isUndirected(Head head, Head.Line from, List<String> notes) {
    String first = head.string(from);
    if (first.matches("%\\s*bip\\s+\\w+")) {
      throw head.refusal(
          from,
          "a bipartite KONECT network numbers its two sides apart, so all its edges are cut; to"
              + " read the numbers as one set, use --file-format edges");
    }
    boolean undirected = first.matches("%\\s*sym\\s+\\w+");
    if (undirected) {
      notes.add(
          "KONECT marks this network as undirected, so each line is an edge both ways;"
              + " --file-format edges reads it one way");
    }
    return undirected;
  }
}
