package io.dicut.app.support;

import io.dicut.topology.internal.wire.Messages;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * A producer interceptor that acts at an exact point of the protocol, so that faults need no luck.
 */
public final class Trap implements ProducerInterceptor<byte[], byte[]> {
  /** What a frozen process prints before it waits to be killed. */
  public static final String FROZEN = "frozen at the trap";

  private static final Map<String, Runnable> ACTIONS = new ConcurrentHashMap<>();

  private static final Map<String, IntConsumer> SIDE_ACTIONS = new ConcurrentHashMap<>();
  private static final AtomicBoolean STOPPED = new AtomicBoolean();

  private int sidesSent;
  private String point;
  private String actionName;

  /**
   * Returns flags that freeze a process at {@code point}: a kind of control message about to be
   * sent, or {@code pass-N} for the moment after a task's second checkpoint in that pass.
   */
  public static List<String> freezeAt(String point) {
    return flags(point, "");
  }

  /** Returns flags that have a command in this process run {@code action} once at {@code point}. */
  public static List<String> runAt(String point, Runnable action) {
    String name = Integer.toString(System.identityHashCode(action));
    ACTIONS.put(name, action);
    return flags(point, name);
  }

  /**
   * Returns flags that have a command in this process call {@code action} before each record for a
   * topic named {@code sides-*}, with the record's number from 1.
   */
  public static List<String> atEachSide(IntConsumer action) {
    String name = Integer.toString(System.identityHashCode(action));
    SIDE_ACTIONS.put(name, action);
    return flags("sides", name);
  }

  /** Returns flags that have a process send itself SIGSTOP, once, before that record of a cut. */
  public static List<String> stopAtSide(int number) {
    return flags("side-" + number, "");
  }

  /** Returns flags that make the publishing of a small cut last long enough to be disturbed. */
  public static List<String> slowSides() {
    return flags("slow-sides", "");
  }

  private static List<String> flags(String point, String action) {
    return List.of(
        "--command-property=producer.interceptor.classes=" + Trap.class.getName(),
        "--command-property=trap.point=" + point,
        "--command-property=trap.action=" + action);
  }

  @Override
  public void configure(Map<String, ?> configs) {
    point = (String) configs.get("trap.point");
    actionName = (String) configs.get("trap.action");
  }

  @Override
  public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
    if (record.topic().startsWith("sides-")) {
      sidesSent++;
      SIDE_ACTIONS.getOrDefault(actionName, sent -> {}).accept(sidesSent);
      if (point.equals("slow-sides") && sidesSent % 100 == 0) {
        LockSupport.parkNanos(10_000_000);
      } else if (point.equals("side-" + sidesSent) && !STOPPED.getAndSet(true)) {
        stop();
      }
    } else if (isAtPoint(record)) {
      if (actionName.isEmpty()) {
        freeze();
      }
      Runnable action = ACTIONS.remove(actionName);
      if (action != null) {
        action.run();
      }
    }
    return record;
  }

  @Override
  public void close() {}

  private boolean isAtPoint(ProducerRecord<byte[], byte[]> record) {
    if (record.topic().endsWith("-sketch-changelog")
        && (record.topic().contains(point.replace("pass", "phase"))
            || record.topic().contains(point))) {
      return record.value() == null;
    }
    return record.topic().endsWith("-control")
        && Messages.decode(record.value(), 0)
            .filter(body -> body.getClass().getSimpleName().equals(point))
            .isPresent();
  }

  private static void stop() {
    // The shell prints the word, so that it comes only once this process has stopped.
    String script = "kill -STOP %d; echo %s >&2".formatted(ProcessHandle.current().pid(), FROZEN);
    try {
      new ProcessBuilder("sh", "-c", script).inheritIO().start().onExit().join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void freeze() {
    // Lets what was sent before this point reach the broker.
    LockSupport.parkNanos(500_000_000);
    System.err.println(FROZEN);
    while (true) {
      LockSupport.park();
    }
  }
}
