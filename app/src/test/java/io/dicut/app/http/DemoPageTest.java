package io.dicut.app.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.app.support.Cli;
import io.dicut.app.support.Http;
import io.dicut.app.support.TestApp;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The README's demo, as a newcomer sees it end. */
@Tag("interop")
class DemoPageTest {
  @Test
  void itHoldsWithTheBurstAsItsAlertWhoseAccountOpens() throws IOException {
    String command =
        Files.readAllLines(Path.of("../README.md")).stream()
            .filter(line -> line.startsWith("./dicut watch examples/"))
            .findFirst()
            .orElseThrow();
    List<String> words =
        Stream.of(
                command
                    .replaceFirst("--http-port \\d+", "--http-port 0")
                    .replace("examples/", "../examples/")
                    .split(" "))
            .skip(1)
            .toList();
    try (Cli watch = Cli.start(words);
        Browser browser = new Browser(TestApp.PATIENCE)) {
      browser.driver.get(Http.announcedIn(watch::err).base().toString());
      browser.awaitText("#activity", "the graph holds");
      assertThat(watch.out().lines().filter(line -> line.contains("ALERT")))
          .isNotEmpty()
          .allMatch(line -> line.contains("acct-new"));
      browser.awaitText("#alert-text", "new accounts paid acct-new");
      assertThat(browser.driver.getCurrentUrl()).contains("alert=fan-in-");
      assertThat(browser.text("#alert-view")).contains("No payers before", "resolved");
      browser.checkLooks("demo");
      browser.click("#alert-view ul:last-child a");
      browser.awaitText("#vertex-body", "On the sink side");
      String heaviest = browser.text("#flows-in");
      browser.click("#pages a");
      browser.awaitText("#pages", "11 to 20");
      assertThat(browser.text("#flows-in")).isNotEmpty().isNotEqualTo(heaviest);
      browser.click("#close");
      browser.all("#name").get(0).sendKeys("ACCT-NE", Keys.ENTER);
      browser.awaitText("#near", "acct-new");
    }
  }
}
