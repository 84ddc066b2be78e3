package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.text.Text;
import io.dicut.warnings.internal.Warning;
import io.dicut.warnings.internal.WarningCode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Checks the two columns that were guessed to be the source and the target. True ends name the same
 * kind of thing, so they share values. Columns of times, amounts or row numbers are not ends.
 */
public final class EndReview {
  private static final int FEWEST_ROWS = 3;
  private static final int FEWEST_ROWS_FOR_A_ROW_ID = 5;
  private static final int MOST_UNEVEN = 10;
  private static final int FEWEST_SHARED_VALUES = 10;
  private static final double CLEAR_OVERLAP = 0.2;
  private static final double CLEARLY_CLOSER = 4;

  /** The ends to use, and any doubt about them. */
  public record Verdict(EndColumns ends, Optional<Warning> doubt) {}

  private final Sample sample;
  private final List<ColumnProfile> columns;
  private final EndColumns guess;
  private final ColumnProfile source;
  private final ColumnProfile target;
  private final boolean named;

  private EndReview(Sample sample, EndColumns guess) {
    this.sample = sample;
    this.guess = guess;
    columns =
        IntStream.range(0, Math.min(sample.width(), Sample.MOST_COLUMNS))
            .mapToObj(column -> ColumnProfile.of(sample, column))
            .toList();
    source = ColumnProfile.of(sample, guess.source());
    target = ColumnProfile.of(sample, guess.target());
    named = EndNames.all(sample.names()).contains(guess);
  }

  /**
   * Checks a guess. For a file, a wrong guess may be corrected. For a topic it can only be refused,
   * because each record finds its own ends.
   */
  public static Verdict of(Sample sample, EndColumns guess) {
    if (sample.rows().isEmpty()
        || (sample.width() <= 2
            && ValueKinds.mostly(sample.values(0), ValueKinds::isWhole)
            && ValueKinds.mostly(sample.values(1), ValueKinds::isWhole))) {
      return new Verdict(guess, Optional.empty());
    }
    return new EndReview(sample, guess).verdict();
  }

  /** Returns the flags that choose the likeliest ends, for a message about rows that name none. */
  public static String suggestion(Sample sample) {
    Optional<EndColumns> plain = likeliest(sample);
    // Fields beside a list, such as the two ends of a whole batch, give way unless they are named
    // as ends.
    Optional<String> ofList =
        plain.filter(EndNames.all(sample.names())::contains).isPresent()
            ? Optional.empty()
            : ListReview.flags(sample);
    return sample.origin().flags()
        + ofList
            .or(() -> plain.map(sample::choosing))
            .map(flags -> ", most likely " + flags)
            .orElse("");
  }

  static Optional<EndColumns> likeliest(Sample sample) {
    return sample.width() < 2
        ? Optional.empty()
        : new EndReview(sample, new EndColumns(0, 1)).likelyPairs().stream().findFirst();
  }

  private Verdict verdict() {
    Optional<String> fault = fault(source, target).or(() -> fault(target, source));
    if (fault.isEmpty()) {
      return new Verdict(
          guess, sample.width() > 2 ? doubt().or(this::closerPair) : Optional.empty());
    }
    List<ColumnProfile> eligible = eligible();
    if (eligible.size() < 2) {
      return new Verdict(
          guess,
          Optional.of(
              WarningCode.NOT_AN_EDGE_LIST.warning(
                  fault.get()
                      + ", so this may be no list of edges; if it is, confirm the ends with "
                      + sample.choosing(guess))));
    }
    List<EndColumns> alternatives = new ArrayList<>(likelyPairs());
    alternatives.remove(guess);
    EndColumns next = new EndColumns(eligible.get(0).column(), eligible.get(1).column());
    if (sample.origin() == RowOrigin.FILE
        && source.isIndex()
        && !alternatives.isEmpty()
        && !alternatives.get(0).equals(next)) {
      return refusal(fault.get(), alternatives.get(0));
    }
    boolean settled =
        source.isIndex()
            || (alternatives.size() == 1 && (alternatives.contains(next) || named))
            || (named
                && !alternatives.isEmpty()
                && EndNames.all(sample.names()).contains(alternatives.get(0)));
    EndColumns best = alternatives.isEmpty() ? next : alternatives.get(0);
    return settled && sample.origin() == RowOrigin.FILE
        ? new Verdict(best, Optional.of(Warning.note(fault.get() + ", so it is no end")))
        : refusal(fault.get(), best);
  }

  private Verdict refusal(String fault, EndColumns best) {
    return new Verdict(
        guess,
        Optional.of(
            Warning.refusal(
                fault
                    + ", so it is no end of an edge; choose the ends, most likely with "
                    + sample.choosing(best))));
  }

  /** Returns the reason why a column cannot be an end, if there is one. */
  private Optional<String> fault(ColumnProfile end, ColumnProfile other) {
    boolean alone = sample.width() <= 2;
    String fault = null;
    if ((end.isTime() && !(other.isTime() && alone))
        || (!named
            && end.holdsRisingEpochs()
            && other.values().stream().noneMatch(ValueKinds::mayBeEpoch))) {
      fault = " holds times";
    } else if (end.isAmount() && !other.isAmount() && end.shared(other) == 0) {
      fault = " holds amounts";
    } else if (!named && !alone && end.identifiesRows()) {
      fault = " seems to number the rows";
    } else if (!named && !alone && isLink(end)) {
      fault = " is always " + Text.quote(end.values().get(0));
    }
    return Optional.ofNullable(fault).map(text -> sample.label(end.column()) + text);
  }

  /**
   * Tells whether a column is a constant word between the two ends, as in {@code ada follows bo}.
   */
  private boolean isLink(ColumnProfile column) {
    return column.column() == 1
        && columns.size() > 2
        && column.size() == 1
        && column.values().size() > 1
        && !column.isNumeric()
        && column.shared(columns.get(0)) == 0
        && columns.get(0).shared(columns.get(2)) > 0;
  }

  private Optional<Warning> doubt() {

    boolean apart = source.shared(target) == 0;
    if (!apart && (named || !source.isAllDistinct())) {
      return Optional.empty();
    }
    Optional<EndColumns> alternative =
        likelyPairs().stream()
            .filter(
                pair ->
                    !pair.equals(guess) && mayReplaceGuess(pair) && (apart || followsARowId(pair)))
            .findFirst();
    if (apart && !named && alternative.isPresent() && mapOneToOne()) {
      return Optional.of(
          Warning.refusal(
              both()
                  + " are two names for one thing, not the ends of an edge; choose the ends, most likely with "
                  + sample.choosing(alternative.get())));
    }
    Optional<EndColumns> other = apart ? alternative.or(this::nextNames) : alternative;
    String cause =
        apart
            ? both() + " were taken for the ends, but share no vertex"
            : sample.label(guess.source()) + " was taken for the sources, but differs in every row";
    Warning.Level level =
        apart && !sample.complete() ? Warning.Level.WARNING_IF_ONE_SIDED : Warning.Level.WARNING;
    return other.map(pair -> chooseOthers(level, cause, pair));
  }

  /**
   * Looks for another pair of columns that shares far more values. A column of a few small numbers
   * can match some vertices by chance. True ends can look the same in a sorted sample, so the
   * warning is given only if the whole graph is one-sided.
   */
  private Optional<Warning> closerPair() {
    double least = Math.max(CLEAR_OVERLAP, CLEARLY_CLOSER * source.overlap(target));
    if (named || least > 1) {
      return Optional.empty();
    }
    return likelyPairs().stream()
        .filter(
            pair -> {
              ColumnProfile from = columns.get(pair.source());
              ColumnProfile to = columns.get(pair.target());
              int fewerValues = Math.min(from.size(), to.size());
              return Stream.of(source, target)
                      .allMatch(end -> pair.has(end.column()) || 2 * end.size() < fewerValues)
                  && from.shared(to) >= FEWEST_SHARED_VALUES
                  && from.overlap(to) >= least;
            })
        .findFirst()
        .map(
            pair ->
                chooseOthers(
                    Warning.Level.WARNING_IF_ONE_SIDED,
                    both() + " were taken for the ends, but another pair shares far more vertices",
                    pair));
  }

  private String both() {
    return sample.label(guess.source()) + " and " + sample.label(guess.target());
  }

  private Warning chooseOthers(Warning.Level level, String cause, EndColumns likelier) {
    return new Warning(
        WarningCode.DOUBTFUL_ENDS,
        level,
        cause
            + "; choose others, most likely with "
            + sample.choosing(likelier)
            + ", or confirm them by naming them so");
  }

  /**
   * Tells whether another pair is a credible alternative. Ends chosen by their headings give way
   * only to other such ends. A column with few values, such as a rating, does not replace one with
   * many.
   */
  private boolean mayReplaceGuess(EndColumns alternative) {
    ColumnProfile from = columns.get(alternative.source());
    ColumnProfile to = columns.get(alternative.target());
    int fewerValues = Math.min(from.size(), to.size());
    if (fewerValues < 2 || from.shared(to) == 0) {
      return false;
    }
    if (named) {
      return EndNames.all(sample.names()).contains(alternative)
          && !alternative.has(guess.source())
          && !alternative.has(guess.target());
    }
    boolean losesTarget = !alternative.has(guess.target()) && 2 * fewerValues < target.size();
    boolean losesSource =
        !alternative.has(guess.source())
            && 2 * fewerValues < source.size()
            && !source.isAllDistinct();
    return !from.isNumeric()
        || from.isAddress()
        || (sample.rows().size() >= FEWEST_ROWS
            && !losesTarget
            && !losesSource
            && MOST_UNEVEN * fewerValues >= Math.max(from.size(), to.size()));
  }

  /**
   * Tells whether each source has one target and each target one source, though rows repeat them.
   */
  private boolean mapOneToOne() {
    long pairs =
        sample.rows().stream()
            .filter(row -> row.size() > 1)
            .map(row -> row.subList(0, 2))
            .distinct()
            .count();
    return pairs == source.size() && pairs == target.size() && 2 * pairs <= sample.rows().size();
  }

  private boolean followsARowId(EndColumns alternative) {
    ColumnProfile from = columns.get(alternative.source());
    ColumnProfile to = columns.get(alternative.target());
    return !target.isAllDistinct()
        && sample.rows().size() >= FEWEST_ROWS_FOR_A_ROW_ID
        && !alternative.has(guess.source())
        && 2 * Math.min(from.size(), to.size()) >= Math.max(from.size(), to.size())
        && from.overlap(to) >= 0.5 * source.overlap(target);
  }

  /**
   * Suggests the next column of names as an end, when the guess rests only on the order of the
   * columns.
   */
  private Optional<EndColumns> nextNames() {
    if (named || sample.rows().size() < FEWEST_ROWS) {
      return Optional.empty();
    }
    boolean afterRowId =
        source.isAllDistinct()
            && !target.isAllDistinct()
            && target.size() > 1
            && target.isNumeric()
            && source.isNumeric()
            && sample.rows().size() >= FEWEST_ROWS_FOR_A_ROW_ID;
    return eligible().stream()
        .filter(
            column ->
                !guess.has(column.column())
                    && ListReview.listOf(sample, column.column()) == null
                    && column.size() > 1
                    && (!column.isNumeric() || column.isHeadedAsId() || afterRowId))
        .findFirst()
        .map(
            column ->
                new EndColumns(
                    source.isAllDistinct() || source.size() < target.size()
                        ? guess.target()
                        : guess.source(),
                    column.column()));
  }

  private List<ColumnProfile> eligible() {
    return columns.stream()
        .filter(
            column ->
                column.size() > 0
                    && !column.isTime()
                    && !column.holdsRisingEpochs()
                    && !column.isAmount()
                    && !column.identifiesRows()
                    && !isLink(column))
        .toList();
  }

  /**
   * Returns the pairs of columns that share values or have matching headings, the likeliest ends
   * first.
   */
  private List<EndColumns> likelyPairs() {
    Map<EndColumns, Double> scores = new LinkedHashMap<>();
    List<EndColumns> byName = EndNames.all(sample.names());
    List<ColumnProfile> eligible = eligible();
    for (ColumnProfile from : eligible) {
      for (ColumnProfile to : eligible) {
        EndColumns pair = new EndColumns(from.column(), to.column());
        boolean same = from.heading().equals(to.heading());
        boolean twins =
            byName.contains(pair)
                || ((!same || pair.source() < pair.target())
                    && EndNames.areTwins(sample.name(pair.source()), sample.name(pair.target())));
        // In a network flow log, clients and servers may share no address,
        // while its counters share many values.
        boolean addresses = from.isAddress() && to.isAddress();
        if (twins
            || (pair.source() < pair.target()
                && (addresses || from.shared(to) > 0)
                && !EndNames.areTwins(sample.name(pair.target()), sample.name(pair.source())))) {
          // If two pairs both fit, such as banks and accounts, the one with more
          // distinct values holds the vertices.
          double variety = Math.log(Math.min(from.size(), to.size()) + 1.0);
          scores.put(
              pair,
              (twins ? 100 : 0)
                  + (addresses ? 200 : 0)
                  + variety
                      * (twins ? 1 : Math.pow(from.overlap(to), 0.25))
                      * (from.isNumeric() ? 0.9 : 1));
        }
      }
    }
    return scores.keySet().stream()
        .filter(pair -> !ListReview.dropsItems(sample, pair))
        .sorted(Comparator.comparingDouble(pair -> -scores.getOrDefault(pair, 0.0)))
        .toList();
  }
}
