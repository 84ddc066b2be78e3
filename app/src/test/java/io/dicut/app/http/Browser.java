package io.dicut.app.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Chromium, which with chromedriver must be on the PATH. */
final class Browser implements AutoCloseable {
  final ChromeDriver driver = open();

  private final Duration patience;

  Browser(Duration patience) {
    this.patience = patience;
    resize(1200, "light");
  }

  void awaitText(String selector, String wanted) {
    await()
        .pollInSameThread()
        .atMost(patience)
        .untilAsserted(() -> assertThat(text(selector)).contains(wanted));
  }

  /** Reads in one step, since the page may replace an element between two. */
  String text(String selector) {
    return (String)
        driver.executeScript(
            "const found = document.querySelector(arguments[0]);"
                + "return found?.checkVisibility() ? found.innerText.replace(/\\s+/g, ' ') : ''",
            selector);
  }

  List<WebElement> all(String selector) {
    return driver.findElements(By.cssSelector(selector));
  }

  void click(String selector) {
    await()
        .pollInSameThread()
        .ignoreException(StaleElementReferenceException.class)
        .untilAsserted(() -> driver.findElement(By.cssSelector(selector)).click());
  }

  void press(CharSequence... keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  void tabTo(String selector) {
    for (int presses = 0; all(selector + ":focus").isEmpty(); presses++) {
      assertThat(presses).as("presses of Tab to reach %s", selector).isLessThan(80);
      press(Keys.TAB);
    }
  }

  /** Returns what the console has, such as a script's error or a breach of the policy. */
  List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  /** Checks that nothing sticks out sideways in any look, and leaves pictures in target/page. */
  void checkLooks(String name) throws IOException {
    Path folder = Files.createDirectories(Path.of("target", "page"));
    for (int width : new int[] {390, 1200}) {
      for (String scheme : List.of("dark", "light")) {
        resize(width, scheme);
        driver.executeAsyncScript(
            "requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
        Files.write(
            folder.resolve(name + "-" + width + "-" + scheme + ".png"),
            driver.getScreenshotAs(OutputType.BYTES));
        assertThat(
                driver.executeScript(
                    "return [...document.querySelectorAll('html, section, dialog, td, li')]"
                        + ".filter(box => box.scrollWidth > box.clientWidth + 1).map(box => box.innerText).join()"))
            .as("what overflows at %d px", width)
            .isEqualTo("");
      }
    }
  }

  @Override
  public void close() {
    driver.quit();
  }

  private void resize(int width, String scheme) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of(
            "width",
            width,
            "height",
            width < 600 ? 1700 : 1250,
            "deviceScaleFactor",
            1,
            "mobile",
            false));
    driver.executeCdpCommand(
        "Emulation.setEmulatedMedia",
        Map.of("features", List.of(Map.of("name", "prefers-color-scheme", "value", scheme))));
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
