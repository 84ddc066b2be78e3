package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.Brokers;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Fault;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.WatchOracle;
import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunResult;
import io.dicut.topology.internal.cluster.ResultReader;
import io.dicut.topology.internal.cluster.TopicSpec;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two instances of {@code watch} on three brokers meet one seeded fault after another, while a
 * producer keeps writing upserts and deletes.
 */
@Tag("campaign")
class WatchCampaignTest {
  private static final int RUNS = Integer.getInteger("campaign.runs", 100);
  private static final long SEED = Long.getLong("campaign.seed", 1);
  private static final int GRAPHS = 4;
  private static final int KEYS = 3000;
  private static final int VERTICES = 150;

  private final Random random = new Random(SEED);
  private final DicutProcess[] instances = new DicutProcess[2];
  private final int[] foldersLost = new int[instances.length];
  @TempDir Path folder;

  @Test
  void everyCommittedResultMatchesTheTopicAtItsOffsetsAndItsPublishedCut() throws Exception {
    Map<String, Integer> struck = new TreeMap<>();
    ScheduledExecutorService writer = Executors.newSingleThreadScheduledExecutor();
    try (Brokers brokers = new Brokers(folder, Brokers.QUICK_TO_NOTICE);
        TestApp app = new TestApp(brokers.servers()).createTopic(3, Map.of());
        Producer<byte[], byte[]> producer =
            app.cluster.newProducer(Map.of("request.timeout.ms", 4000))) {
      // The oracle needs the sides' whole history.
      Map<String, String> history =
          Map.of("cleanup.policy", "compact", "min.compaction.lag.ms", "86400000");
      app.cluster.maker().ensure(new TopicSpec(cutTopic(app), 2, history, Map.of(), "a test"));
      Random changes = new Random(SEED);
      writer.scheduleAtFixedRate(
          () -> producer.send(change(app, changes)), 0, 10, TimeUnit.MILLISECONDS);
      start(app, 0);
      start(app, 1);
      try (ResultReader results = ResultReader.fromStart(app.cluster)) {
        awaitEveryGraph(app, results);
        for (int run = 0; run < RUNS; run++) {
          Thread.sleep(random.nextInt(1000));
          long start = System.nanoTime();
          String fault = strike(brokers, app);
          brokers.awaitHealth();
          awaitEveryGraph(app, results);
          struck.merge(fault, 1, Integer::sum);
          System.out.printf(
              "Run %d: %s, followed again after %d ms%n",
              run, fault, (System.nanoTime() - start) / 1_000_000);
        }
      }
      writer.shutdown();
      Stream.of(instances).forEach(DicutProcess::terminate);
      System.out.printf(
          "%d results matched the oracle, through %d faults of seed %d: %s%n",
          WatchOracle.check(app, cutTopic(app)), RUNS, SEED, struck);
    } finally {
      writer.shutdownNow();
      Stream.of(instances).filter(Objects::nonNull).forEach(DicutProcess::close);
    }
  }

  /** An upsert may change a key's ends, its weight and its graph. */
  private static ProducerRecord<byte[], byte[]> change(TestApp app, Random random) {
    int source = random.nextInt(VERTICES);
    String row =
        "{\"src\":\"a%d\",\"dst\":\"a%d\",\"w\":%d,\"g\":\"g%d\"}"
            .formatted(
                source,
                (source + 1 + random.nextInt(VERTICES - 1)) % VERTICES,
                1 + random.nextInt(500),
                random.nextInt(GRAPHS));
    return new ProducerRecord<>(
        app.topic,
        TestApp.bytes("p" + random.nextInt(KEYS)),
        random.nextInt(4) == 0 ? null : TestApp.bytes(row));
  }

  /** Waits until each graph has a result that covers what the topic holds now. */
  private void awaitEveryGraph(TestApp app, ResultReader results) {
    List<OffsetRange> held = app.cluster.topics().committedRanges(app.topic);
    Set<String> followed = new HashSet<>();
    await()
        .atMost(Duration.ofMinutes(3))
        .pollInSameThread()
        .failFast(
            () ->
                assertThat(instances)
                    .allSatisfy(one -> assertThat(one.isAlive()).as(one::err).isTrue()))
        .untilAsserted(
            () -> {
              results.poll(Duration.ofMillis(100)).stream()
                  .filter(result -> covers(result, held))
                  .forEach(result -> followed.add(result.getGraph()));
              assertThat(followed)
                  .as(() -> instances[0].err() + instances[1].err())
                  .hasSize(GRAPHS);
            });
  }

  private static boolean covers(RunResult result, List<OffsetRange> held) {
    return result.getOffsets().size() == held.size()
        && result.getOffsets().stream()
            .allMatch(range -> range.getEnd() >= held.get(range.getPartition()).getEnd());
  }

  private String strike(Brokers brokers, TestApp app) throws IOException, InterruptedException {
    Fault fault = Fault.values()[random.nextInt(Fault.values().length)];
    if (random.nextInt(3) == 0) {
      int node = random.nextInt(Brokers.SIZE);
      if (fault.strike(brokers.node(node), random)) {
        brokers.start(node);
      }
      return fault + " broker";
    }
    int which = random.nextInt(instances.length);
    boolean losesState = fault != Fault.FREEZE && random.nextBoolean();
    foldersLost[which] += losesState ? 1 : 0;
    if (fault.strike(instances[which], random)) {
      start(app, which);
    }
    return fault + (losesState ? " instance and lose its state" : " instance");
  }

  private void start(TestApp app, int which) throws IOException {
    instances[which] =
        new DicutProcess(
            folder,
            "watch",
            app.flags(),
            List.of("--group-by=g", "--weight-field=w", "--every=500ms", "--http-port=0"),
            List.of("--cut-topic", cutTopic(app)),
            List.of("--state-dir", folder.resolve("state-" + which + "-" + foldersLost[which])),
            CrashTest.QUICK_FAILOVER,
            "--command-property=num.standby.replicas=1",
            "--command-property=request.timeout.ms=4000");
    instances[which].awaitErr("The page is at");
  }

  private static String cutTopic(TestApp app) {
    return "sides-of-" + app.id;
  }
}
