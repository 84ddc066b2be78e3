package io.dicut.rows.internal.survey;

import io.dicut.rows.internal.doubts.ListReview;
import io.dicut.rows.internal.doubts.Sample;
import io.dicut.rows.internal.doubts.WeightReview;
import io.dicut.rows.internal.ends.Condition;
import io.dicut.rows.internal.ends.NameFolding;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.ends.Template;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.times.TimeFormat;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Checks the fields that flags name against a sample. The sample includes the rows that the filter
 * drops.
 */
public record FlagFieldReview(Sample sample, RowRules rules) {
  private static final int SHORTEST_TYPO = 5;

  /** Returns the rows that meet the filter, as far as the sample has its fields. */
  public Sample kept() {
    Sample kept = sample;
    for (Condition condition : rules.filter()) {
      int column = sample.column(condition.field());
      if (column >= 0) {
        kept = kept.where(row -> condition.isMetBy(Sample.cell(row, column), rules.decimalMark()));
      }
    }
    return kept;
  }

  /**
   * Refuses a field that no sampled row has. A missing {@code --delete-when} field is only a
   * warning, because rows that are not deletes often lack it.
   *
   * @param present the paths in the rules that some row has
   */
  public List<Warning> missing(Set<String> present) {
    List<Warning> doubts = new ArrayList<>();
    for (RowRules.Use use : rules.uses()) {
      String cause =
          use.flag()
              + " names "
              + Text.quote(use.path())
              + ", but no "
              + (sample.complete() ? "" : "sampled ")
              + (use.role().equals(RowRules.EACH)
                  ? "row has a list there"
                  : Template.isOne(use) ? "row has all of its fields" : "row has that field")
              + "; the rows have "
              + (sample.names().isEmpty()
                  ? "columns 1 to " + sample.width()
                  : Text.list(sample.names()));
      if (present.contains(use.path()) || sample.rows().isEmpty()) {
        continue;
      }
      if (use.flag().endsWith(RowRules.DELETE_WHEN)) {
        doubts.add(WarningCode.MISSING_FIELD.warning(cause));
      } else if (use.flag().endsWith(RowRules.WHERE)
          || use.flag().endsWith(RowRules.REVERSE_WHEN)
          || use.role().equals(RowRules.EACH)
          || use.role().equals("group")) {
        doubts.add(
            new Warning(
                WarningCode.MISSING_FIELD,
                Warning.Level.REFUSAL,
                cause + ". If only rare rows have it, give --ignore-warning missing-field"));
      } else {
        doubts.add(Warning.refusal(cause));
      }
    }
    doubts.removeIf(rules::ignores);
    return doubts;
  }

  /** Finds conditions that nearly match a sampled value, and misread times and weights. */
  public List<Warning> doubts() {
    List<Warning> doubts = new ArrayList<>();
    Stream.concat(rules.filter().stream(), rules.reversal().stream())
        .forEach(condition -> check(condition).ifPresent(doubts::add));
    if (rules.time() != null) {
      Sample kept = kept();
      TimeReview times =
          new TimeReview(kept, kept.values(kept.column(rules.time())), rules.time(), rules);
      times.misreadCounts().or(times::placeholder).or(times::splitTimes).ifPresent(doubts::add);
    }
    if (rules.group() != null) {
      groupTwins(rules.group()).ifPresent(doubts::add);
    }
    if (rules.each() != null) {
      ListReview.rowsBesideLists(kept(), rules.each()).ifPresent(doubts::add);
    }
    if (rules.weight() != null) {
      WeightReview.base64(sample.values(sample.column(rules.weight()))).ifPresent(doubts::add);
    }
    return doubts;
  }

  /** Returns the {@code --time-format} that the sampled dates show, if the rules give none. */
  public Optional<String> timeFormat() {
    return rules.time() == null || rules.isGiven(RowRules.TIME_FORMAT)
        ? Optional.empty()
        : TimeFormat.settledBy(sample.values(sample.column(rules.time())));
  }

  /**
   * Finds one group in two spellings. They are not joined, since stored graphs go by their names.
   */
  private Optional<Warning> groupTwins(String field) {
    Map<String, String> spellings = new HashMap<>();
    for (String value : new LinkedHashSet<>(kept().values(sample.column(field)))) {
      String twin =
          spellings.putIfAbsent(
              NameFolding.ALL.fold(value).replaceFirst("^(-?\\d+)\\.0+$", "$1"), value);
      if (twin != null) {
        return Optional.of(
            WarningCode.NAME_SPELLINGS.warning(
                Text.quote(twin)
                    + " and "
                    + Text.quote(value)
                    + " look like one group, but each has a graph of its own, whatever --fold-names says; write them alike in "
                    + Text.quote(field)));
      }
    }
    return Optional.empty();
  }

  private Optional<Warning> check(Condition condition) {
    int column = sample.column(condition.field());
    Set<String> held =
        condition.values().isEmpty() ? Set.of() : new LinkedHashSet<>(sample.values(column));
    for (String wanted : condition.values()) {
      for (String value : held) {
        boolean near =
            value.strip().equalsIgnoreCase(wanted)
                || (!held.contains(wanted) && isTypo(value, wanted));
        if (near && !condition.values().contains(value)) {
          return Optional.of(
              WarningCode.FILTER_VALUE.warning(
                  "the condition "
                      + Text.quote(condition.toString())
                      + " does not match the value "
                      + Text.quote(value)
                      + ", since values are compared exactly; list that spelling if it is meant"));
        }
      }
    }
    return held.isEmpty()
            || condition.values().contains("")
            || condition.values().stream().anyMatch(held::contains)
        ? Optional.empty()
        : Optional.of(
            Warning.note(
                "no sampled row has a value that the condition "
                    + Text.quote(condition.toString())
                    + " lists; "
                    + sample.label(column)
                    + " holds "
                    + Text.list(held)));
  }

  /** Tells whether two words without digits differ by one added, missing or changed letter. */
  private static boolean isTypo(String value, String wanted) {
    int shorter = Math.min(value.length(), wanted.length());
    int longer = Math.max(value.length(), wanted.length());
    int start = 0;
    int end = 0;
    while (start < shorter && value.charAt(start) == wanted.charAt(start)) {
      start++;
    }
    while (start + end < shorter
        && value.charAt(value.length() - 1 - end) == wanted.charAt(wanted.length() - 1 - end)) {
      end++;
    }
    return shorter >= SHORTEST_TYPO
        && start + end >= longer - 1
        && (value + wanted).chars().noneMatch(Character::isDigit);
  }
}
