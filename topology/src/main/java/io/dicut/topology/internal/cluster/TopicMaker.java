package io.dicut.topology.internal.cluster;

import io.dicut.sketch.DicutException;
import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Names;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes the topics that are missing, with as much of their tuning as the cluster accepts. */
public record TopicMaker(Cluster cluster) {
  private static final Logger LOG = LoggerFactory.getLogger(TopicMaker.class);

  /** Makes the control, results and parts topics, or checks those that were made beforehand. */
  public void ensureApplication() {
    Names names = cluster.names();
    ensureLog("control", TopicSpec.control(names));
    cluster.topics().refuseForeignControlTopic();
    ensureOwn(TopicSpec.results(names));
    ensureLog("parts", TopicSpec.parts(names));
  }

  public void ensureChangelog(String phase, int partitions) {
    TopicSpec spec = TopicSpec.changelog(phase, partitions);
    if (ensureOwn(spec) != partitions) {
      throw new InvalidInputException(
          "the topic "
              + spec.name()
              + " must have "
              + partitions
              + " partitions, as the edge topic has");
    }
  }

  /** Under retention, the vertices that keep their side would disappear. */
  public void ensureCut(String topic, int partitions) {
    ensureOwn(TopicSpec.cut(topic, partitions));
    if (!cluster
        .topics()
        .config(topic)
        .getOrDefault("cleanup.policy", "compact")
        .equals("compact")) {
      throw new InvalidInputException(
          "the cut topic " + topic + " must have cleanup.policy=compact");
    }
  }

  /** Like {@link #ensure}, for a topic that the user's {@code topic.*} properties apply to. */
  public int ensureOwn(TopicSpec spec) {
    return ensure(spec.overriddenBy(cluster.settings()));
  }

  /**
   * Makes a topic unless it exists, so that one made beforehand needs no right to create. Returns
   * its partitions.
   */
  public int ensure(TopicSpec spec) {
    int partitions = cluster.topics().partitions(spec.name());
    if (partitions > 0) {
      return partitions;
    }
    try {
      create(spec);
    } catch (TopicExistsException e) {
      // Another instance was quicker.
    } catch (TopicAuthorizationException e) {
      throw new DicutException(
          "Kafka denied access to create the topic "
              + spec.name()
              + "; grant the ACLs of docs/clusters.md, or make the topics that 'dicut topics' lists",
          e);
    }
    // Waits for every leader. One that refused a producer's first batch, but came up in time for
    // the second, would take the first's retries as out of sequence until they expired.
    return cluster.topics().ownRanges(spec.name()).size();
  }

  private void create(TopicSpec spec) {
    Map<String, String> config = new TreeMap<>(spec.tuning());
    config.putAll(spec.needed());
    if (refusal(spec, config, false).isEmpty()) {
      return;
    }
    config.keySet().retainAll(spec.needed().keySet());
    requireAccepted(spec, config, true);
    for (Map.Entry<String, String> setting : spec.tuning().entrySet()) {
      config.put(setting.getKey(), setting.getValue());
      if (refusal(spec, config, true).isPresent()) {
        LOG.info("The cluster refuses {} for {}, which does without it", setting, spec.name());
        config.remove(setting.getKey());
      }
    }
    // Not every service checks a request that is only to be validated.
    if (refusal(spec, config, false).isPresent()) {
      requireAccepted(spec, spec.needed(), false);
    }
  }

  private void requireAccepted(TopicSpec spec, Map<String, String> config, boolean validateOnly) {
    refusal(spec, config, validateOnly)
        .ifPresent(
            why -> {
              throw new DicutException(
                  "Kafka refused to make the topic %s with %d partitions and %s: %s. Set replication.factor or topic.* to what it accepts, or make the topics that 'dicut topics' lists"
                      .formatted(spec.name(), spec.partitions(), config, why));
            });
  }

  private Optional<String> refusal(
      TopicSpec spec, Map<String, String> config, boolean validateOnly) {
    Optional<Short> replicas =
        Optional.ofNullable(cluster.settings().passThrough().get("replication.factor"))
            .map(factor -> Short.valueOf(factor.toString().strip()));
    NewTopic wanted =
        new NewTopic(spec.name(), Optional.of(spec.partitions()), replicas).configs(config);
    try {
      cluster.ask(
          admin ->
              admin
                  .createTopics(
                      List.of(wanted), new CreateTopicsOptions().validateOnly(validateOnly))
                  .all());
      return Optional.empty();
    } catch (PolicyViolationException | InvalidConfigurationException | InvalidRequestException e) {
      // Kafka's newer clients count a lack of rights among the faults of configuration.
      if (AuthorizationException.class.isInstance(e)
          || AuthenticationException.class.isInstance(e)) {
        throw e;
      }
      return Optional.of(String.valueOf(e.getMessage()).replaceFirst("\\.$", ""));
    }
  }

  private void ensureLog(String role, TopicSpec spec) {
    String topic = spec.name();
    if (ensureOwn(spec) != 1 || Topics.isCompacted(cluster.topics().config(topic))) {
      throw new InvalidInputException(
          "the " + role + " topic " + topic + " must have one partition and must not be compacted");
    }
  }
}
