package io.dicut.topology.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.topology.internal.config.Settings;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ClientPropertiesTest {
  @Test
  void aTopicThatMayBeTieredGetsTimeForARemoteRead() {
    Map<String, String> tiered = Map.of("remote.storage.enable", "true");

    assertThat(fetchWait(Map.of(), tiered)).isEqualTo("500");
    assertThat(fetchWait(Map.of(), Map.of())).isEqualTo("500");
    assertThat(fetchWait(Map.of(), Map.of("remote.storage.enable", "false"))).isEqualTo("100");
    assertThat(fetchWait(Map.of("fetch.max.wait.ms", "3000"), tiered)).isEqualTo("3000");
  }

  private static String fetchWait(Map<String, String> given, Map<String, String> topicConfig) {
    Map<String, String> properties = new HashMap<>(given);
    properties.put("bootstrap.servers", "unused:9092");
    return new ClientProperties(Settings.fromProperties(properties))
        .forTopic(topicConfig)
        .phase("phase", 1)
        .get("fetch.max.wait.ms")
        .toString();
  }
}
