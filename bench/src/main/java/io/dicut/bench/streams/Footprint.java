package io.dicut.bench.streams;

import io.dicut.topology.internal.cluster.Cluster;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import org.apache.kafka.common.Node;

/** Watches how many bytes an application holds in its state folder and on the broker. */
public final class Footprint {
  private static final long SAMPLE_NANOS = 100_000_000;

  /** The most seen at one moment: of stores and changelogs, and of all that the run wrote. */
  public record Peak(long stores, long all) {}

  private final CompletableFuture<Peak> peak;
  private volatile boolean stopped;

  Footprint(Cluster cluster, Path stateFolder) {
    String id = cluster.names().applicationId();
    peak =
        CompletableFuture.supplyAsync(
            () -> {
              long stores = 0;
              long all = 0;
              while (!stopped) {
                long local = onDisk(stateFolder.toFile());
                stores =
                    Math.max(
                        stores,
                        local
                            + onBroker(
                                cluster,
                                topic -> topic.startsWith(id) && topic.endsWith("-changelog")));
                all = Math.max(all, local + onBroker(cluster, topic -> topic.startsWith(id)));
                LockSupport.parkNanos(SAMPLE_NANOS);
              }
              return new Peak(stores, all);
            },
            task -> new Thread(task).start());
  }

  Peak stop() {
    stopped = true;
    return peak.join();
  }

  /** Uses {@link File}, which reads a file that has just been deleted as empty. */
  static long onDisk(File file) {
    File[] children = file.listFiles();
    long bytes = children == null ? file.length() : 0;
    for (File child : children == null ? new File[0] : children) {
      bytes += onDisk(child);
    }
    return bytes;
  }

  static long onBroker(Cluster cluster, Predicate<String> topics) {
    List<Integer> brokers =
        cluster.await(cluster.admin().describeCluster().nodes()).stream().map(Node::id).toList();
    return cluster
        .await(cluster.admin().describeLogDirs(brokers).allDescriptions())
        .values()
        .stream()
        .flatMap(folders -> folders.values().stream())
        .flatMap(folder -> folder.replicaInfos().entrySet().stream())
        .filter(replica -> topics.test(replica.getKey().topic()))
        .mapToLong(replica -> replica.getValue().size())
        .sum();
  }
}
