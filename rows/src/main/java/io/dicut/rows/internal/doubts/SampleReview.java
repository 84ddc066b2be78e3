package io.dicut.rows.internal.doubts;

import io.dicut.rows.internal.ends.EndColumns;
import io.dicut.rows.internal.ends.EndNames;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.warnings.internal.Warning;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Runs all the checks of a sample's ends and names. Files and topics both use it. */
public record SampleReview(EndColumns ends, List<Warning> doubts) {
  /**
   * Checks a sample, and returns the ends to use with the doubts that were found.
   *
   * @param splitByGuess whether the delimiter was guessed rather than given
   */
  public static SampleReview of(
      Sample sample, EndColumns guess, RowRules rules, boolean splitByGuess) {
    List<Warning> doubts = new ArrayList<>();
    EndColumns ends = guess;
    boolean namedInItems =
        rules.each() != null
            && EndNames.find(sample.names().stream().map(rules::inItem).toList())
                .equals(Optional.of(guess));
    if (!rules.choosesAnEnd() && !namedInItems) {
      if (EndNames.find(sample.names()).isEmpty()) {
        GraphFormReview.of(sample).ifPresent(doubts::add);
      }
      if (doubts.stream().noneMatch(doubt -> doubt.level() == Warning.Level.REFUSAL)) {
        EndReview.Verdict verdict = EndReview.of(sample, guess);
        ends = verdict.ends();
        verdict.doubt().ifPresent(doubts::add);
      }
    }
    SpellingReview spellings = new SpellingReview(sample, ends);
    if (splitByGuess) {
      spellings.strayPunctuation().ifPresent(doubt -> doubts.add(0, doubt));
    }
    doubts.addAll(spellings.doubts(rules.folding()));
    doubts.addAll(new NameReview(sample, ends).doubts());
    doubts.addAll(MarkerReview.deletes(sample, ends, rules.deletes()));
    return new SampleReview(ends, List.copyOf(doubts));
  }
}
