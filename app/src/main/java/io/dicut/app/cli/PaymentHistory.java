package io.dicut.app.cli;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;

/** Turns generated edges into rows of payments: with amounts only, or as a week's history. */
final class PaymentHistory {
  private static final double MEDIAN_CENTS = 4000;
  private static final double SPREAD = 1.5;
  private static final double SPREAD_IN_A_HISTORY = 0.7;
  private static final Instant START = Instant.parse("2026-03-02T00:00:00Z");
  private static final long SECONDS = Duration.ofDays(7).toSeconds();
  // On the fifth day, for about two hours, every payment is followed by one to a new account.
  private static final double BURST_FROM = 0.63;
  private static final double BURST_TO = 0.642;
  private static final int BURST_FACTOR = 8;

  private final Random random;
  private final boolean timed;
  private final long edges;
  private long edgesDone;
  private long rows;

  PaymentHistory(long seed, boolean timed, long edges) {
    random = new Random(seed);
    this.timed = timed;
    this.edges = edges;
  }

  String header() {
    return timed ? "id,created_at,payer,payee,amount,currency,status\n" : "payer,payee,amount\n";
  }

  void append(StringBuilder out, long source, long target) {
    if (!timed) {
      out.append("acct-")
          .append(source)
          .append(",acct-")
          .append(target)
          .append(',')
          .append(amount(SPREAD, 1))
          .append('\n');
      return;
    }
    double share = (edgesDone++ + random.nextDouble()) / edges;
    Instant time = START.plusSeconds((long) (share * SECONDS));
    int outcome = random.nextInt(20);
    row(
        out,
        time,
        source,
        "acct-" + target,
        amount(SPREAD_IN_A_HISTORY, 1),
        random.nextInt(3) == 0 ? "USD" : "EUR",
        outcome < 2 ? "FAILED" : outcome < 3 ? "PENDING" : "SETTLED");
    if (share >= BURST_FROM && share < BURST_TO) {
      row(
          out,
          time,
          source,
          "acct-new",
          amount(SPREAD_IN_A_HISTORY, BURST_FACTOR),
          "EUR",
          "SETTLED");
    }
  }

  private void row(
      StringBuilder out,
      Instant time,
      long payer,
      String payee,
      BigDecimal amount,
      String currency,
      String status) {
    out.append(
            String.join(
                ",",
                "p" + ++rows,
                time.toString(),
                "acct-" + payer,
                payee,
                amount.toString(),
                currency,
                status))
        .append('\n');
  }

  private BigDecimal amount(double spread, int factor) {
    return BigDecimal.valueOf(
        1 + (long) (factor * MEDIAN_CENTS * StrictMath.exp(spread * random.nextGaussian())), 2);
  }
}
