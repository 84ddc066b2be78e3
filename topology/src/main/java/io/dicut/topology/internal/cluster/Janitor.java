package io.dicut.topology.internal.cluster;

import io.dicut.topology.internal.config.Names;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.GroupListing;
import org.apache.kafka.clients.admin.MemberDescription;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.RemoveMembersFromConsumerGroupOptions;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.GroupNotEmptyException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Removes what an application has left on the cluster. Any number may work at once. */
public final class Janitor {
  private final Cluster cluster;

  public Janitor(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Removes the groups and topics of every run up to {@code lastNumber}, which have all ended. */
  public void sweepRuns(long lastNumber) {
    sweep(name -> cluster.names().runNumber(name).orElse(Long.MAX_VALUE) <= lastNumber);
  }

  /** Removes the group and the changelog of a pass whose parts have been merged. */
  public void sweepPhase(String phase) {
    sweep(name -> name.equals(phase) || name.equals(phase + "-" + Names.STORE + "-changelog"));
  }

  private void sweep(Predicate<String> ended) {
    topics(ended).forEach(this::deleteTopic);
    for (String group : groups(ended)) {
      if (!deleteGroupIfEmpty(group)) {
        // Its members are dead or about to leave.
        RemoveMembersFromConsumerGroupOptions all = new RemoveMembersFromConsumerGroupOptions();
        cluster.await(cluster.admin().removeMembersFromConsumerGroup(group, all).all());
        cluster.await(cluster.admin().deleteConsumerGroups(List.of(group)).all());
      }
    }
  }

  public void trimControlTopic(long keepFrom) {
    TopicPartition control = new TopicPartition(cluster.names().controlTopic(), 0);
    cluster.await(
        cluster
            .admin()
            .deleteRecords(Map.of(control, RecordsToDelete.beforeOffset(keepFrom)))
            .all());
  }

  public List<String> topics(Predicate<String> wanted) {
    return cluster.await(cluster.admin().listTopics().names()).stream()
        .filter(wanted)
        .sorted()
        .toList();
  }

  public List<String> groups(Predicate<String> wanted) {
    return cluster.await(cluster.admin().listGroups().all()).stream()
        .map(GroupListing::groupId)
        .filter(wanted)
        .sorted()
        .toList();
  }

  public List<MemberDescription> members(String group) {
    try {
      return cluster
          .await(cluster.admin().describeConsumerGroups(List.of(group)).all())
          .values()
          .stream()
          .flatMap(description -> description.members().stream())
          .toList();
    } catch (GroupIdNotFoundException e) {
      return List.of();
    }
  }

  public void deleteTopic(String topic) {
    try {
      cluster.await(cluster.admin().deleteTopics(List.of(topic)).all());
    } catch (UnknownTopicOrPartitionException e) {
      // Another instance was quicker.
    }
  }

  /** Tells whether the group is gone. */
  public boolean deleteGroupIfEmpty(String group) {
    try {
      cluster.await(cluster.admin().deleteConsumerGroups(List.of(group)).all());
      return true;
    } catch (GroupIdNotFoundException e) {
      return true;
    } catch (GroupNotEmptyException e) {
      return false;
    }
  }
}
