package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.Brake;
import io.dicut.app.support.Brokers;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Fault;
import io.dicut.app.support.Graphs;
import io.dicut.app.support.SideTable;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.Trap;
import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunRequested;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.cluster.Topics;
import io.dicut.topology.internal.config.SourceTopic;
import io.dicut.topology.internal.result.Results;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.common.IsolationLevel;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs on three brokers and two instances, each with one seeded fault at a seeded moment. The
 * time-outs by which a cluster notices a fault are shortened, so that a hundred fit half an hour.
 */
@Tag("campaign")
class FaultCampaignTest {
  private static final int RUNS = Integer.getInteger("campaign.runs", 100);
  private static final long SEED = Long.getLong("campaign.seed", 1);
  private static final List<String> ALGORITHMS = List.of("probe", "sweep");

  private final Random random = new Random(SEED);
  private final DicutProcess[] instances = new DicutProcess[2];
  @TempDir Path folder;
  // The rows of the last sweep's cut, as the file engine gives them.
  private List<String> cut = List.of();

  @Test
  void everyRunGivesTheUndisturbedAnswerOnce() throws Exception {
    // The cuts of the two graphs differ in most vertices, so each sweep has much to publish.
    List<Path> graphs =
        List.of(
            Graphs.generate(folder, "powerlaw", 10_000, 40_000),
            Graphs.generate(folder, "random", 12_000, 40_001));
    Map<String, Integer> struck = new TreeMap<>();
    try (Brokers brokers = new Brokers(folder, Brokers.QUICK_TO_NOTICE);
        TestApp app = new TestApp(brokers.servers())) {
      for (int at = 0; at < graphs.size(); at++) {
        app.load(graphs.get(at), app.topic + at, 6);
      }
      SideTable sides = new SideTable(app, "sides-of-" + app.id);
      serve(app, 0);
      serve(app, 1);
      Map<String, Long> millis = new HashMap<>();
      for (int run = -2 * ALGORITHMS.size(); run < RUNS; run++) {
        String algorithm = ALGORITHMS.get(Math.floorMod(run, ALGORITHMS.size()));
        int graph = Math.floorMod(Math.floorDiv(run, ALGORITHMS.size()), graphs.size());
        Map<String, String> method =
            Map.of("budget", "8000", "seed", Integer.toString(run), "algorithm", algorithm);
        Map<String, String> settings = new HashMap<>(method);
        settings.put("topic", app.topic + graph);
        if (algorithm.equals("sweep")) {
          settings.put("cut-topic", sides.topic());
        }
        int before = run + 2 * ALGORITHMS.size();
        app.cluster.send(new RunRequested("campaign-" + run, settings));
        // The first runs only warm the processes, and show how long a run takes.
        String fault =
            run < 0
                ? "none"
                : strike(brokers, app, awaitMoment(sides, algorithm, millis.get(algorithm)));
        RunResult result = app.awaitResults(before + 1).get(before);
        System.out.println(
            "Run "
                + run
                + ", "
                + algorithm
                + ": "
                + fault
                + ", "
                + result.getStatus()
                + " in "
                + Duration.between(result.getStartedAt(), result.getFinishedAt()).toMillis()
                + " ms");
        assertUndisturbed(result, graphs.get(graph), method, fault);
        // The shortest run so far is the nearest to an undisturbed one.
        millis.merge(
            algorithm,
            Duration.between(result.getStartedAt(), result.getFinishedAt()).toMillis(),
            Math::min);
        if (run >= 0) {
          struck.merge(fault.replaceAll(" \\d.*", ""), 1, Integer::sum);
        }
        brokers.awaitHealth();
        // Only now, so that an instance that was thawed has had time to do harm.
        for (IsolationLevel isolation : IsolationLevel.values()) {
          assertThat(cut.isEmpty() || sides.rows(isolation).equals(cut))
              .as("after %s, a %s reader has the last cut", fault, isolation)
              .isTrue();
        }
        assertThat(instances)
            .allSatisfy(instance -> assertThat(instance.isAlive()).as(instance.err()).isTrue());
      }
      assertThat(app.results())
          .hasSize(RUNS + 2 * ALGORITHMS.size())
          .extracting(RunResult::getSeed)
          .doesNotHaveDuplicates();
      System.out.println(
          RUNS + " runs of seed " + SEED + " gave the undisturbed answer once: " + struck);
    } finally {
      Stream.of(instances).filter(Objects::nonNull).forEach(DicutProcess::close);
    }
  }

  private void assertUndisturbed(
      RunResult result, Path graph, Map<String, String> method, String fault) throws IOException {
    Path cutFile = folder.resolve("cut.csv");
    boolean sweep = method.get("algorithm").equals("sweep");
    List<String> flags = method.entrySet().stream().map(flag -> "--" + flag).toList();
    Cli expected =
        Cli.run(
            "estimate", graph, "--json", flags, sweep ? List.of("--cut-out", cutFile) : List.of());
    assertThat(Cli.answer(Cli.parse(Results.json(result))))
        .as("%s: %s", fault, result.getError())
        .isEqualTo(Cli.answer(expected.json()));
    if (sweep) {
      Set<String> before = Set.copyOf(cut);
      cut = SideTable.rowsOf(cutFile);
      assertThat(result.getSwitched())
          .as(fault)
          .isEqualTo(
              cut.stream().map(FaultCampaignTest::onTheOtherSide).filter(before::contains).count());
    }
  }

  private static String onTheOtherSide(String row) {
    return row.endsWith(",sink")
        ? row.replace(",sink", ",source")
        : row.replace(",source", ",sink");
  }

  /** Waits for a random moment of a run. In half of the sweeps, that is as the cut is published. */
  private String awaitMoment(SideTable sides, String algorithm, long runMillis)
      throws InterruptedException {
    if (algorithm.equals("sweep") && random.nextBoolean()) {
      Topics topics = sides.app().cluster.topics();
      SourceTopic topic = topics.require(sides.topic());
      List<OffsetRange> before = topics.ranges(topic, IsolationLevel.READ_UNCOMMITTED);
      await()
          .atMost(TestApp.PATIENCE)
          .until(() -> !topics.ranges(topic, IsolationLevel.READ_UNCOMMITTED).equals(before));
      return "while publishing";
    }
    long moment = (long) (random.nextDouble() * runMillis);
    Thread.sleep(moment);
    return "at " + moment + " ms";
  }

  private String strike(Brokers brokers, TestApp app, String moment)
      throws IOException, InterruptedException {
    Fault fault = Fault.values()[random.nextInt(Fault.values().length)];
    boolean broker = random.nextBoolean();
    int which = random.nextInt(broker ? Brokers.SIZE : instances.length);
    boolean ended = fault.strike(broker ? brokers.node(which) : instances[which], random);
    if (ended && broker) {
      brokers.start(which);
    } else if (ended) {
      serve(app, which);
    }
    return fault + (broker ? " broker " : " instance ") + which + " " + moment;
  }

  private void serve(TestApp app, int which) throws IOException {
    instances[which] =
        new DicutProcess(
            folder,
            "serve",
            app.connection(),
            "--topic=" + app.topic + 0,
            "--every=off",
            "--http-port=0",
            Brake.limitTo(40_000),
            Trap.slowSides(),
            CrashTest.QUICK_FAILOVER,
            "--command-property=request.timeout.ms=4000");
    instances[which].awaitErr("The page is at");
  }
}
