package io.dicut.files.internal.layouts;

import io.dicut.rows.internal.changes.AllFields;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.fields.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The sample of a table as {@code --each} reads it. */
final class ItemSample {
  private static final int MOST_ITEMS = 20_000;

  private ItemSample() {}

  /**
   * Returns a row for each item of the JSON arrays in a column. The fields inside the items get
   * columns of their own. A cell that holds no array gives no rows.
   */
  static Sample of(Sample table, int list, String path) {
    int width = table.width();
    List<String> members = new ArrayList<>();
    List<List<String>> items = new ArrayList<>();
    boolean whole = table.complete();
    AllFields all = new AllFields();
    for (List<String> row : table.rows()) {
      Map<String, String> values = all.ofList(path, Sample.cell(row, list));
      Map<String, String> item = AllFields.row(values, "", path, 0);
      for (int at = 1;
          !item.isEmpty() && items.size() < MOST_ITEMS;
          item = AllFields.row(values, "", path, at++)) {
        List<String> cells =
            new ArrayList<>(
                IntStream.range(0, width).mapToObj(column -> Sample.cell(row, column)).toList());
        cells.set(list, item.getOrDefault(path, ""));
        item.keySet().stream()
            .filter(name -> !name.equals(path) && !members.contains(name))
            .toList()
            .forEach(members::add);
        for (String member : members) {
          cells.add(item.getOrDefault(member, ""));
        }
        items.add(cells);
        whole &= at < Field.MOST_GROWN_POSITIONS && items.size() < MOST_ITEMS;
      }
    }
    List<String> headings =
        members.isEmpty()
            ? table.names()
            : Stream.concat(IntStream.range(0, width).mapToObj(table::name), members.stream())
                .toList();
    return new Sample(table.origin(), headings, items, whole);
  }
}
