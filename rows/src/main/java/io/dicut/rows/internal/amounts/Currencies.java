package io.dicut.rows.internal.amounts;

import java.util.Currency;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Recognises currencies by their values, so that a column's heading does not matter. */
public final class Currencies {
  private static final Set<String> CODES =
      Stream.concat(
              Currency.getAvailableCurrencies().stream().map(Currency::getCurrencyCode),
              Stream.of(
                  "BTC XBT ETH WETH WBTC USDT USDC DAI SOL XRP BNB LTC ADA TRX DOGE RMB"
                      .split(" ", -1)))
          .collect(Collectors.toUnmodifiableSet());

  private Currencies() {}

  /** Tells whether text is a code of ISO 4217, that of a common token, or a currency's sign. */
  public static boolean isCurrency(String text) {
    return CODES.contains(text.toUpperCase(Locale.ROOT)) || text.matches("\\p{L}{0,3}\\p{Sc}");
  }
}
