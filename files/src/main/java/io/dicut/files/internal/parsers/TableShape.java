package io.dicut.files.internal.parsers;

import java.util.List;

/**
 * The shape of a delimited file.
 *
 * @param usualFields how many fields most lines have, empty ones too
 * @param header the header row, whose repeats are passed over, or none
 * @param numbered whether the vertices are numbers, so that a word cannot be part of one
 * @param chosen whether the user chose the columns
 * @param tabbed whether most lines hold a tab
 * @param mixedBlanks whether blanks were only guessed to split fields, so that a line may differ
 */
public record TableShape(
    Dialect dialect,
    CommentRules comments,
    ColumnRoles roles,
    int usualFields,
    List<String> header,
    boolean numbered,
    boolean chosen,
    boolean tabbed,
    boolean mixedBlanks) {
  /** Returns the place of the sources in a line, or -1 if a folder gives them. */
  int source() {
    return roles.part().position(roles.ends().source());
  }

  int target() {
    return roles.part().position(roles.ends().target());
  }

  int neededFields() {
    return Math.max(source(), target()) + 1;
  }
}
