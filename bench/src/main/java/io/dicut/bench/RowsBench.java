package io.dicut.bench;

import static io.dicut.bench.held.Processes.median;
import static io.dicut.bench.held.Processes.print;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.sketch.internal.generate.Family;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * Times the passes over payments with and without a filter and a time field, and with templates at
 * both ends, each in its own process.
 */
@Command(name = "bench/run rows", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class RowsBench implements Callable<Integer> {
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
  // Every row passes, so that the flags' cost is not hidden by a smaller graph.
  private static final List<String> FLAGS =
      List.of("--where=status!=FAILED", "--time-field=created_at", "--since=" + START);

  // The bank is the same in every row, so the graph is too.
  private static final List<String> TEMPLATES =
      List.of("--source-field={bank}/{payer}", "--target-field={bank}/{payee}");

  @Option(names = "--rows", description = "The payments, on a power-law graph.")
  private int rows = 10_000_000;

  @Option(names = "--rounds", description = "Timed runs of each command; the median counts.")
  private int rounds = 5;

  @Option(names = "--against", description = "Another release's launcher, timed without the flags.")
  private @Nullable Path other;

  public static void main(String[] args) {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.defaultLogLevel", "off");
    System.exit(new CommandLine(new RowsBench()).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    Path file = Files.createTempFile("dicut-bench", ".csv");
    file.toFile().deleteOnExit();
    try (EmbeddedBroker broker = EmbeddedBroker.start()) {
      write(file, broker.bootstrapServers());
      print(
          "| %,d rows | Seconds in the first pass | Speed with the flags | Speed with templates | Speed against the other release |",
          rows);
      print("|---|---|---|---|---|");
      List<String> run =
          List.of(
              "run",
              "--bootstrap-server=" + broker.bootstrapServers(),
              "--topic=payments",
              "--weight-field=amount");
      compare("JSON on a topic", run);
      compare("CSV, weighted", List.of("estimate", file.toString(), "--weight-column=amount"));
      compare("CSV, unweighted", List.of("estimate", file.toString()));
    }
    return 0;
  }

  private void write(Path file, String servers) throws IOException {
    try (Cluster cluster =
            Cluster.connect(Settings.DEFAULTS.with(Catalog.BOOTSTRAP_SERVER, servers));
        Producer<byte[], byte[]> producer =
            cluster.newProducer(Map.of("batch.size", 256 << 10, "linger.ms", 50));
        PrintWriter csv = new PrintWriter(Files.newBufferedWriter(file))) {
      cluster.maker().ensure(new TopicSpec("payments", 4, Map.of(), Map.of(), "edges"));
      csv.println("payer,payee,amount,status,created_at,bank");
      SplittableRandom random = new SplittableRandom(1);
      Family.POWERLAW.generate(
          rows / 10,
          rows,
          1,
          (source, target) -> {
            BigDecimal amount = BigDecimal.valueOf(random.nextInt(1, 500_000), 2);
            Instant time = START.plusMillis(random.nextInt(1 << 30));
            csv.println("a" + source + ",a" + target + "," + amount + ",SETTLED," + time + ",011");
            String json =
                "{\"payer\":\"a"
                    + source
                    + "\",\"payee\":\"a"
                    + target
                    + "\",\"amount\":"
                    + amount
                    + ",\"status\":\"SETTLED\",\"created_at\":\""
                    + time
                    + "\",\"bank\":\"011\"}";
            var unused =
                producer.send(
                    new ProducerRecord<>(
                        "payments",
                        ("p" + random.nextLong()).getBytes(UTF_8),
                        json.getBytes(UTF_8)));
          });
    }
  }

  private void compare(String name, List<String> command) throws IOException, InterruptedException {
    Path own = Path.of(System.getProperty("dicut.home"), "bin", "dicut");
    double[][] seconds = new double[4][rounds];
    for (int round = 0; round < rounds; round++) {
      seconds[0][round] = passSeconds(own, command, List.of());
      seconds[1][round] = passSeconds(own, command, FLAGS);
      seconds[3][round] = passSeconds(own, command, TEMPLATES);
      seconds[2][round] = other == null ? Double.NaN : passSeconds(other, command, List.of());
    }
    double plain = median(seconds[0]);
    print(
        "| %s | %.1f | %.2f | %.2f | %.2f |",
        name,
        plain,
        plain / median(seconds[1]),
        plain / median(seconds[3]),
        median(seconds[2]) / plain);
  }

  private static double passSeconds(Path launcher, List<String> command, List<String> flags)
      throws IOException, InterruptedException {
    ProcessBuilder process =
        new ProcessBuilder(
            Stream.of(List.of(launcher.toString()), command, flags, List.of("--json", "--quiet"))
                .flatMap(List::stream)
                .toList());
    process.environment().keySet().removeAll(List.of("DICUT_MAIN", "DICUT_CLASSPATH"));
    // Releases must not share a control topic.
    process.environment().put("DICUT_APPLICATION_ID", "rows-" + UUID.randomUUID());
    Process started = process.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    JsonNode result = new ObjectMapper().readTree(started.getInputStream().readAllBytes());
    if (started.waitFor() != 0) {
      throw new IllegalStateException("a timed command failed: " + process.command());
    }
    // The second pass ends with the solver, whose time is not the reader's.
    return result.get("passMillis").get(0).asLong() / 1e3;
  }
}
