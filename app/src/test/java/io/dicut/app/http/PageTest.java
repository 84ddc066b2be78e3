package io.dicut.app.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.Brake;
import io.dicut.app.support.Cli;
import io.dicut.app.support.Http;
import io.dicut.app.support.TestApp;
import java.io.File;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;

/** The page in Chromium, which with chromedriver must be on the PATH. */
@Tag("browser")
class PageTest {
  private static final String HOSTILE = "<script>document.title='run'</script><img src=x>";

  @AutoClose final TestApp app = new TestApp();

  @AutoClose("quit")
  final ChromeDriver browser = open();

  @Test
  void thePageFollowsRunsAndShowsNamesAsText() {
    app.createCompactedTopic(2).edge("k1", HOSTILE, "<script>").edge("k2", HOSTILE, "b");
    try (Cli serve =
        Cli.start(
            "serve",
            app.flags(),
            "--http-port=0",
            "--every=off",
            "--threshold=0.9",
            Brake.limitTo(1000))) {
      browser.get(Http.announcedIn(serve::err).base().toString());
      awaitText("#activity-text", "Waiting for the next run");
      assertThat(text("#headline")).isEqualTo("No result yet");

      Cli.run("trigger", app.connection());
      awaitText("#headline", "Above the threshold.");
      assertThat(text("#summary")).contains("Max-DICUT estimate: 1.0000");
      assertThat(text("#sources td")).isEqualTo(HOSTILE);
      assertThat(all("#sinks td")).map(WebElement::getText).contains("<script>");
      assertThat(all("main script, main img")).isEmpty();
      assertThat(browser.getTitle()).isEqualTo("dicut");

      app.writeAll(
          IntStream.range(0, 2000)
              .mapToObj(
                  at ->
                      new ProducerRecord<>(
                          app.topic,
                          TestApp.bytes("c" + at),
                          TestApp.avro("v" + at, "v" + (at + 1) % 2000))));
      Cli.run("trigger", app.connection());
      awaitText("#activity-text", "Pass ");
      assertThat(all("#progress").get(0).isDisplayed()).isTrue();
      awaitText("#summary", "has crossed the threshold, going down.");
      assertThat(text("#headline")).isEqualTo("Below the threshold.");
      assertThat(all("#chart .point")).hasSize(2);
      assertThat(all("#chart .point.flagged")).hasSize(1);
      assertThat(all("#chart .band").get(0).getDomAttribute("points").split(" "))
          .hasSize(4)
          .noneMatch(point -> point.contains("NaN"));

      app.write("bad", TestApp.bytes("{\"<b>\":1}"));
      Cli.run("trigger", app.connection());
      awaitText("#problem", "The last run failed: bad record");
      assertThat(all("#problem b")).isEmpty();
      assertThat(all("#chart .failed")).hasSize(1);
      assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    }
    awaitText("#problem", "The monitor does not answer");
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
      browser.get(Http.announcedIn(serve::err).base().toString());
      Cli.run("trigger", app.connection());
      awaitText("#summary", "1,234.50 in all");
      assertThat(text("#summary")).contains("The window holds the records stamped from 2");
      assertThat(all("#changes").get(0).isDisplayed()).isFalse();
      app.write("k", TestApp.bytes("{\"from\":\"b\",\"to\":\"a\",\"amount\":7}"));
      Cli.run("trigger", app.connection());
      awaitText("#switched", "a sink 0 7");
      assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
    }
  }

  private void awaitText(String selector, String wanted) {
    await()
        .pollInSameThread()
        .atMost(TestApp.PATIENCE)
        .untilAsserted(() -> assertThat(text(selector)).contains(wanted));
  }

  private String text(String selector) {
    return browser.findElement(By.cssSelector(selector)).getText();
  }

  private List<WebElement> all(String selector) {
    return browser.findElements(By.cssSelector(selector));
  }

  private static ChromeDriver open() {
    ChromeOptions options = new ChromeOptions().setBinary(onPath("chromium"));
    options.addArguments(
        "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync");
    options.addArguments("--disable-background-networking", "--disable-component-update");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    // Naming the driver keeps Selenium from trying to download one.
    return new ChromeDriver(
        new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
        options);
  }

  private static File onPath(String command) {
    return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
        .map(folder -> new File(folder, command))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(() -> new AssertionError(command + " is not on the PATH"));
  }
}
