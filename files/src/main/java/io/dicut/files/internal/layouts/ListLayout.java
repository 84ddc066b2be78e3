package io.dicut.files.internal.layouts;

import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.files.internal.parsers.AdjacencyFeed;
import io.dicut.files.internal.parsers.CommentRules;
import io.dicut.files.internal.parsers.MetisFeed;
import io.dicut.files.internal.parsers.MetisHeader;
import io.dicut.rows.internal.fields.BadRecordException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Works out the layout of adjacency lists, and of METIS files, where a line's number is its vertex.
 */
final class ListLayout {
  private static final int CHECKED_LINES = 2000;
  private static final int ENOUGH_MIRRORED = 20;

  private ListLayout() {}

  /**
   * Tells whether a file is METIS. An edge list can start with a similar line, so this checks that
   * each edge is listed at both of its ends.
   */
  static boolean isMetis(FileHead head, FileHead.Line from) {
    FileHead.Line first = head.firstWithout("%", from);
    MetisHeader header = MetisHeader.parse(head.string(first)).orElse(null);
    if (header == null || header.edges() == 0) {
      return false;
    }
    List<Set<Long>> lists = new ArrayList<>();
    FileHead.Line line = head.after(first);
    for (;
        head.has(line) && lists.size() < Math.min(CHECKED_LINES, header.vertices());
        line = head.after(line)) {
      try {
        if (!head.string(line).startsWith("%")) {
          lists.add(new HashSet<>(header.neighbours(head.string(line))));
        }
      } catch (BadRecordException e) {
        return false;
      }
    }
    int mirrored = 0;
    for (int vertex = 1; vertex <= lists.size(); vertex++) {
      for (long other : lists.get(vertex - 1)) {
        if (other == vertex
            || (other <= lists.size() && !lists.get((int) other - 1).contains((long) vertex))) {
          return false;
        }
        mirrored += other <= lists.size() ? 1 : 0;
      }
    }
    boolean ragged = lists.stream().map(Set::size).filter(size -> size > 0).distinct().count() > 2;
    if (lists.size() == header.vertices()) {
      return mirrored == 2 * header.edges() && !head.has(head.firstWithout("%", line));
    }
    return mirrored >= ENOUGH_MIRRORED || (ragged && (mirrored > 0 || !head.isWhole()));
  }

  static Layout metis(FileHead head, FileHead.Line from, LayoutDetector detector) {
    FileHead.Line first = head.firstWithout("%", from);
    MetisHeader header =
        MetisHeader.parse(head.string(first))
            .orElseThrow(
                () ->
                    head.refusal(
                        first, "expected the METIS line 'VERTICES EDGES [FORMAT [WEIGHTS]]'"));
    detector.note(
        "METIS: each line lists the targets of the vertex with its number; weights are ignored");
    return Layout.fixed(
        "METIS",
        "metis",
        head.onlyPart(head.after(first), in -> new MetisFeed(in, header)::newFiller),
        Optional.empty());
  }

  static Layout adjacency(FileHead head, FileHead.Line from, LayoutDetector detector) {
    FileOptions options = detector.options();
    String marks = options.comments() == null ? "#" : CommentRules.of(options.comments()).always();
    String separators =
        options.delimiter() == null
            ? separators(head, from, marks)
            : String.valueOf(DelimiterGuess.parse(options.delimiter())).replace(" ", " \t");
    Function<FileHead, FileHead.Line> start =
        part -> {
          FileHead.Line top = part.skip(options.skipLines());
          return Objects.equals(options.header(), true)
              ? part.after(part.firstWithout(marks, top))
              : top;
        };
    return Layout.fixed(
        "adjacency lists",
        "adjlist",
        head.parts(
            start.apply(head),
            start,
            part ->
                in ->
                    new AdjacencyFeed(in, separators, marks, options.rules().folding())::newFiller),
        Optional.empty());
  }

  /**
   * Guesses the characters that separate names. A space is one of them unless the file has another
   * separator.
   */
  private static String separators(FileHead head, FileHead.Line from, String marks) {
    StringBuilder text = new StringBuilder();
    for (FileHead.Line line = head.firstWithout(marks, from);
        head.has(line);
        line = head.firstWithout(marks, head.after(line))) {
      text.append(head.string(line));
    }
    if (text.chars().noneMatch(Character::isLetter)) {
      return "\t ,;|";
    }
    Optional<String> mark =
        Stream.of(",", ";", "|").filter(candidate -> text.indexOf(candidate) >= 0).findFirst();
    long tabs = text.chars().filter(next -> next == '\t').count();
    return mark.map(found -> "\t" + found)
        .orElse(tabs > TextBytes.lines(head.text, from.offset(), head.end) ? "\t" : "\t ");
  }
}
