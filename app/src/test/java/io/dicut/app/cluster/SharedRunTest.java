package io.dicut.app.cluster;

import static io.dicut.app.support.TestApp.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.app.support.Brake;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.Graphs;
import io.dicut.app.support.TestApp;
import io.dicut.avro.PartitionProgress;
import io.dicut.avro.PassCompleted;
import io.dicut.avro.RunResult;
import io.dicut.serdes.internal.json.PlainJson;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs that share instances, a control topic or an unsteady broker with something else. */
class SharedRunTest {
  private static final String CLAIM = "is now the coordinator";

  private final List<DicutProcess> instances = new ArrayList<>();
  @AutoClose final TestApp app = new TestApp();
  @TempDir Path folder;
  private Path graph;

  @BeforeEach
  void load() {
    graph = Graphs.generate(folder, "powerlaw", 10_000, 40_000);
    app.load(graph, 6);
  }

  @AfterEach
  void killInstances() {
    instances.forEach(DicutProcess::close);
  }

  @Test
  void oneInstanceJoinsAndThenTheCoordinatorDies() throws IOException {
    serve();
    app.awaitControl(PartitionProgress.class);
    serve().awaitErr("Starting pass");
    awaitSecondPass();

    coordinator().close();

    assertOneUndisturbedResult();
    assertThat(instances).anyMatch(instance -> instance.err().contains("resumes from its store"));
  }

  @Test
  @Tag("slow")
  void ofThreeInstancesAWorkerDiesInOnePassAndTheCoordinatorInTheNext() throws IOException {
    serve();
    serve().awaitErr("Starting pass");
    app.awaitControl(PartitionProgress.class);
    DicutProcess third = serve();
    DicutProcess coordinator = coordinator();
    instances.stream()
        .filter(other -> other != coordinator && other != third)
        .findFirst()
        .orElseThrow()
        .close();
    awaitSecondPass();

    coordinator().close();

    assertOneUndisturbedResult();
  }

  @Test
  void twoRunsAskedForAtOnceGetOneResultEach() {
    try (Cli first = Cli.start("run", app.flags(), "--budget=8000", "--seed=1");
        Cli second = Cli.start("run", app.flags(), "--budget=8000", "--seed=2")) {
      assertThat(Cli.answer(first.json())).isEqualTo(undisturbed(1));
      assertThat(Cli.answer(second.json())).isEqualTo(undisturbed(2));
    }
    assertThat(app.results()).extracting(RunResult::getSeed).containsExactlyInAnyOrder(1L, 2L);
  }

  @Test
  void duplicateStaleAndUnreadableControlMessagesChangeNothing() {
    String control = app.cluster.names().controlTopic();
    app.run("--budget=8000", "--seed=2").json();

    try (Cli run = Cli.start("run", app.flags(), "--budget=8000", Brake.limitTo(15_000))) {
      for (int boundaries = 1; boundaries <= 2; boundaries++) {
        int wanted = boundaries;
        await()
            .atMost(TestApp.PATIENCE)
            .until(() -> app.control(PassCompleted.class).size() >= wanted);
        for (ConsumerRecord<byte[], byte[]> old : app.read(control)) {
          app.write(new ProducerRecord<>(control, old.key(), old.value()));
        }
        app.write(new ProducerRecord<>(control, bytes("what is this")));
        app.write(new ProducerRecord<>(control, new byte[] {(byte) 0xC3, 1, 7}));
        app.write(new ProducerRecord<>(control, null));
      }
      assertThat(Cli.answer(run.json())).isEqualTo(undisturbed(1));
    }
    assertThat(app.results()).extracting(RunResult::getSeed).containsExactly(2L, 1L);
  }

  @Test
  void aBrokerRestartOnlyDelaysARun() {
    try (EmbeddedBroker broker = EmbeddedBroker.start();
        TestApp own = new TestApp(broker)) {
      own.load(graph, 3);
      try (Cli run = Cli.start("run", own.flags(), "--budget=8000", Brake.limitTo(15_000))) {
        own.awaitControl(PartitionProgress.class);
        broker.stop();
        broker.restart();

        assertThat(Cli.answer(run.json())).isEqualTo(undisturbed(1));
      }
      assertThat(own.results()).hasSize(1);
    }
  }

  @Test
  @Tag("slow")
  void aBrokerThatStaysAwayEndsTheCommand() {
    try (EmbeddedBroker broker = EmbeddedBroker.start();
        TestApp own = new TestApp(broker)) {
      own.load(graph, 3);
      try (Cli run =
          Cli.start(
              "run",
              own.flags(),
              "--stall-timeout=15s",
              "--connect-timeout=5s",
              Brake.limitTo(2000))) {
        own.awaitControl(PartitionProgress.class);
        broker.stop();

        assertThat(run.failure(1)).contains("cannot reach a broker");
      }
    }
  }

  private DicutProcess serve() throws IOException {
    DicutProcess instance =
        new DicutProcess(
            folder,
            "serve",
            app.flags(),
            "--budget=8000",
            "--seed=1",
            Brake.limitTo(3000),
            CrashTest.QUICK_FAILOVER);
    instances.add(instance);
    return instance;
  }

  private void awaitSecondPass() {
    await()
        .atMost(TestApp.PATIENCE)
        .until(() -> app.control(PartitionProgress.class).stream().anyMatch(p -> p.getPass() == 2));
  }

  /** Finds the instance with the latest claim; a log line starts with its time. */
  private DicutProcess coordinator() {
    return instances.stream()
        .max(
            Comparator.comparing(
                one ->
                    one.err().lines().filter(line -> line.contains(CLAIM)).reduce("", (a, b) -> b)))
        .orElseThrow();
  }

  private void assertOneUndisturbedResult() {
    assertThat(app.results()).isEmpty();
    app.awaitResults(1);
    app.awaitStandingTopics(3);
    assertThat(app.results())
        .map(result -> Cli.answer(Cli.parse(PlainJson.write(result))))
        .containsExactly(undisturbed(1));
  }

  private List<JsonNode> undisturbed(int seed) {
    return Cli.answer(Cli.run("estimate", graph, "--json", "--budget=8000", "--seed", seed).json());
  }
}
