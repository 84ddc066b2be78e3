package io.dicut.files.internal.parsers;

import java.util.List;

/**
 * The shape of a delimited file.
 *
 * @param source the column of the sources, from 0
 * @param usualFields how many fields most lines have, empty ones too
 * @param header the names of the columns, or none
 * @param numbered whether the vertices are numbers, so that a word cannot be part of one
 * @param chosen whether the user chose the columns
 * @param tabbed whether most lines hold a tab
 * @param mixedBlanks whether blanks were only guessed to split fields, so that a line may differ
 * @param undirected whether each line stands for an edge both ways
 */
public record Table(
    Dialect dialect,
    Comments comments,
    int source,
    int target,
    int usualFields,
    List<String> header,
    boolean numbered,
    boolean chosen,
    boolean tabbed,
    boolean mixedBlanks,
    boolean undirected) {

  int neededFields() {
    return Math.max(source, target) + 1;
  }
}
