package io.dicut.bench;

import static io.dicut.bench.held.Processes.median;
import static io.dicut.bench.held.Processes.print;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.bench.held.Processes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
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
  private List<Integer> heaps = List.of(256, 192, 128, 96);

  public static void main(String[] args) {
    System.exit(new CommandLine(new FileBench()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    print(
        "%d cores, Java %s, -Xmx%dm, medians of %d%n",
        Runtime.getRuntime().availableProcessors(), Runtime.version(), TIMED_HEAP, rounds);
    print(
        "| Edges | File, MB | `wc -w`, s | `estimate`, s | Against `wc -w` | Range over the rounds"
            + " | Least heap that worked, MB |");
    print("|---|---|---|---|---|---|---|");

    Path file = Files.createTempFile("dicut-bench", ".txt");
    file.toFile().deleteOnExit();
    for (long edges : sizes) {
      Processes.writePowerLaw(file, Math.max(100, edges / EDGES_PER_VERTEX), edges);
      // This run also brings the file into the page cache.
      JsonNode answer = Processes.estimate(file, TIMED_HEAP).answer();
      double[] counting = new double[rounds];
      double[] estimating = new double[rounds];
      for (int round = 0; round < rounds; round++) {
        counting[round] = Processes.countWords(file).seconds();
        estimating[round] = Processes.estimate(file, TIMED_HEAP).matching(answer).seconds();
      }
      double seconds = median(estimating);
      DoubleSummaryStatistics ratios =
          IntStream.range(0, rounds)
              .mapToDouble(round -> estimating[round] / counting[round])
              .summaryStatistics();
      print(
          "| %,d | %.0f | %.2f | %.2f | %.2fx | %.2f to %.2f | %d |",
          edges,
          Files.size(file) / 1e6,
          median(counting),
          seconds,
          seconds / median(counting),
          ratios.getMin(),
          ratios.getMax(),
          Processes.leastHeap(file, answer, heaps));
    }
    return 0;
  }
}
