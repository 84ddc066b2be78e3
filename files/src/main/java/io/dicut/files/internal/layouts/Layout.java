package io.dicut.files.internal.layouts;

import io.dicut.files.internal.parsers.FilePart;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.survey.FieldSurvey;
import io.dicut.warnings.internal.Warning;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * How to read a file or a folder.
 *
 * @param format the format, in words
 * @param survey what the sample shows of the fields, if the rows have any
 * @param changeEvents whether lines may update or delete earlier ones, whatever the rules
 * @param flags the flags that fix what was detected
 * @param declared how many entries the file says that it has
 * @param afterReading finds the doubt that only the number of all the lines can raise
 */
public record Layout(
    String format,
    List<FilePart> parts,
    Sample sample,
    @Nullable FieldSurvey survey,
    boolean changeEvents,
    List<String> flags,
    Optional<Declared> declared,
    LongFunction<Optional<Warning>> afterReading) {
  /** A count of entries, which may or may not count an undirected edge twice. */
  public record Declared(long entries, boolean mayCountBothWays) {}

  Layout(
      String format,
      List<FilePart> parts,
      Sample sample,
      @Nullable FieldSurvey survey,
      boolean changeEvents,
      List<String> flags) {
    this(
        format,
        parts,
        sample,
        survey,
        changeEvents,
        flags,
        Optional.empty(),
        lines -> Optional.empty());
  }

  /** Returns the layout of a format that has no columns to choose from. */
  static Layout fixed(
      String format, String flag, List<FilePart> parts, Optional<Declared> declared) {
    return new Layout(
        format,
        parts,
        Sample.empty(RowOrigin.FILE),
        null,
        false,
        List.of("--file-format " + flag),
        declared,
        lines -> Optional.empty());
  }
}
