package io.dicut.app.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.cli.Main;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** One command, run in a process of its own whose temporary folder is {@code folder}/tmp. */
public final class DicutProcess implements AutoCloseable {
  private final Process process;
  private final Path out;
  private final Path err;

  public DicutProcess(Path folder, Object... args) throws IOException {
    this(fromClassPath(folder, args), folder);
  }

  /** Starts any command, with its output kept in {@code folder}. */
  public DicutProcess(ProcessBuilder command, Path folder) throws IOException {
    out = Files.createTempFile(folder, "out", ".txt");
    err = Files.createTempFile(folder, "err", ".txt");
    process = command.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
  }

  private static ProcessBuilder fromClassPath(Path folder, Object... args) throws IOException {
    return new ProcessBuilder(
        Cli.words(
            java(folder, System.getProperty("java.class.path")),
            Main.class.getName(),
            List.of(args)));
  }

  /** Returns the command that starts a small Java process, up to its main class. */
  public static List<String> java(Path folder, String classPath) throws IOException {
    return Cli.words(
        Path.of(System.getProperty("java.home"), "bin", "java"),
        List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"),
        "-Djava.io.tmpdir=" + Files.createDirectories(folder.resolve("tmp")),
        "-Dorg.slf4j.simpleLogger.log.io.dicut=info",
        List.of("-cp", classPath));
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  /** Sends SIGSTOP or SIGCONT. */
  public void freeze(boolean frozen) throws IOException {
    assertThat(
            new ProcessBuilder("sh", "-c", "kill -" + (frozen ? "STOP " : "CONT ") + pid())
                .start()
                .onExit()
                .join()
                .exitValue())
        .isZero();
  }

  public long pid() {
    return process.pid();
  }

  public String out() {
    return read(out);
  }

  public String err() {
    return read(err);
  }

  public void awaitErr(String text) {
    await().atMost(Duration.ofMinutes(2)).until(() -> err().contains(text) || !process.isAlive());
    assertThat(err()).contains(text);
  }

  public int exit() {
    return process.onExit().orTimeout(3, TimeUnit.MINUTES).join().exitValue();
  }

  /** Sends SIGTERM, and waits for the end. */
  public int terminate() {
    process.destroy();
    return exit();
  }

  /** Sends SIGKILL, and waits for the end. */
  @Override
  public void close() {
    process.destroyForcibly();
    exit();
  }

  private static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
