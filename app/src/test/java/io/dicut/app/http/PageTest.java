package io.dicut.app.http;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.app.support.Brake;
import io.dicut.app.support.Cli;
import io.dicut.app.support.Http;
import io.dicut.app.support.TestApp;
import java.io.IOException;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.WebElement;

/** The page of serve, in Chromium. */
@Tag("browser")
class PageTest {
  private static final String HOSTILE = "<script>document.title='run'</script><img src=x>";

  @AutoClose final TestApp app = new TestApp();

  @AutoClose final Browser browser = new Browser(TestApp.PATIENCE);

  @Test
  void thePageFollowsRunsAndShowsNamesAsText() throws IOException {
    app.createCompactedTopic(2).edge("k1", HOSTILE, "<script>").edge("k2", HOSTILE, "b");
    try (Cli serve =
        Cli.start(
            "serve",
            app.flags(),
            "--http-port=0",
            "--every=off",
            "--threshold=0.9",
            Brake.limitTo(1000))) {
      browser.driver.get(Http.announcedIn(serve::err).base().toString());
      browser.awaitText("#activity-text", "Waiting for the next run");
      assertThat(browser.text("#state")).isEqualTo("No result yet");

      Cli.run("trigger", app.connection());
      browser.awaitText("#state", "Above the threshold of 0.9");
      assertThat(browser.text("#figure")).isEqualTo("1.0000");
      browser.click("summary");
      assertThat(browser.text("#sources td")).isEqualTo(HOSTILE);
      assertThat(browser.all("#sinks td")).map(WebElement::getText).contains("<script>");
      assertThat(browser.all("main script, main img")).isEmpty();
      assertThat(browser.driver.getTitle()).isEqualTo(app.topic + " · dicut");

      app.writeAll(
          IntStream.range(0, 2000)
              .mapToObj(
                  at ->
                      new ProducerRecord<>(
                          app.topic,
                          TestApp.bytes("c" + at),
                          TestApp.avro("v" + at, "v" + (at + 1) % 2000))));
      Cli.run("trigger", app.connection());
      browser.awaitText("#activity-text", "Pass ");
      assertThat(browser.all("#progress").get(0).isDisplayed()).isTrue();
      browser.awaitText("#summary", "has crossed the threshold, going down.");
      assertThat(browser.text("#state")).isEqualTo("Below the threshold of 0.9");
      assertThat(browser.all("#alerts a")).hasSize(2);
      assertThat(browser.all("#search").get(0).isDisplayed()).isFalse();

      app.write("bad", TestApp.bytes("{\"<b>\":1}"));
      Cli.run("trigger", app.connection());
      browser.awaitText("#problem", "The last run failed: bad record");
      assertThat(browser.all("#problem b")).isEmpty();
      assertThat(browser.text("#alerts a")).startsWith("Failed");
      browser.checkLooks("serve");
      assertThat(browser.complaints()).isEmpty();
    }
    browser.awaitText("#problem", "The monitor does not answer");
  }

  @Test
  void thePageShowsTheWindowTheWeightAndWhoChangedSide() {
    app.createCompactedTopic(1)
        .write("k", TestApp.bytes("{\"from\":\"a\",\"to\":\"b\",\"amount\":1234.5}"));
    try (Cli serve =
        Cli.start(
            "serve",
            app.flags(),
            "--http-port=0",
            "--every=off",
            "--window=1h",
            "--weight-field=amount",
            "--cut-topic=sides-of-" + app.id)) {
      browser.driver.get(Http.announcedIn(serve::err).base().toString());
      Cli.run("trigger", app.connection());
      browser.awaitText("#counts", "1,234.50");
      browser.click("summary");
      assertThat(browser.text("#summary")).contains("The window holds the records stamped from 2");
      assertThat(browser.all("#switched")).isEmpty();
      app.write("k", TestApp.bytes("{\"from\":\"b\",\"to\":\"a\",\"amount\":7}"));
      Cli.run("trigger", app.connection());
      browser.awaitText("#switched", "a sink 0 7");
      assertThat(browser.complaints()).isEmpty();
    }
  }
}
