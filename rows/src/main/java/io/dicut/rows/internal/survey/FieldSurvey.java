package io.dicut.rows.internal.survey;

import io.dicut.rows.internal.amounts.Amounts;
import io.dicut.rows.internal.amounts.DecimalMark;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.doubts.WeightReview;
import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.warnings.internal.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * The results of checking a sample's fields other than its ends. Files and topics both use it.
 *
 * @param rules the user's rules, with the decimal mark that the sample shows
 */
public record FieldSurvey(RowRules rules, UnusedFields fields, List<Warning> doubts) {
  /**
   * Surveys the rows that are edges.
   *
   * @param eachRowCounts whether none of these rows replaces another
   */
  public static FieldSurvey of(
      Sample sample, EndColumns ends, RowRules given, boolean eachRowCounts) {
    List<Warning> doubts = new ArrayList<>();
    int weight = given.weight() == null ? -1 : sample.column(given.weight());
    RowRules rules = given;
    // Only a file can take its decimal mark from other rows. Each
    // record of a topic is read by itself.
    if (weight >= 0
        && given.origin() == RowOrigin.FILE
        && given.decimalMark() == DecimalMark.AUTO) {
      Set<DecimalMark> marks = Amounts.marksOf(sample.values(weight));
      rules =
          marks.size() == 1
              ? given.with(RowRules.DECIMAL_MARK, marks.iterator().next().name())
              : given;
    }
    if (given.weight() == null) {
      WeightReview.offer(sample, ends).ifPresent(doubts::add);
    } else if (weight >= 0) {
      doubts.addAll(WeightReview.of(sample, ends, weight, rules.decimalMark()));
    }
    UnusedFields fields = new UnusedFields(sample, ends, rules);
    UnusedFieldReview checks = new UnusedFieldReview(fields);
    checks.currencies().ifPresent(doubts::add);
    if (eachRowCounts && rules.id() == null) {
      checks.repeatedIds().ifPresent(doubts::add);
    }
    checks.reverseWeight().ifPresent(doubts::add);
    checks.qualifiedEnds().ifPresent(doubts::add);
    fields.note().ifPresent(doubts::add);
    return new FieldSurvey(rules, fields, List.copyOf(doubts));
  }
}
