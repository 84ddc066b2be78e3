package io.dicut.files.internal.layouts;

import io.dicut.files.internal.parsers.Parser;
import java.util.OptionalLong;
import java.util.function.Supplier;

/**
 * How to read a file.
 *
 * @param start where the edges start in its text
 * @param declaredEntries how many entries the file says that it has
 * @param mayCountBothWays whether that figure may count an undirected edge twice
 */
public record Layout(
    Head.Line start,
    Supplier<Parser> parsers,
    OptionalLong declaredEntries,
    boolean mayCountBothWays) {
  Layout(Head.Line start, Supplier<Parser> parsers) {
    this(start, parsers, OptionalLong.empty(), false);
  }
}
