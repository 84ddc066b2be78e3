package io.dicut.rows.internal.survey;

import io.dicut.rows.internal.doubts.Sample;
import io.dicut.warnings.internal.Warning;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How an input would be read, judging by a sample.
 *
 * @param format the format, in words
 * @param fields what each field is used as, if the rows have columns and their ends are known
 * @param edges the first edges, as source and target
 * @param keys how the keys of a topic behave, in words
 * @param flags the flags that fix what was detected, as a shell takes them
 */
public record Inspection(
    String format,
    Sample sample,
    @Nullable UnusedFields fields,
    List<List<String>> edges,
    List<String> keys,
    List<Warning> doubts,
    List<String> flags) {
  public static final int EDGES_SHOWN = 5;

  public Optional<Warning> refusal() {
    return doubts.stream().filter(doubt -> doubt.level() == Warning.Level.REFUSAL).findFirst();
  }
}
