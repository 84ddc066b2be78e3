package io.dicut.engine.internal.alerts;

import java.util.List;
import java.util.Map;

/**
 * What a report says of its graph's alerts.
 *
 * @param events those that have fired or resolved since the last report
 * @param open those that have fired in this report or an earlier one, and have not resolved in one
 * @param levels what a score must pass, for each kind that can fire now
 * @param spansToLearn the scored spans that the learnt levels still need
 * @param isScoring whether enough of the older spans hold rows
 * @param leavesSomeOut whether more bursts are under way than may be open at once
 */
public record AlertStatus(
    List<AlertEvent> events,
    List<AlertEvent> open,
    Map<AlertKind, Double> levels,
    long spansToLearn,
    boolean isScoring,
    boolean leavesSomeOut) {}
