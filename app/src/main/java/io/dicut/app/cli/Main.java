package io.dicut.app.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Ties the command line to this process: its streams, its logs and its signals. */
public final class Main {
  private static final Duration SHUTDOWN_TIMEOUT = Duration.ofSeconds(45);

  private static volatile boolean readerGone;

  private Main() {}

  public static void main(String[] args) {
    configureLogs(List.of(args));
    // Otherwise picocli opens every jar in search of Groovy, and loads types that no flag has.
    System.setProperty("picocli.disable.closures", "true");
    System.setProperty("picocli.converters.excludes", "java\\.(sql|time)\\..*");

    Thread main = Thread.currentThread();
    CountDownLatch finished = new CountDownLatch(1);
    // A signal becomes an interrupt, so that every command closes what it opened, in order.
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(main, finished), "dicut-stop"));
    int status;
    try {
      Console console =
          new Console(
              new PrintWriter(new StandardOutput(), false, UTF_8),
              new PrintWriter(new StandardError(), false, UTF_8),
              System.getenv(),
              Boolean.getBoolean("dicut.terminal"));
      status = Commands.execute(console, args);
    } finally {
      finished.countDown();
    }
    System.exit(status);
  }

  private static void stop(Thread main, CountDownLatch finished) {
    main.interrupt();
    try {
      if (!finished.await(SHUTDOWN_TIMEOUT.toSeconds(), TimeUnit.SECONDS)) {
        System.err.println("dicut: stopping without having closed everything");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Runs before the arguments are parsed, since the first logger that is made fixes the levels. */
  private static void configureLogs(List<String> args) {
    boolean verbose = args.contains("--verbose") || args.contains("-v");
    String ours = args.indexOf("serve") == 0 || args.indexOf("watch") == 0 ? "info" : "warn";
    // Two threads may start logging at once, which SLF4J would report on standard error.
    System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
    setDefault("defaultLogLevel", verbose ? "info" : "off");
    setDefault("log.io.dicut", verbose ? "debug" : ours);
    setDefault("showDateTime", "true");
    setDefault("dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX");
    setDefault("showThreadName", Boolean.toString(verbose));
    setDefault("showLogName", Boolean.toString(verbose));
  }

  private static void setDefault(String name, String value) {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger." + name, value);
  }

  /** Notices a broken pipe, as when the output goes to {@code head}. */
  private static final class StandardOutput extends FileOutputStream {
    StandardOutput() {
      super(FileDescriptor.out);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      try {
        super.write(bytes, offset, length);
      } catch (IOException e) {
        readerGone = "Broken pipe".equals(e.getMessage());
        throw e;
      }
    }
  }

  /** Prints nothing once standard output's pipe is broken, like other Unix commands. */
  private static final class StandardError extends FileOutputStream {
    StandardError() {
      super(FileDescriptor.err);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      if (!readerGone) {
        super.write(bytes, offset, length);
      }
    }
  }
}
