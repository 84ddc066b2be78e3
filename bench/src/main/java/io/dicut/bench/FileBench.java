package io.dicut.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dicut.sketch.internal.generate.Family;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times the whole process of {@code dicut estimate} against {@code wc -w} on the same file. */
@Command(name = "bench/run file", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class FileBench implements Callable<Integer> {
  private static final int EDGES_PER_VERTEX = 10;
  private static final int TIMED_HEAP = 256;

  @Option(names = "--edges", split = ",", description = "The sizes of the power-law graphs.")
  private List<Long> sizes = List.of(10_000_000L, 20_000_000L, 100_000_000L);

  @Option(names = "--rounds", description = "Timed runs of each command; the median counts.")
  private int rounds = 5;

  @Option(names = "--heaps", split = ",", description = "Heaps to try, in MB, falling.")
  private List<Integer> heaps = List.of(192, 128, 96);

  private record Run(int status, double seconds, String output) {}

  public static void main(String[] args) {
    System.exit(new CommandLine(new FileBench()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    print(
        "%d cores, Java %s, -Xmx%dm, medians of %d%n",
        Runtime.getRuntime().availableProcessors(), Runtime.version(), TIMED_HEAP, rounds);
    print(
        "| Edges | File, MB | `wc -w`, s | `estimate`, s | Against `wc -w` | Against the first row"
            + " | Least heap that worked, MB |");
    print("|---|---|---|---|---|---|---|");
    double first = 0;
    Path file = Files.createTempFile("dicut-bench", ".txt");
    file.toFile().deleteOnExit();
    for (long edges : sizes) {
      write(file, edges);
      // This run also brings the file into the page cache.
      String answer = answer(estimate(file, TIMED_HEAP));
      double[] counting = new double[rounds];
      double[] estimating = new double[rounds];
      for (int round = 0; round < rounds; round++) {
        counting[round] = succeeded(countWords(file)).seconds();
        estimating[round] = matching(estimate(file, TIMED_HEAP), answer).seconds();
      }
      double seconds = median(estimating);
      first = first == 0 ? seconds : first;
      print(
          "| %,d | %.0f | %.2f | %.2f | %.2fx | %.2fx | %d |",
          edges,
          Files.size(file) / 1e6,
          median(counting),
          seconds,
          seconds / median(counting),
          seconds / first,
          leastHeap(file, answer));
    }
    return 0;
  }

  private int leastHeap(Path file, String answer) throws IOException, InterruptedException {
    int least = TIMED_HEAP;
    for (int heap : heaps) {
      Run run = estimate(file, heap);
      if (run.status() != 0) {
        break;
      }
      matching(run, answer);
      least = heap;
    }
    return least;
  }

  private static void write(Path file, long edges) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      Family.POWERLAW.generate(
          Math.max(100, edges / EDGES_PER_VERTEX),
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

  private static Run countWords(Path file) throws IOException, InterruptedException {
    ProcessBuilder command = new ProcessBuilder("wc", "-w", file.toString());
    command.environment().put("LC_ALL", "C");
    return time(command);
  }

  private static Run estimate(Path file, int heap) throws IOException, InterruptedException {
    String launcher = Path.of(System.getProperty("dicut.home"), "bin", "dicut").toString();
    ProcessBuilder command =
        new ProcessBuilder(launcher, "estimate", file.toString(), "--json", "--quiet");
    command.environment().keySet().removeAll(List.of("DICUT_MAIN", "DICUT_CLASSPATH"));
    command.environment().put("DICUT_OPTS", "-Xmx" + heap + "m");
    return time(command);
  }

  private static Run time(ProcessBuilder command) throws IOException, InterruptedException {
    long start = System.nanoTime();
    Process process = command.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    return new Run(process.waitFor(), (System.nanoTime() - start) / 1e9, output);
  }

  private static Run succeeded(Run run) {
    if (run.status() != 0) {
      throw new IllegalStateException("a timed command failed: " + run.output());
    }
    return run;
  }

  private static Run matching(Run run, String answer) throws IOException {
    if (!answer(run).equals(answer)) {
      throw new IllegalStateException("two runs disagree: " + answer + " and " + answer(run));
    }
    return run;
  }

  private static String answer(Run run) throws IOException {
    String output = succeeded(run).output();
    ObjectNode result =
        (ObjectNode) new ObjectMapper().readTree(output.substring(output.indexOf('{')));
    return result.retain("estimate", "lower", "upper", "edges").toString();
  }

  private static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return (sorted[sorted.length / 2] + sorted[(sorted.length - 1) / 2]) / 2;
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private static void print(String format, Object... values) {
    System.out.println(String.format(Locale.ROOT, format, values));
  }
}
