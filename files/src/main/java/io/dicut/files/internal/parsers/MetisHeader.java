package io.dicut.files.internal.parsers;

import io.dicut.rows.internal.doubts.ValueKinds;
import io.dicut.rows.internal.fields.BadRecordException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The first line of a METIS file.
 *
 * @param leadingNumbers the sizes and weights of a vertex, which stand before its neighbours
 * @param weighted whether a weight follows each neighbour
 */
public record MetisHeader(long vertices, long edges, int leadingNumbers, boolean weighted) {
  private static final Pattern LINE =
      Pattern.compile("(\\d{1,15})\\s+(\\d{1,15})(?:\\s+([01]{1,3})(?:\\s+(\\d{1,3}))?)?");

  public static Optional<MetisHeader> parse(String line) {
    Matcher numbers = LINE.matcher(line);
    if (!numbers.matches()) {
      return Optional.empty();
    }
    int format = numbers.group(3) == null ? 0 : Integer.parseInt(numbers.group(3));
    int weights =
        format / 10 % 10 == 0
            ? 0
            : numbers.group(4) == null ? 1 : Math.max(1, Integer.parseInt(numbers.group(4)));
    return Optional.of(
        new MetisHeader(
            Long.parseLong(numbers.group(1)),
            Long.parseLong(numbers.group(2)),
            format / 100 + weights,
            format % 10 == 1));
  }

  /** Returns the neighbours on a vertex's line, or throws {@link BadRecordException}. */
  public List<Long> neighbours(String line) {
    List<String> words = ListFeed.split(line, " \t");
    int step = weighted ? 2 : 1;
    if (!words.isEmpty()
        && (words.size() < leadingNumbers || (words.size() - leadingNumbers) % step != 0)) {
      throw new BadRecordException("the line lacks a weight that the first line declares");
    }
    List<Long> neighbours = new ArrayList<>();
    for (int at = leadingNumbers; at < words.size(); at += step) {
      long vertex =
          words.get(at).length() <= 15 && ValueKinds.isWhole(words.get(at))
              ? Long.parseLong(words.get(at))
              : 0;
      if (vertex < 1 || vertex > vertices) {
        throw new BadRecordException("expected vertex numbers from 1 to " + vertices);
      }
      neighbours.add(vertex);
    }
    return neighbours;
  }
}
