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

/** Creates missing topics. Optional settings that the cluster refuses are left out. */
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
          "the topic %s must have %s partitions, as the edge topic has"
              .formatted(spec.name(), partitions));
    }
  }

  /**
   * The cut topic must be compacted only. Retention would delete vertices that never change side.
   */
  public void ensureCut(String topic, int partitions) {
    ensureOwn(TopicSpec.cut(topic, partitions));
    String policy = cluster.topics().config(topic).getOrDefault("cleanup.policy", "compact");
    if (!policy.equals("compact")) {
      throw new InvalidInputException(
          "the cut topic " + topic + " must have cleanup.policy=compact");
    }
  }

  /** Like {@link #ensure}, for a topic that the user's {@code topic.*} properties apply to. */
  public int ensureOwn(TopicSpec spec) {
    return ensure(spec.overriddenBy(cluster.settings()));
  }

  /** Creates a topic if it is missing, and returns its partitions. An existing one needs no ACL. */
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
    // Wait until every partition has a leader. A leader that missed a producer's first batch but
    // took the second would reject the retries of the first as out of sequence.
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
    // Some managed services accept any validate-only request, so this may still be refused.
    if (refusal(spec, config, false).isPresent()) {
      requireAccepted(spec, spec.needed(), false);
    }
  }

  private void requireAccepted(TopicSpec spec, Map<String, String> config, boolean validateOnly) {
    Optional<String> why = refusal(spec, config, validateOnly);
    if (why.isPresent()) {
      throw new DicutException(
          "Kafka refused to make the topic %s with %d partitions and %s: %s. Set replication.factor or topic.* to what it accepts, or make the topics that 'dicut topics' lists"
              .formatted(spec.name(), spec.partitions(), config, why.get()));
    }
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
      // In newer clients, the security exceptions extend InvalidConfigurationException.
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
