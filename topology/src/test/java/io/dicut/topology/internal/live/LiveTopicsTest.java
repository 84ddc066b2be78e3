package io.dicut.topology.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.rows.internal.ends.ExcludedVertices;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.config.Catalog;
import io.dicut.topology.internal.config.Names;
import io.dicut.topology.internal.config.Settings;
import io.dicut.topology.internal.live.cut.ActiveTasks;
import io.dicut.topology.internal.live.task.LiveSetup;
import java.time.InstantSource;
import java.util.List;
import org.apache.kafka.streams.TopologyDescription;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A cluster that forbids making topics has only those that {@code dicut topics} lists. */
class LiveTopicsTest {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theListedChangelogsAreThoseOfTheTopologysStores(boolean grouped) {
    Settings plain =
        Settings.DEFAULTS.with(Catalog.TOPIC, "edges").with(Catalog.APPLICATION_ID, "app");
    Settings settings = grouped ? plain.with(Catalog.GROUP_BY, "currency") : plain;
    List<String> changelogs =
        LiveTopology.ofWatch(
                LiveSetup.of(Names.LIVE, settings, ExcludedVertices.NONE, null),
                null,
                new ActiveTasks(),
                InstantSource.system())
            .describe()
            .subtopologies()
            .stream()
            .flatMap(part -> part.nodes().stream())
            .filter(TopologyDescription.Processor.class::isInstance)
            .flatMap(node -> ((TopologyDescription.Processor) node).stores().stream())
            .filter(store -> !store.endsWith("-commit"))
            .map(store -> "app-" + store + "-changelog")
            .toList();

    assertThat(changelogs).hasSize(grouped ? 3 : 2).allMatch(Names.of(settings)::isInternal);
    assertThat(TopicSpec.live(settings, 4))
        .map(TopicSpec::name)
        .filteredOn(name -> name.endsWith("-changelog"))
        .containsExactlyInAnyOrderElementsOf(changelogs);
  }
}
