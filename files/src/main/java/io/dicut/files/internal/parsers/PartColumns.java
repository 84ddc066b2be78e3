package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.RawFile;
import io.dicut.rows.internal.doubts.Sample;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where one file of a folder keeps the table's columns. Parts are matched by the names of their
 * columns, and a folder named {@code name=value} is a column too.
 *
 * @param names the columns of the whole table
 * @param header the columns that this part holds
 * @param folders the values that its folders give
 */
public record PartColumns(List<String> names, List<String> header, Map<String, String> folders) {
  /** Returns the columns of each part, for a table that has the columns of them all. */
  public static List<PartColumns> of(List<List<String>> headers, List<RawFile> files) {
    List<String> names = new ArrayList<>(headers.get(0));
    // Folders come last, so that a column's number is the same with and without them.
    Stream.concat(
            headers.stream().distinct().flatMap(List::stream),
            files.stream().flatMap(file -> file.folders().keySet().stream()))
        .forEach(
            name -> {
              if (!names.contains(name)) {
                names.add(name);
              }
            });
    return IntStream.range(0, files.size())
        .mapToObj(part -> new PartColumns(names, headers.get(part), files.get(part).folders()))
        .toList();
  }

  /** Returns a column's place in this part's rows, or -1. */
  public int position(int column) {
    return column >= names.size()
            || (column < header.size() && header.get(column).equals(names.get(column)))
        ? column
        : header.indexOf(names.get(column));
  }

  /** Returns the value of a column that has no place in the rows: its folder's, or none. */
  String constant(int column) {
    return folders.getOrDefault(names.get(column), "");
  }

  /** Returns a row of this part in the columns of the table. */
  public List<String> align(List<String> row) {
    return names.equals(header)
        ? row
        : IntStream.range(0, names.size())
            .mapToObj(
                column ->
                    position(column) < 0 ? constant(column) : Sample.cell(row, position(column)))
            .toList();
  }
}
