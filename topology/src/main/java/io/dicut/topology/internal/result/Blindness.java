package io.dicut.topology.internal.result;

import java.util.Optional;

/** Why a running instance cannot see its topic's changes, so that its figures are old. */
public record Blindness(Cause cause, String text) {
  /** Where the trouble is. Metrics show these names. */
  public enum Cause {
    BROKER,
    PARTITION,
    INSTANCE;

    public Optional<Blindness> of(String text) {
      return Optional.of(new Blindness(this, text));
    }
  }
}
