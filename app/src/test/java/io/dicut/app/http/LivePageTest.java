package io.dicut.app.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.Cli;
import io.dicut.app.support.Http;
import io.dicut.app.support.TestApp;
import io.dicut.topology.internal.operations.InstanceStatus.Lookup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** The page of watch and of a backtest, in Chromium. */
@Tag("browser")
class LivePageTest {
  private static final String MARKUP = "</script><img src=x>&#=";
  private static final String LONG_NAME = "0x52908400098527886e0f7030069857d2e4169ee7";

  @AutoClose final Browser browser = new Browser(Duration.ofSeconds(20));
  @TempDir Path folder;

  @Test
  void anAlertLeadsToItsAccountByKeyboardAndStaysAfterLaterResults() throws IOException {
    try (WatchedGraphs watch = new WatchedGraphs(false)) {
      playTwoHours(watch);
      browser.driver.get(watch.http.base().toString());
      browser.awaitText("#state", "Below the threshold of 0.76");
      assertThat(browser.text("#activity")).isEqualTo("Live, up to date");

      for (int payer = 0; payer < 12; payer++) {
        watch.pay("", payer == 11 ? MARKUP : "acct-" + payer, LONG_NAME, 8000 + 500 * payer);
      }
      watch.pay("", LONG_NAME, "acct-\u202e7", 900);
      watch.publish("", 60);
      watch.publish("", 30);
      watch.lag = 1234;
      browser.awaitText("#activity", "1,234 records behind");
      assertThat(browser.text("#state")).contains("Above");
      assertThat(browser.text("#drivers li"))
          .startsWith(LONG_NAME + " 129,900 arrived, 0 expired +0.");
      assertThat(browser.text("#drivers")).contains(MARKUP);
      browser.click("[data-span='900000']");
      assertThat(browser.text("#spans [aria-pressed=true]")).isEqualTo("15 min");
      browser.checkLooks("watch");

      browser.tabTo("#drivers a");
      watch.lag = 0;
      watch.publish("", 0);
      browser.awaitText("#activity", "up to date");
      browser.press(Keys.ENTER);
      browser.awaitText("#hub", "sink");
      assertThat(browser.text("#flows-in li")).isEqualTo(MARKUP + " 13,500 source");
      assertThat(browser.text("#flows-out")).contains("acct-\\u202e7");
      assertThat(browser.all("#flows path")).hasSize(11);
      browser.checkLooks("vertex");
      browser.tabTo("#flows-in a");
      browser.press(Keys.ENTER);
      browser.awaitText("#vertex-title", MARKUP);
      browser.press(Keys.ESCAPE);

      browser.tabTo("#chart");
      browser.press(Keys.ARROW_RIGHT);
      browser.awaitText("#result:has(#drivers:empty)", "Optimum 0.8");
      assertThat(browser.driver.getCurrentUrl()).containsPattern("at=\\d+$");
      assertThat(browser.all("img")).isEmpty();
      assertThat(browser.complaints()).isEmpty();
      browser.tabTo("#name");
      browser.press("nobody", Keys.ENTER);
      browser.awaitText("#vertex-body", "No vertex of that name");
    }
  }

  @Test
  void theGraphsComeFirstAndALookUpNamesTheInstanceThatHoldsOne() throws IOException {
    try (WatchedGraphs watch = new WatchedGraphs(true)) {
      String[] graphs = {"EUR", "USD", MARKUP, LONG_NAME};
      for (int graph = 0; graph < graphs.length; graph++) {
        watch.pay(graphs[graph], "a", "b", 1 + graph);
        watch.pay(graphs[graph], "b", "c", 1);
        watch.publish(graphs[graph], 5);
      }
      watch.fail("USD", "the graph is at its limit of 2 edges");
      watch.refusals.put("EUR", new Lookup.Elsewhere(Optional.of("127.0.0.1:8081")));
      browser.driver.get(watch.http.base().toString());
      browser.awaitText("#graph-count", "4 graphs by currency 1 above 1 failed");
      assertThat(browser.text("#graph-rows")).startsWith("USD").contains(MARKUP);
      browser.checkLooks("graphs");

      browser.tabTo("[data-sort=estimate]");
      browser.press(Keys.ENTER);
      assertThat(browser.text("#graph-rows tr")).startsWith(LONG_NAME + " 0.8000 above");
      browser.click("#graph-rows tr:nth-child(2) a");
      browser.awaitText("#figure", "0.7500");
      assertThat(browser.text("#place")).isEqualTo("payments / " + MARKUP);
      browser.driver.get(watch.http.base() + "#graph=USD");
      browser.awaitText("#problem", "at its limit of 2 edges");
      assertThat(browser.complaints()).isEmpty();
      browser.driver.get(watch.http.base() + "#graph=EUR&vertex=z");
      browser.awaitText("#vertex-body", "Another instance holds this graph, at 127.0.0.1:8081");
    }
  }

  @Test
  void thePageMovesWhileWatchPlaysAFileAndLeadsToAVertex() {
    Path payments = Path.of(System.getProperty("dicut.root"), "examples", "payments.csv");
    try (Cli watch = Cli.start("watch", payments, "--weight-field=amount", "--http-port=0")) {
      String page = Http.announcedIn(watch::err).base().toString();
      await().atMost(TestApp.PATIENCE).until(() -> watch.out().lines().count() > 4);

      browser.driver.get(page);

      browser.awaitText("#figure", "0.");
      String first = browser.text("#figure");
      await()
          .atMost(TestApp.PATIENCE)
          .pollInSameThread()
          .until(() -> !browser.text("#figure").equals(first));
      browser.tabTo("#name");
      browser.press("acct-1743", Keys.ENTER);
      browser.awaitText("#hub", "sink");
      assertThat(browser.complaints()).isEmpty();
    }
  }

  @Test
  void aBacktestOpensFromAFileAndEachPointHasALink() throws IOException {
    Path history = Path.of(System.getProperty("dicut.root"), "examples", "history.csv");
    Path rows =
        Files.writeString(
            folder.resolve("history.csv"), Files.readString(history).replace("USD", MARKUP));
    Path page = folder.resolve("week.html");
    Cli backtest =
        Cli.run(
            "backtest",
            rows,
            "--weight-field=amount",
            "--time-field=created_at",
            "--where=status=SETTLED",
            "--group-by=currency",
            "--window=24h",
            "--every=1h",
            "--threshold=0.76",
            "--html",
            page);
    assertThat(backtest.exit()).as(backtest.err()).isZero();

    browser.driver.get(page.toUri().toString());
    browser.awaitText("#graph-rows", MARKUP);
    browser.click("a[href='#graph=EUR']");
    browser.awaitText("#alerts", "Went above");
    browser.click("#alerts li:has(.above) a");
    browser.awaitText("#result-head", "Went above");
    assertThat(browser.text("#drivers li"))
        .matches("acct-new [\\d,.]+ arrived, 0 expired \\+0\\.\\d+");
    browser.checkLooks("backtest");
    browser.driver.executeScript("document.getElementById('chart').scrollIntoView()");

    WebElement plot = browser.all("#chart .u-over").get(0);
    new Actions(browser.driver).moveToElement(plot, -300, 0).click().perform();
    browser.awaitText("#result-title", "3 Mar 2026");
    String title = browser.text("#result-title");
    browser.driver.navigate().refresh();
    browser.awaitText("#result-title", title);
    new Actions(browser.driver)
        .dragAndDropBy(browser.all("#chart .u-over").get(0), 200, 0)
        .perform();
    assertThat(browser.all("#spans [aria-pressed=true]")).isEmpty();
    assertThat(browser.text("#result-title")).isEqualTo(title);
    browser.driver.get(page.toUri() + "#graph=EUR&at=5");
    browser.awaitText("#result-head", "This is the nearest one");
    assertThat(browser.complaints()).isEmpty();
  }

  /** Slides a window over random payments, with a result each minute. */
  private static void playTwoHours(WatchedGraphs watch) {
    Random random = new Random(1);
    Deque<Long> window = new ArrayDeque<>();
    for (int at = 0; at < 3000; at++) {
      String payer = "acct-" + random.nextInt(100);
      window.add(watch.pay("", payer, "acct-" + random.nextInt(100), 1 + random.nextInt(200)));
      if (at >= 600) {
        watch.reverse("", window.remove());
        if (at % 20 == 0) {
          watch.publish("", 120 + 3 * (3000 - at));
        }
      }
    }
  }
}
