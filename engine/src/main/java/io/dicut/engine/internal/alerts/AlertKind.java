package io.dicut.engine.internal.alerts;

import io.dicut.sketch.internal.live.Bursts;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** What an alert is about. The labels are stored, and users name them. */
public enum AlertKind {
  THRESHOLD(0),
  SHIFT(0),
  FAN_IN(8),
  FAN_OUT(8),
  BLOCK(1.2),
  VOLUME(4);

  /** The kinds that have a level to learn. */
  public static final List<AlertKind> SCORED = List.of(SHIFT, FAN_IN, FAN_OUT, BLOCK, VOLUME);

  /** No learnt level is lower, however quiet a graph has been. */
  final double leastLevel;

  AlertKind(double leastLevel) {
    this.leastLevel = leastLevel;
  }

  public static Optional<AlertKind> ofLabel(String label) {
    return Stream.of(values()).filter(kind -> kind.label().equals(label)).findFirst();
  }

  static AlertKind of(Bursts.Star star) {
    return switch (star) {
      case FAN_IN -> FAN_IN;
      case FAN_OUT -> FAN_OUT;
      case INFLOW, OUTFLOW -> VOLUME;
    };
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
