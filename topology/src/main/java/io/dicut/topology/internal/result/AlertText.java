package io.dicut.topology.internal.result;

import io.dicut.engine.internal.alerts.AlertEvent;
import io.dicut.rows.internal.text.Text;
import io.dicut.sketch.internal.live.Flow;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Words an alert: who did what, and what was usual. Without weights the rows may be anything, so
 * nobody pays.
 */
final class AlertText {
  private static final int LONGEST_NAME = 60;
  private static final int NAMED = 3;
  private static final List<Map.Entry<String, Long>> UNITS =
      List.of(
          Map.entry("day", 86_400_000L),
          Map.entry("hour", 3_600_000L),
          Map.entry("minute", 60_000L),
          Map.entry("second", 1000L),
          Map.entry("millisecond", 1L));

  private final String span;
  private final boolean weighted;

  AlertText(long spanMillis, boolean weighted) {
    this.weighted = weighted;
    Map.Entry<String, Long> unit =
        UNITS.stream()
            .filter(one -> spanMillis % one.getValue() == 0 || spanMillis >= 10 * one.getValue())
            .findFirst()
            .orElseThrow();
    long length = Math.round((double) spanMillis / unit.getValue());
    span = "in the last " + (length == 1 ? unit.getKey() : count(length, unit.getKey()));
  }

  static String resolved(String sentence, String why) {
    return "Resolved" + (why.isEmpty() ? "" : ", since " + why) + ": " + sentence;
  }

  static String threshold(double estimate, double level) {
    return format(
        "The best cut is above the threshold of %s, at %.4f.",
        BigDecimal.valueOf(level).stripTrailingZeros().toPlainString(), estimate);
  }

  static String name(String vertex) {
    return Text.printable(Text.shorten(vertex, LONGEST_NAME));
  }

  String of(AlertEvent alert) {
    Flow flow = alert.flow();
    return switch (alert.kind()) {
      case FAN_IN -> fanIn(flow, flow.sinks().get(0));
      case FAN_OUT -> fanOut(flow, flow.sources().get(0));
      case BLOCK ->
          format(
              "%s %s %s%s %s. None of these pairs had an edge before.",
              names(flow.sources(), flow.sourceCount()),
              weighted ? "paid" : "sent " + count(flow.edges(), "edge") + " to",
              names(flow.sinks(), flow.sinkCount()),
              weighted ? " " + amount(flow.weight()) : "",
              span);
      case VOLUME -> volume(flow, alert.change() > 0);
      case THRESHOLD -> threshold(alert.change(), alert.level()) + pushedBy(alert);
      case SHIFT ->
          format(
                  "The best cut %s by %.4f %s.",
                  alert.change() > 0 ? "rose" : "fell", Math.abs(alert.change()), span)
              + pushedBy(alert);
    };
  }

  private String fanIn(Flow flow, Flow.Party hub) {
    return weighted
        ? format(
            "%s paid %s %s %s. It had %s before.",
            count(flow.sourceCount(), "new account"),
            name(hub.name()),
            amount(flow.weight()),
            span,
            count(hub.olderPeers(), "payer"))
        : format(
            "%s reached %s %s. It had %s before.",
            count(flow.sourceCount(), "new source"),
            name(hub.name()),
            span,
            count(hub.olderPeers(), "source"));
  }

  private String fanOut(Flow flow, Flow.Party hub) {
    return weighted
        ? format(
            "%s paid %s %s %s. It had %s before.",
            name(hub.name()),
            count(flow.sinkCount(), "new account"),
            amount(flow.weight()),
            span,
            count(hub.olderPeers(), "payee"))
        : format(
            "%s reached %s %s. It had %s before.",
            name(hub.name()),
            count(flow.sinkCount(), "new target"),
            span,
            count(hub.olderPeers(), "target"));
  }

  private String volume(Flow flow, boolean enters) {
    Flow.Party hub = (enters ? flow.sinks() : flow.sources()).get(0);
    return enters
        ? format(
            "%s got %s more from %s than it sent back %s. It got %s before.",
            name(hub.name()),
            size(flow.weight()),
            names(flow.sources(), flow.sourceCount()),
            span,
            size(hub.olderWeight()))
        : format(
            "%s sent %s more to %s than it got back %s. It sent %s before.",
            name(hub.name()),
            size(flow.weight()),
            names(flow.sinks(), flow.sinkCount()),
            span,
            size(hub.olderWeight()));
  }

  private String pushedBy(AlertEvent alert) {
    return alert
        .leader()
        .map(
            leader ->
                format(
                    " Of the rows that pushed it %s, %s has the most: %s.",
                    span, name(leader.name()), size(leader.weight())))
        .orElse("");
  }

  private String size(double weight) {
    return weighted ? amount(weight) : count(Math.round(weight), "edge");
  }

  private static String names(List<Flow.Party> parties, long all) {
    List<String> names =
        new ArrayList<>(
            parties.stream()
                .limit(all == NAMED ? NAMED : NAMED - 1)
                .map(party -> name(party.name()))
                .toList());
    if (all > names.size()) {
      names.add(count(all - names.size(), "other"));
    }
    int last = names.size() - 1;
    return last <= 0
        ? String.join("", names)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }

  private static String amount(double weight) {
    return weight == 0
        ? "nothing"
        : format(weight >= 1 && weight < 1e15 ? "%,.2f" : "%.4g", weight);
  }

  private static String count(long count, String noun) {
    return count == 0 ? "no " + noun + "s" : format("%,d %s%s", count, noun, count == 1 ? "" : "s");
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
