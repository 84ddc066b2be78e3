package io.dicut.topology.internal.operations;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.internal.live.VertexReport;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.result.Blindness;
import io.dicut.topology.internal.result.Progress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;

/** What the HTTP routes show of a long-running instance, apart from its results. Thread-safe. */
public interface InstanceStatus {
  Settings settings();

  /** Returns what keeps the instance from being ready, such as a missing topic. */
  Optional<String> obstacle();

  /** Returns why it cannot see its topic's changes, if it cannot. That is an obstacle too. */
  default Optional<Blindness> blindness() {
    return Optional.empty();
  }

  /** Returns why the instance has stopped working, if it has. */
  Optional<DicutException> failure();

  /** Returns the metrics of its Streams applications, by their role. */
  Map<String, Map<MetricName, ? extends Metric>> metrics();

  /** Returns how many alerts wait for the webhook here. There is no number without a webhook. */
  default OptionalLong undelivered() {
    return OptionalLong.empty();
  }

  /** Returns the run that is under way. Only {@code serve} has runs. */
  default Optional<Progress> progress() {
    return Optional.empty();
  }

  /** Returns the live graphs. Only {@code watch} has them. */
  default Optional<Live> live() {
    return Optional.empty();
  }

  /** The live graphs of an application, as one of its instances sees them. */
  interface Live {
    /**
     * Returns how many offsets of the topic this instance's graphs have yet to read; nothing if it
     * holds none. Results are written only after changes, so at a lag of 0 the last one is still
     * current.
     */
    OptionalLong lag();

    /**
     * Looks a vertex up, with a bounded amount of work.
     *
     * @param graph the value of {@code --group-by}; empty without it
     * @param shown how many of its payers, and of its payees, to give
     */
    Lookup lookUp(String graph, String name, int shown);

    /** Returns the names of up to so many of a graph's vertices, in UTF-8, if it is held here. */
    List<byte[]> names(String graph, int most);
  }

  /** The answer to a look-up. */
  sealed interface Lookup {
    /** The vertex has live edges. */
    record Found(VertexReport vertex) implements Lookup {}

    /** The graph has no such vertex, or there is no such graph. */
    record Unknown() implements Lookup {}

    /** Another instance holds the graph. Its address is {@code HOST:PORT}, if it serves HTTP. */
    record Elsewhere(Optional<String> address) implements Lookup {}

    /** No instance can answer right now, for example while the graph is being restored. */
    record Unavailable(String reason) implements Lookup {}
  }
}
