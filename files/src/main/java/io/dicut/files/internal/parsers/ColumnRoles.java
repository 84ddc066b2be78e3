package io.dicut.files.internal.parsers;

import io.dicut.rows.internal.ends.DeleteMark;
import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.NameFolding;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.survey.FieldSurvey;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.InvalidInputException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * What the columns of a table mean, in any format.
 *
 * @param ends the columns of the ends; for a template, the last that it reads
 * @param columns the column of each path in the rules
 * @param templates the values of the flags that join several columns
 * @param list the column whose cells are the JSON arrays of {@code --each}, or -1
 * @param marks the columns whose headings could say "delete"
 * @param direction the column that may say "undirected", or -1
 * @param undirected whether every row stands for an edge both ways
 * @param prefixes what keeps the sources apart from the targets where they are numbered apart; else
 *     none
 * @param part where one file keeps those columns
 */
public record ColumnRoles(
    EndColumns ends,
    FieldSurvey survey,
    Map<String, Integer> columns,
    Set<String> templates,
    int list,
    Map<Integer, DeleteMark> marks,
    int direction,
    boolean undirected,
    List<String> prefixes,
    PartColumns part) {

  /**
   * Returns these roles for another part of the folder. Refuses a part that lacks the ends or the
   * weight.
   */
  public ColumnRoles in(PartColumns other, String file) {
    for (int column :
        List.of(ends.source(), ends.target(), weight() < 0 ? ends.source() : weight())) {
      if (other.position(column) < 0 && !other.folders().containsKey(other.names().get(column))) {
        throw new InvalidInputException(
            file
                + " has no column "
                + Text.quote(other.names().get(column))
                + ", as other parts do; it has "
                + Text.list(other.header()));
      }
    }
    return new ColumnRoles(
        ends, survey, columns, templates, list, marks, direction, undirected, prefixes, other);
  }

  RowRules rules() {
    return survey.rules();
  }

  /** Returns the column of the weights, or -1. */
  int weight() {
    return rules().weight() == null ? -1 : columns.getOrDefault(rules().weight(), -1);
  }

  /**
   * Tells whether rows can take the fast path, because only their two ends and any delete markers
   * are read.
   */
  boolean isPlain() {
    return columns.isEmpty()
        && direction < 0
        && !undirected
        && prefixes.isEmpty()
        && rules().folding() == NameFolding.NONE
        && part.position(ends.source()) == ends.source()
        && part.position(ends.target()) == ends.target()
        && marks.keySet().stream().allMatch(column -> part.position(column) == column);
  }

  /** Returns every column that is read. */
  public SortedSet<Integer> used() {
    SortedSet<Integer> used = new TreeSet<>(List.of(ends.source(), ends.target()));
    used.addAll(columns.values());
    used.addAll(marks.keySet());
    if (direction >= 0) {
      used.add(direction);
    }
    return used;
  }
}
