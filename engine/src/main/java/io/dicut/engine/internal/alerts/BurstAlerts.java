package io.dicut.engine.internal.alerts;

import io.dicut.sketch.internal.live.Bursts;
import io.dicut.sketch.internal.live.Flow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Fires and resolves one graph's fans, blocks and volumes. */
final class BurstAlerts {
  private final AlertRules rules;
  private final AlertBook book;
  private long searchedAfter = -1;
  private boolean leavesSomeOut;

  private record Candidate(Bursts.Star star, long hub, double score) {}

  BurstAlerts(AlertRules rules, AlertBook book) {
    this.rules = rules;
    this.book = book;
  }

  /** Tells whether a burst has had no alert, since too many are open. */
  boolean leavesSomeOut() {
    leavesSomeOut &= book.isFull();
    return leavesSomeOut;
  }

  /** Tells whether a block may have appeared since the last search. */
  boolean wantsSearch(Bursts bursts) {
    return rules.isOn(AlertKind.BLOCK) && bursts.newPairsMade() != searchedAfter;
  }

  /**
   * Scores what has arrived.
   *
   * @param maySearch whether there are steps for a search for blocks
   */
  void fire(Bursts bursts, long now, boolean maySearch) {
    List<Candidate> candidates = new ArrayList<>();
    bursts.scoreArrivals(
        (star, hub, score) -> {
          if (score >= 1 || !rules.learns(AlertKind.of(star))) {
            if (book.levels.passes(AlertKind.of(star), score, hub)
                && book.find(alert -> alert.has(star, hub)).isEmpty()) {
              candidates.add(new Candidate(star, hub, score));
            }
          }
        });
    // A block's vertices are fans too, and the block says more. A fan says more than its volume.
    if (wantsSearch(bursts) && (maySearch || (!candidates.isEmpty() && !book.isFull()))) {
      searchedAfter = bursts.newPairsMade();
      double least = rules.fixedLevels().getOrDefault(AlertKind.BLOCK, AlertKind.BLOCK.leastLevel);
      bursts.blocks(least).forEach(block -> fire(bursts, block, now));
    }
    candidates.sort(
        Comparator.comparing((Candidate one) -> AlertKind.of(one.star) == AlertKind.VOLUME)
            .thenComparingDouble(one -> -one.score));
    candidates.forEach(candidate -> fire(bursts, candidate, now));
  }

  /** Resolves the bursts whose scores are under half of their levels. */
  void resolve(Bursts bursts, long now) {
    for (OpenAlert alert : book.open()) {
      if (alert.kind() != AlertKind.THRESHOLD && alert.kind() != AlertKind.SHIFT) {
        double score = rules.isOn(alert.kind()) ? alert.score(bursts) : 0;
        if (score < alert.fired.level() / 2) {
          book.resolve(alert, now, score);
        }
      }
    }
  }

  private void fire(Bursts bursts, Bursts.Block block, long now) {
    if (!book.levels.passes(
        AlertKind.BLOCK, block.score(), block.sinks().longStream().min().orElseThrow())) {
      return;
    }
    Optional<OpenAlert> same = book.find(alert -> alert.covers(block));
    if (same.isEmpty() && book.isFull()) {
      leavesSomeOut = true;
      return;
    }
    OpenAlert alert =
        same.orElseGet(
            () ->
                book.fire(
                    AlertKind.BLOCK,
                    now,
                    block.score(),
                    book.levels.of(AlertKind.BLOCK),
                    bursts.describe(block),
                    0));
    if (alert.absorb(block.sources(), block.sinks())) {
      book.update(alert);
    }
  }

  private void fire(Bursts bursts, Candidate burst, long now) {
    if (book.isFull()) {
      leavesSomeOut = true;
    } else if (book.find(alert -> alert.has(burst.star, burst.hub)).isEmpty()) {
      AlertKind kind = AlertKind.of(burst.star);
      Flow flow = bursts.describe(burst.star, burst.hub);
      OpenAlert alert =
          book.find(open -> open.covers(burst.star, burst.hub, flow))
              .orElseGet(
                  () ->
                      book.fire(
                          kind,
                          now,
                          burst.score,
                          book.levels.of(kind),
                          flow,
                          burst.star.enters() ? 1 : -1));
      alert.absorb(burst.star, burst.hub, flow);
      book.update(alert);
    }
  }
}
