package io.dicut.bench.held;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dicut.sketch.internal.generate.Family;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** Times whole processes on a generated file. */
public final class Processes {
  public record Run(int status, double seconds, String output) {
    public Run succeeded() {
      if (status != 0) {
        throw new IllegalStateException("a timed command failed: " + output);
      }
      return this;
    }

    /** Returns the figures of a result. */
    public JsonNode answer() throws IOException {
      ObjectNode result =
          (ObjectNode)
              new ObjectMapper().readTree(succeeded().output.substring(output.indexOf('{')));
      return result.retain("estimate", "lower", "upper", "edges", "passes");
    }

    public Run matching(JsonNode answer) throws IOException {
      if (!answer().equals(answer)) {
        throw new IllegalStateException("two runs disagree: " + answer + " and " + answer());
      }
      return this;
    }
  }

  private Processes() {}

  public static void writePowerLaw(Path file, long vertices, long edges) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      Family.POWERLAW.generate(
          vertices,
          edges,
          1,
          (source, target) -> {
            try {
              out.write(source + " " + target + "\n");
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          });
    }
  }

  public static Run countWords(Path file) throws IOException, InterruptedException {
    ProcessBuilder command = new ProcessBuilder("wc", "-w", file.toString());
    command.environment().put("LC_ALL", "C");
    return time(command).succeeded();
  }

  public static Run estimate(Path file, int heap, String... flags)
      throws IOException, InterruptedException {
    List<String> words =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("dicut.home"), "bin", "dicut").toString(),
                "estimate",
                file.toString(),
                "--json",
                "--quiet"));
    words.addAll(List.of(flags));
    ProcessBuilder command = new ProcessBuilder(words);
    command.environment().keySet().removeAll(List.of("DICUT_MAIN", "DICUT_CLASSPATH"));
    command.environment().put("DICUT_OPTS", "-Xmx" + heap + "m");
    return time(command);
  }

  /** Tries falling heap sizes, in MB. Returns the smallest that still gives the answer, or 0. */
  public static int leastHeap(Path file, JsonNode answer, List<Integer> heaps, String... flags)
      throws IOException, InterruptedException {
    int least = 0;
    for (int heap : heaps) {
      Run run = estimate(file, heap, flags);
      if (run.status() != 0) {
        break;
      }
      run.matching(answer);
      least = heap;
    }
    return least;
  }

  public static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  public static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }

  private static Run time(ProcessBuilder command) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process = command.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), (System.nanoTime() - start) / 1e9, output);
  }
}
