package io.dicut.files.internal.parsers;

import io.dicut.rows.internal.amounts.DecimalMark;
import io.dicut.rows.internal.ends.DeleteMark;
import io.dicut.rows.internal.ends.DeleteRule;
import io.dicut.rows.internal.ends.Folding;
import io.dicut.rows.internal.ends.Pair;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * What the columns of a table mean, in any format.
 *
 * @param names the names of the columns, or none
 * @param deletes the user's rules, each with its column
 * @param direction the column that may say "undirected", or -1
 * @param undirected whether every row stands for an edge both ways
 * @param prefixes what keeps the sources apart from the targets where they are numbered apart; else
 *     none
 * @param weight the column of the weights, or -1
 */
public record Meaning(
    Pair ends,
    List<String> names,
    Map<DeleteRule, Integer> deletes,
    Map<Integer, DeleteMark> marks,
    int direction,
    boolean undirected,
    List<String> prefixes,
    Folding folding,
    int weight,
    DecimalMark mark) {
  /** Tells whether a row is just an edge between its two names, unless a mark says "delete". */
  boolean isPlain() {
    return deletes.isEmpty()
        && direction < 0
        && weight < 0
        && !undirected
        && prefixes.isEmpty()
        && folding == Folding.NONE;
  }

  /** Returns every column that is read. */
  public SortedSet<Integer> columns() {
    SortedSet<Integer> columns = new TreeSet<>(List.of(ends.source(), ends.target()));
    columns.addAll(deletes.values());
    columns.addAll(marks.keySet());
    if (direction >= 0) {
      columns.add(direction);
    }
    if (weight >= 0) {
      columns.add(weight);
    }
    return columns;
  }

  /** Adds what a row says to the batch. */
  void take(Cells row, Batch batch) {
    int first = batch.size();
    double amount = weight < 0 ? 1 : row.amount(weight, mark);
    add(row, batch);
    if (undirected || (direction >= 0 && row.cell(direction).equalsIgnoreCase("undirected"))) {
      batch.mirror();
    }
    if (weight >= 0) {
      batch.weighFrom(first, amount);
    }
    for (Map.Entry<DeleteRule, Integer> delete : deletes.entrySet()) {
      if (delete.getKey().matches(row.cell(delete.getValue()))) {
        batch.deleteFrom(first);
        return;
      }
    }
    for (Map.Entry<Integer, DeleteMark> marked : marks.entrySet()) {
      int column = marked.getKey();
      if (column < row.count()
          && marked.getValue().saysDelete(row.text(), row.from(column), row.to(column))) {
        batch.suspect(marked.getValue().rule(names.get(column), row.cell(column)));
        return;
      }
    }
  }

  private void add(Cells row, Batch batch) {
    int source = ends.source();
    int target = ends.target();
    int sourceLength = row.to(source) - row.from(source);
    int targetLength = row.to(target) - row.from(target);
    boolean inChunk = row.text() == batch.text;
    int sourceFrom =
        inChunk ? row.from(source) : batch.append(row.text(), row.from(source), sourceLength);
    int targetFrom =
        inChunk ? row.from(target) : batch.append(row.text(), row.from(target), targetLength);
    if (prefixes.isEmpty() && folding == Folding.NONE) {
      batch.addChecked(
          sourceFrom, sourceFrom + sourceLength, targetFrom, targetFrom + targetLength);
      return;
    }
    batch.check("source", sourceFrom, sourceFrom + sourceLength);
    batch.check("target", targetFrom, targetFrom + targetLength);
    batch.addNamed(
        (prefixes.isEmpty() ? "" : prefixes.get(0)) + folding.fold(row.cell(source)),
        (prefixes.isEmpty() ? "" : prefixes.get(1)) + folding.fold(row.cell(target)));
  }
}
