package io.dicut.topology.internal.process;

/** Kafka's clients refuse to close on an interrupted thread, which is when it matters most. */
public final class Shutdown {
  private Shutdown() {}

  /** Runs {@code closing} with the thread's interrupt put aside, and restores it afterwards. */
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
