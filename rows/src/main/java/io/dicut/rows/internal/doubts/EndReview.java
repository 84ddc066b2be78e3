package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.warnings.InputWarning;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Weighs two columns that were taken for the ends without the user's word. The ends of a graph name
 * the same kind of thing, so they share values; times, amounts and row numbers name no vertices.
 */
public final class EndReview {
  private static final int FEWEST_ROWS = 3;
  private static final int FEWEST_ROWS_FOR_A_ROW_ID = 5;
  private static final int MOST_UNEVEN = 10;
  private static final int FEWEST_SHARED_VALUES = 10;
  private static final double CLEAR_OVERLAP = 0.2;
  private static final double CLEARLY_CLOSER = 4;

  /** The ends to read, with what there is to say about them. */
  public record Verdict(EndColumns ends, Optional<Doubt> doubt) {}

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
   * Reviews a guess. Only a file's ends may be changed: a topic's records are each read by
   * themselves.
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
    List<EndColumns> rivals =
        sample.width() < 2 ? List.of() : new EndReview(sample, new EndColumns(0, 1)).likelyPairs();
    return rivals.isEmpty()
        ? sample.origin().flags()
        : sample.origin().flags() + ", most likely " + sample.choosing(rivals.get(0));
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
              Doubt.warning(
                  InputWarning.NOT_AN_EDGE_LIST,
                  fault.get()
                      + ", so this may be no list of edges; if it is, confirm the ends with "
                      + sample.choosing(guess))));
    }
    List<EndColumns> rivals = new ArrayList<>(likelyPairs());
    rivals.remove(guess);
    EndColumns next = new EndColumns(eligible.get(0).column(), eligible.get(1).column());
    if (sample.origin() == RowOrigin.FILE
        && source.isIndex()
        && !rivals.isEmpty()
        && !rivals.get(0).equals(next)) {
      return refusal(fault.get(), rivals.get(0));
    }
    boolean settled =
        source.isIndex()
            || (rivals.size() == 1 && (rivals.contains(next) || named))
            || (named && !rivals.isEmpty() && EndNames.all(sample.names()).contains(rivals.get(0)));
    EndColumns best = rivals.isEmpty() ? next : rivals.get(0);
    return settled && sample.origin() == RowOrigin.FILE
        ? new Verdict(best, Optional.of(Doubt.note(fault.get() + ", so it is no end")))
        : refusal(fault.get(), best);
  }

  private Verdict refusal(String fault, EndColumns best) {
    return new Verdict(
        guess,
        Optional.of(
            Doubt.refusal(
                fault
                    + ", so it is no end of an edge; choose the ends, most likely with "
                    + sample.choosing(best))));
  }

  /** Says why a column cannot be an end, beside the other one. */
  private Optional<String> fault(ColumnProfile end, ColumnProfile other) {
    boolean alone = sample.width() <= 2;
    String fault = null;
    if ((end.isTime() && !(other.isTime() && alone))
        || (!named
            && end.ticksLikeAClock()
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

  /** One word between two columns that share their values, as in {@code ada follows bo}. */
  private boolean isLink(ColumnProfile column) {
    return column.column() == 1
        && columns.size() > 2
        && column.size() == 1
        && column.values().size() > 1
        && !column.isNumeric()
        && column.shared(columns.get(0)) == 0
        && columns.get(0).shared(columns.get(2)) > 0;
  }

  private Optional<Doubt> doubt() {

    boolean apart = source.shared(target) == 0;
    if (!apart && (named || !source.isAllDistinct())) {
      return Optional.empty();
    }
    Optional<EndColumns> rival =
        likelyPairs().stream()
            .filter(
                pair ->
                    !pair.equals(guess) && mayReplaceGuess(pair) && (apart || followsARowId(pair)))
            .findFirst();
    if (apart && !named && rival.isPresent() && nameEachOther()) {
      return Optional.of(
          Doubt.refusal(
              both()
                  + " are two names for one thing, not the ends of an edge; choose the ends, most likely with "
                  + sample.choosing(rival.get())));
    }
    Optional<EndColumns> other = apart ? rival.or(this::nextNames) : rival;
    String cause =
        apart
            ? both() + " were taken for the ends, but share no vertex"
            : sample.label(guess.source()) + " was taken for the sources, but differs in every row";
    Doubt.Level level =
        apart && !sample.complete() ? Doubt.Level.WARNING_IF_ONE_SIDED : Doubt.Level.WARNING;
    return other.map(pair -> chooseOthers(level, cause, pair));
  }

  /**
   * A poor column of small numbers, such as those of layers, meets some of the vertices by chance.
   * A sorted sample can make true ends look the same, so only the whole graph decides.
   */
  private Optional<Doubt> closerPair() {
    double least = Math.max(CLEAR_OVERLAP, CLEARLY_CLOSER * source.overlap(target));
    if (named || least > 1) {
      return Optional.empty();
    }
    return likelyPairs().stream()
        .filter(
            pair -> {
              ColumnProfile from = columns.get(pair.source());
              ColumnProfile to = columns.get(pair.target());
              int poorer = Math.min(from.size(), to.size());
              return Stream.of(source, target)
                      .allMatch(end -> pair.has(end.column()) || 2 * end.size() < poorer)
                  && from.shared(to) >= FEWEST_SHARED_VALUES
                  && from.overlap(to) >= least;
            })
        .findFirst()
        .map(
            pair ->
                chooseOthers(
                    Doubt.Level.WARNING_IF_ONE_SIDED,
                    both() + " were taken for the ends, but another pair shares far more vertices",
                    pair));
  }

  private String both() {
    return sample.label(guess.source()) + " and " + sample.label(guess.target());
  }

  private Doubt chooseOthers(Doubt.Level level, String cause, EndColumns likelier) {
    return new Doubt(
        level,
        InputWarning.DOUBTFUL_ENDS.text(
            cause
                + "; choose others, most likely with "
                + sample.choosing(likelier)
                + ", or confirm them by naming them so"));
  }

  /**
   * A named pair yields only to another, and a poor column, such as a rating, replaces no rich one.
   */
  private boolean mayReplaceGuess(EndColumns rival) {
    ColumnProfile from = columns.get(rival.source());
    ColumnProfile to = columns.get(rival.target());
    int poorer = Math.min(from.size(), to.size());
    if (poorer < 2 || from.shared(to) == 0) {
      return false;
    }
    if (named) {
      return EndNames.all(sample.names()).contains(rival)
          && !rival.has(guess.source())
          && !rival.has(guess.target());
    }
    boolean losesTarget = !rival.has(guess.target()) && 2 * poorer < target.size();
    boolean losesSource =
        !rival.has(guess.source()) && 2 * poorer < source.size() && !source.isAllDistinct();
    return !from.isNumeric()
        || from.isAddress()
        || (sample.rows().size() >= FEWEST_ROWS
            && !losesTarget
            && !losesSource
            && MOST_UNEVEN * poorer >= Math.max(from.size(), to.size()));
  }

  /**
   * Tells whether each source has one target and each target one source, though rows repeat them.
   */
  private boolean nameEachOther() {
    long pairs =
        sample.rows().stream()
            .filter(row -> row.size() > 1)
            .map(row -> row.subList(0, 2))
            .distinct()
            .count();
    return pairs == source.size() && pairs == target.size() && 2 * pairs <= sample.rows().size();
  }

  private boolean followsARowId(EndColumns rival) {
    ColumnProfile from = columns.get(rival.source());
    ColumnProfile to = columns.get(rival.target());
    return !target.isAllDistinct()
        && sample.rows().size() >= FEWEST_ROWS_FOR_A_ROW_ID
        && !rival.has(guess.source())
        && 2 * Math.min(from.size(), to.size()) >= Math.max(from.size(), to.size())
        && from.overlap(to) >= 0.5 * source.overlap(target);
  }

  /**
   * Returns the target and the next column of names, where nothing but their place speaks for the
   * guess.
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
                    && !column.ticksLikeAClock()
                    && !column.isAmount()
                    && !column.identifiesRows()
                    && !isLink(column))
        .toList();
  }

  /**
   * Returns the pairs of columns that share values or have twin names, the likeliest ends first.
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
        // A flow log's clients and servers may share no address, while its counts share many.
        boolean addresses = from.isAddress() && to.isAddress();
        if (twins
            || (pair.source() < pair.target()
                && (addresses || from.shared(to) > 0)
                && !EndNames.areTwins(sample.name(pair.target()), sample.name(pair.source())))) {
          // Of two pairs that both fit, such as banks and accounts, the finer names the vertices.
          double richness = Math.log(Math.min(from.size(), to.size()) + 1.0);
          scores.put(
              pair,
              (twins ? 100 : 0)
                  + (addresses ? 200 : 0)
                  + richness
                      * (twins ? 1 : Math.pow(from.overlap(to), 0.25))
                      * (from.isNumeric() ? 0.9 : 1));
        }
      }
    }
    return scores.keySet().stream()
        .sorted(Comparator.comparingDouble(pair -> -scores.getOrDefault(pair, 0.0)))
        .toList();
  }
}
