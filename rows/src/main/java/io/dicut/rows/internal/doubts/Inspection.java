package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.ends.Pair;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How an input would be read, judging by a sample.
 *
 * @param format the format, in words
 * @param edges the first edges, as source and target
 * @param keys how the keys of a topic behave, in words
 * @param flags the flags that fix what was detected, as a shell takes them
 */
public record Inspection(
    String format,
    Sample sample,
    @Nullable Pair ends,
    List<List<String>> edges,
    List<String> keys,
    List<Doubt> doubts,
    List<String> flags) {
  public static final int EDGES_SHOWN = 5;

  public Optional<Doubt> refusal() {
    return doubts.stream().filter(doubt -> doubt.level() == Doubt.Level.REFUSAL).findFirst();
  }
}
