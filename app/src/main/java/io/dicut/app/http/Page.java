package io.dicut.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The HTML page with its style and script inlined, and a Content-Security-Policy for just those.
 */
record Page(String html, String policy) {
  private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/";

  /**
   * Puts the page together.
   *
   * @param data a backtest's results in Base64, or nothing for a page that asks its server
   */
  static Page load(String data) {
    String style = resource(CHARTS + "dist/uPlot.min.css") + resource("page.css");
    String script =
        Stream.of(
                CHARTS + "dist/uPlot.iife.min.js",
                "text.js",
                "source.js",
                "chart.js",
                "result.js",
                "alerts.js",
                "vertex.js",
                "graphs.js",
                "page.js")
            .map(Page::resource)
            .collect(
                Collectors.joining(
                    "\n", "'use strict';\n/* uPlot: " + resource(CHARTS + "LICENSE") + "*/\n", ""));
    String policy =
        "default-src 'none'; connect-src "
            + (data.isEmpty() ? "'self'" : "'none'")
            + "; img-src data:; base-uri 'none'; form-action 'none'; style-src "
            + hash(style)
            + "; script-src "
            + hash(script);
    return new Page(
        resource("page.html")
            .replace("{policy}", policy)
            .replace("<style></style>", "<style>" + style + "</style>")
            .replace("<script></script>", "<script>" + script + "</script>")
            .replace("{results}", data),
        policy);
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(Page.class.getResourceAsStream(name), name)) {
      // A browser hashes the text after it has turned every line end into a line feed.
      return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String hash(String text) {
    try {
      byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }
}
