package io.dicut.app.support;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.app.cli.Commands;
import io.dicut.app.cli.Console;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** One command, run on a thread of this process. */
public final class Cli implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private final CompletableFuture<Integer> exit = new CompletableFuture<>();
  private final Thread thread;

  private Cli(Map<String, String> environment, Object[] args) {
    Console console = new Console(new PrintWriter(out), new PrintWriter(err), environment, false);
    thread =
        new Thread(
            () -> {
              try {
                exit.complete(Commands.execute(console, words(args).toArray(String[]::new)));
              } catch (Throwable e) {
                exit.completeExceptionally(e);
              }
            });
    thread.start();
  }

  /** Starts a command; an argument that is a collection stands for its items. */
  public static Cli start(Object... args) {
    return new Cli(Map.of(), args);
  }

  public static Cli run(Object... args) {
    return runIn(Map.of(), args);
  }

  public static Cli runIn(Map<String, String> environment, Object... args) {
    Cli cli = new Cli(environment, args);
    cli.exit();
    return cli;
  }

  public static List<String> words(Object... args) {
    return Stream.of(args)
        .flatMap(
            arg ->
                arg instanceof Collection<?> many
                    ? words(many.toArray()).stream()
                    : Stream.of(arg.toString()))
        .toList();
  }

  public static JsonNode parse(String json) {
    try {
      return JSON.readTree(json);
    } catch (JsonProcessingException e) {
      throw new AssertionError("not JSON: " + json, e);
    }
  }

  /** Returns the part of a result that must not depend on the engine, or on faults. */
  public static List<JsonNode> answer(JsonNode result) {
    return Stream.of("estimate", "lower", "upper", "edges", "regime", "storedEdges", "records")
        .map(result::required)
        .toList();
  }

  public int exit() {
    return exit.orTimeout(3, TimeUnit.MINUTES).join();
  }

  public String out() {
    return out.toString();
  }

  public String err() {
    return err.toString();
  }

  /** Returns what a command that must have succeeded printed. */
  public JsonNode json() {
    assertThat(exit()).as("exit code, with %s", err).isZero();
    return parse(out());
  }

  /** Returns the message of a command that must have failed with {@code code}. */
  public String failure(int code) {
    assertThat(exit()).as("exit code, with %s", err).isEqualTo(code);
    assertThat(out()).isEmpty();
    assertThat(err()).contains("dicut: ").doesNotContain("\tat ", "unexpected failure");
    return err();
  }

  /** Stops the command as a signal would. */
  @Override
  public void close() {
    thread.interrupt();
    exit();
  }
}
