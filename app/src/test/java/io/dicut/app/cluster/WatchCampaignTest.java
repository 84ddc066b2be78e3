package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.dicut.app.support.AbortingWriter;
import io.dicut.app.support.Brokers;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Fault;
import io.dicut.app.support.Releases;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.WatchOracle;
import io.dicut.avro.Alert;
import io.dicut.avro.OffsetRange;
import io.dicut.avro.RunResult;
import io.dicut.serdes.DicutSerdes;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.cluster.ResultReader;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.result.Alerts;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Two instances of {@code watch} with a window, on three brokers, meet one seeded fault after
 * another. Meanwhile a producer commits and aborts changes, and the cleaner compacts them.
 */
@Tag("campaign")
class WatchCampaignTest {
  private static final int RUNS = Integer.getInteger("campaign.runs", 100);
  private static final long SEED = Long.getLong("campaign.seed", 1);

  /** The commit of an earlier release to try in place of this one. */
  private static final String RELEASE = System.getProperty("campaign.release");

  private enum Trouble {
    BROKER,
    INSTANCE,
    /** All brokers freeze briefly, again and again, so that commits time out. */
    STUTTER,
    DELETED_GROUP,
    LOST_TOPIC,
    GENERATION
  }

  private static final List<Trouble> TROUBLES =
      Stream.of(
              System.getProperty(
                      "campaign.troubles",
                      "BROKER,BROKER,INSTANCE,INSTANCE,INSTANCE,STUTTER,STUTTER,DELETED_GROUP,LOST_TOPIC,GENERATION")
                  .split(","))
          .map(Trouble::valueOf)
          .toList();

  private final Random random = new Random(SEED);
  private final DicutProcess[] instances = new DicutProcess[2];
  private final int[] foldersLost = new int[instances.length];
  private final List<DicutProcess> everStarted = new ArrayList<>();
  private int generation;
  private TestApp app;
  private ResultReader results;

  @TempDir Path folder;

  @Test
  void everyCommittedResultMatchesTheTopicAtItsOffsetsAndItsPublishedCut() throws Exception {
    Map<String, String> cleaning = new HashMap<>(Brokers.QUICK_TO_NOTICE);
    cleaning.put("log.cleaner.backoff.ms", "2000");
    Map<String, String> compacted =
        Map.of(
            "cleanup.policy",
            "compact",
            "segment.ms",
            "15000",
            "min.compaction.lag.ms",
            "90000",
            "min.cleanable.dirty.ratio",
            "0.01");
    try (Brokers brokers = new Brokers(folder, cleaning);
        TestApp opened = new TestApp(brokers.servers()).createTopic(3, compacted);
        AbortingWriter writer = new AbortingWriter(opened, SEED)) {
      app = opened;
      // The oracle needs the sides' whole history.
      Map<String, String> history =
          Map.of("cleanup.policy", "compact", "min.compaction.lag.ms", "86400000");
      app.cluster.maker().ensure(new TopicSpec(cutTopic(), 2, history, Map.of(), "a test"));
      startBoth();
      Map<String, Integer> struck = strikeAll(brokers);
      List<ConsumerRecord<byte[], byte[]>> written = writer.stop();
      Stream.of(instances).forEach(DicutProcess::terminate);
      if (RELEASE == null) {
        System.out.printf("%d alerts were each written once.%n", checkAlerts());
      }
      System.out.printf(
          "%d results matched the oracle, through %d faults of seed %d: %s. The cleaner left %d of %d records, and skipped records were read again %d times.%n",
          WatchOracle.check(app, cutTopic(), written),
          RUNS,
          SEED,
          struck,
          app.read(app.topic).size(),
          written.size(),
          everStarted.stream()
              .flatMap(one -> one.err().lines())
              .filter(line -> line.contains("passed over"))
              .count());
    } finally {
      everStarted.forEach(DicutProcess::close);
    }
  }

  /**
   * The topic has the results' alerts, and within a generation those add up to each result's open
   * ones.
   */
  private int checkAlerts() {
    Map<String, Set<String>> open = new HashMap<>();
    List<String> events = new ArrayList<>();
    for (RunResult result : app.results()) {
      Set<String> ids =
          open.computeIfAbsent(
              result.getSettings().get("generation") + "/" + result.getGraph(),
              unused -> new HashSet<>());
      for (Alert alert : result.getAlerts()) {
        assertThat(Alerts.isFiring(alert) ? ids.add(alert.getId()) : ids.remove(alert.getId()))
            .as("%s", alert)
            .isTrue();
        events.add(alert.getId() + alert.getStatus());
      }
      assertThat(result.getOpenAlerts()).map(Alert::getId).containsExactlyInAnyOrderElementsOf(ids);
    }
    assertThat(events).doesNotHaveDuplicates();
    assertThat(app.read(alertsTopic()))
        .map(
            record ->
                DicutSerdes.alert().deserializer().deserialize(record.topic(), record.value()))
        .map(alert -> alert.getId() + alert.getStatus())
        .containsExactlyInAnyOrderElementsOf(events);
    return events.size();
  }

  private String alertsTopic() {
    return "alerts-of-" + app.id;
  }

  private Map<String, Integer> strikeAll(Brokers brokers) throws Exception {
    Map<String, Integer> struck = new TreeMap<>();
    try (ResultReader reader = ResultReader.fromStart(app.cluster)) {
      results = reader;
      assertThat(isFollowedAgain()).as(this::errors).isTrue();
      for (int run = 0; run < RUNS; run++) {
        Thread.sleep(random.nextInt(1000));
        long start = System.nanoTime();
        String fault = strike(TROUBLES.get(random.nextInt(TROUBLES.size())), brokers);
        brokers.awaitHealth();
        assertThat(isFollowedAgain()).as(() -> fault + errors()).isTrue();
        struck.merge(fault, 1, Integer::sum);
        System.out.printf(
            "Run %d: %s, followed again after %d ms%n",
            run, fault, (System.nanoTime() - start) / 1_000_000);
      }
    }
    return struck;
  }

  private String strike(Trouble trouble, Brokers brokers) throws Exception {
    Fault fault = Fault.values()[random.nextInt(Fault.values().length)];
    int which = random.nextInt(trouble == Trouble.BROKER ? Brokers.SIZE : instances.length);
    switch (trouble) {
      case BROKER -> {
        if (fault.strike(brokers.node(which), random)) {
          brokers.start(which);
        }
        return fault + " broker";
      }
      case INSTANCE -> {
        foldersLost[which] += fault != Fault.FREEZE && random.nextBoolean() ? 1 : 0;
        if (fault.strike(instances[which], random)) {
          start(which);
        }
        return fault + " instance";
      }
      case STUTTER -> stutter(brokers);
      case DELETED_GROUP -> {
        Stream.of(instances).forEach(DicutProcess::terminate);
        await()
            .atMost(TestApp.PATIENCE)
            .until(() -> new Janitor(app.cluster).deleteGroupIfEmpty(names().liveId()));
        startBoth();
      }
      case LOST_TOPIC -> {
        return loseTopic();
      }
      case GENERATION -> rollGeneration(which);
    }
    return trouble.name();
  }

  private void stutter(Brokers brokers) throws Exception {
    for (int turn = 0; turn < 16; turn++) {
      for (int node = 0; node < Brokers.SIZE; node++) {
        brokers.node(node).freeze(turn % 2 == 0);
      }
      Thread.sleep(turn % 2 == 0 ? 700 : 500);
    }
  }

  /** The instances must go on with right results, or refuse with a remedy that works. */
  private String loseTopic() throws IOException, InterruptedException {
    Stream.of(instances).forEach(DicutProcess::terminate);
    String part =
        List.of(Names.READERS, Names.GROUPS, Names.CHANGES, Names.GRAPHS).get(random.nextInt(4));
    new Janitor(app.cluster).deleteTopic(names().liveTopic(part));
    foldersLost[0] += random.nextInt(2);
    Thread.sleep(1000);
    startBoth();
    if (isFollowedAgain()) {
      return "lost " + part + ", and went on";
    }
    assertThat(errors()).contains("--generation " + (generation + 1));
    Stream.of(instances).forEach(DicutProcess::terminate);
    generation++;
    startBoth();
    return "lost " + part + ", and refused";
  }

  private void rollGeneration(int first) throws IOException {
    instances[first].terminate();
    generation++;
    start(first);
    DicutProcess older = instances[1 - first];
    assertThat(older.exit()).isEqualTo(2);
    assertThat(older.err()).contains("generation " + generation + " has taken over");
    start(1 - first);
  }

  /**
   * Waits until each graph has a result that covers what the topic holds now, or an instance ends.
   */
  private boolean isFollowedAgain() {
    List<OffsetRange> held = app.cluster.topics().committedRanges(app.topic);
    Set<String> followed = new HashSet<>();
    await()
        .atMost(Duration.ofMinutes(3))
        .pollInSameThread()
        .untilAsserted(
            () -> {
              results.poll(Duration.ofMillis(100)).stream()
                  .filter(result -> covers(result, held))
                  .forEach(result -> followed.add(result.getGraph()));
              assertThat(followed.size() == AbortingWriter.GRAPHS || !areAlive())
                  .as(this::errors)
                  .isTrue();
            });
    return areAlive();
  }

  private static boolean covers(RunResult result, List<OffsetRange> held) {
    return result.getOffsets().size() == held.size()
        && result.getOffsets().stream()
            .allMatch(range -> range.getEnd() > held.get(range.getPartition()).getEnd());
  }

  private boolean areAlive() {
    return Stream.of(instances).allMatch(DicutProcess::isAlive);
  }

  private String errors() {
    return instances[0].err() + instances[1].err();
  }

  private void startBoth() throws IOException {
    launch(0);
    start(1);
    instances[0].awaitErr("The page is at");
  }

  private void start(int which) throws IOException {
    launch(which);
    instances[which].awaitErr("The page is at");
  }

  private void launch(int which) throws IOException {
    List<String> command =
        Cli.words(
            "watch",
            app.flags(),
            List.of(
                "--group-by=g",
                "--weight-field=w",
                "--window=3m",
                "--every=500ms",
                "--http-port=0"),
            generation == 0 ? List.of() : List.of("--generation", generation),
            List.of("--cut-topic", cutTopic()),
            // Levels so low that ordinary traffic alerts all the time.
            RELEASE == null
                ? List.of("--alerts-topic", alertsTopic(), "--alert-level=off,volume=3")
                : List.of(),
            List.of("--state-dir", folder.resolve("state-" + which + "-" + foldersLost[which])),
            CrashTest.QUICK_FAILOVER,
            "--command-property=num.standby.replicas=1",
            "--command-property=producer.max.block.ms=500",
            "--command-property=request.timeout.ms=4000");
    instances[which] =
        RELEASE == null
            ? new DicutProcess(folder, command)
            : Releases.start(RELEASE, folder, command);
    everStarted.add(instances[which]);
  }

  private Names names() {
    return app.cluster.names().inGeneration(generation);
  }

  private String cutTopic() {
    return "sides-of-" + app.id;
  }
}
