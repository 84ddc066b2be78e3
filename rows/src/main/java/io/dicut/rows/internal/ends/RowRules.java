package io.dicut.rows.internal.ends;

import io.dicut.rows.internal.amounts.DecimalMark;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.Unpacker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said about the rows of a file or a topic.
 *
 * @param source a dotted path or a column number from 1; null for the usual names
 * @param target likewise, for the other end
 * @param weight likewise; null if every edge counts the same
 */
public record RowRules(
    Origin origin,
    @Nullable String source,
    @Nullable String target,
    List<DeleteRule> deletes,
    Folding folding,
    @Nullable String weight,
    DecimalMark mark) {
  public static RowRules detected(Origin origin) {
    return new RowRules(origin, null, null, List.of(), Folding.NONE, null, DecimalMark.AUTO);
  }

  public RowRules withEnds(@Nullable String sourcePath, @Nullable String targetPath) {
    return new RowRules(origin, sourcePath, targetPath, deletes, folding, weight, mark);
  }

  public RowRules withMark(DecimalMark settled) {
    return new RowRules(origin, source, target, deletes, folding, weight, settled);
  }

  public boolean choosesAnEnd() {
    return source != null || target != null;
  }

  public boolean choosesBothEnds() {
    return source != null && target != null;
  }

  /** Starts the tree of the fields that these rules may need. */
  public FieldTree newTree(String rootName) {
    return FieldTree.of(
        rootName,
        name ->
            DeleteMark.of(name) != null
                || Unpacker.needs(name)
                || (!choosesBothEnds() && EndNames.mayLeadToAnEnd(name)));
  }
}
