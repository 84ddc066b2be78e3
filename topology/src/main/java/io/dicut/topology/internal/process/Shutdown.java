package io.dicut.topology.internal.process;

/** Closes Kafka clients on an interrupted thread, where they would otherwise refuse to close. */
public final class Shutdown {
  private Shutdown() {}

  /** Runs {@code closing} with the interrupt flag cleared, and restores the flag afterwards. */
  public static void uninterrupted(Runnable closing) {
    boolean interrupted = Thread.interrupted();
    try {
      closing.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
