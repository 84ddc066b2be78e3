package example;

import io.dicut.avro.RunResult;
import io.dicut.topology.EdgeStream;
import io.dicut.topology.WindowClock;
import java.time.Duration;
import org.apache.kafka.streams.kstream.KStream;

/** Finds how one-way the last day's payments are. */
public final class PaymentFlow {
  private PaymentFlow() {}

  public static KStream<String, RunResult> of(KStream<String, Payment> payments) {
    return EdgeStream.of(payments, Payment::payer, Payment::payee)
        .weight(Payment::amount)
        .time(Payment::paidAt)
        .window(Duration.ofHours(24), WindowClock.ROWS)
        .cut("flow")
        .results();
  }
}
