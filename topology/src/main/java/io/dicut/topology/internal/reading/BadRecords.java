package io.dicut.topology.internal.reading;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;

/** Builds the messages that say where a bad record is, and what to do about it. */
public final class BadRecords {
  /** Ends a message whose cause is more likely the options than one record. */
  public static final String SEE_INSPECT =
      "'dicut inspect' with the same flags shows how the topic is read";

  private static final int LONGEST_CAUSE = 1000;

  private BadRecords() {}

  public static String describe(
      String topic, int partition, long offset, BadRecordException fault) {
    return "topic "
        + topic
        + ", partition "
        + partition
        + ", offset "
        + offset
        + ": "
        + Text.printable(Text.shorten(String.valueOf(fault.getMessage()), LONGEST_CAUSE));
  }

  /** Returns the error message of a run that fails on a bad record. */
  public static String failure(String place, BadRecordException fault) {
    return "bad record in " + place + ". " + advice(fault);
  }

  /** Does not suggest skipping if that would lose edges that other options could read. */
  private static String advice(BadRecordException fault) {
    return fault.isOfLayout() ? SEE_INSPECT : "--on-error skip leaves bad records out";
  }
}
