package example;

import java.time.Instant;

/** A payment from one account to another. */
public record Payment(String payer, String payee, double amount, Instant paidAt) {}
