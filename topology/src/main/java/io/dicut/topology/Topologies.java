package io.dicut.topology;

import io.dicut.avro.RunStarted;
import io.dicut.topology.internal.config.EdgeTopics;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.config.WireFormats;
import io.dicut.topology.internal.passes.coordinator.ClusterCoordinatorIo;
import io.dicut.topology.internal.passes.coordinator.Coordinator;
import io.dicut.topology.internal.passes.phase.CursorClients;
import io.dicut.topology.internal.passes.phase.PartsReader;
import io.dicut.topology.internal.passes.phase.PassSpec;
import io.dicut.topology.internal.passes.phase.PhaseTopology;
import java.nio.ByteBuffer;
import java.time.InstantSource;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.Topology;

/**
 * The topologies of a run, to describe them or to host them yourself; {@link Dicut#run} does all of
 * that for you. Their records are bytes. Under {@code TopologyTestDriver} they run as they are; on
 * a broker they need {@link #clientSupplier()}, and fail at their start without it.
 */
public final class Topologies {
  private Topologies() {}

  /**
   * Returns the topology of one pass. For a sweep's later passes it reads the parts topic now. On a
   * broker, give it an application id that no other pass has, and {@code
   * isolation.level=read_committed}.
   *
   * @param run the control message that started the run
   * @param pass the pass, from 1
   * @param plan the joined chunks of the last pass boundary; empty for pass 1
   */
  public static Topology phase(DicutConfig config, RunStarted run, int pass, byte[] plan) {
    Settings settings = config.settings();
    return PhaseTopology.of(
        PassSpec.of(
            settings,
            WireFormats.registry(settings),
            run,
            pass,
            ByteBuffer.wrap(plan),
            new PartsReader(settings, InstantSource.system()),
            null),
        EdgeTopics.only(settings.forRun(run.getSettings()), "the topology of a pass"),
        CursorClients.CURSORS);
  }

  /**
   * Returns the coordinator's topology. It writes one result for each run only under {@code
   * processing.guarantee=exactly_once_v2}, and connects to the cluster itself to take snapshots.
   */
  public static Topology coordinator(DicutConfig config) {
    Settings settings = config.settings();
    return new Coordinator(
            settings,
            new ClusterCoordinatorIo(settings, null),
            WireFormats.results(settings, WireFormats.registry(settings)),
            Coordinator.IN_BACKGROUND)
        .topology(CursorClients.CURSORS);
  }

  /** Returns the clients for one {@code KafkaStreams} that runs one of these topologies. */
  public static KafkaClientSupplier clientSupplier() {
    return new CursorClients();
  }
}
