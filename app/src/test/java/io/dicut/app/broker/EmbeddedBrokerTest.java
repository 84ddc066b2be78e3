package io.dicut.app.broker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.dicut.sketch.InvalidInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBrokerTest {
  private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule";

  @Test
  void aKeptFolderHoldsCommittedRecordsForTheNextBroker(@TempDir Path folder) {
    try (EmbeddedBroker first = EmbeddedBroker.start(0, folder, Map.of())) {
      commitOneAndAbortOne(first);
      assertThatThrownBy(() -> EmbeddedBroker.start(0, folder, Map.of()))
          .hasMessageContaining("another broker is using");
    }
    try (EmbeddedBroker second = EmbeddedBroker.start(0, folder, Map.of())) {
      second.restart();
      assertThat(committed(second)).containsExactly("kept");
    }
  }

  @Test
  void clientsCanBeMadeToLogInAndAnInterruptedThreadCanCloseTwice() {
    EmbeddedBroker broker =
        EmbeddedBroker.start(
            0,
            null,
            Map.of(
                "listener.security.protocol.map", "CLIENT:SASL_PLAINTEXT",
                "sasl.enabled.mechanisms", "PLAIN",
                "listener.name.client.plain.sasl.jaas.config", LOGIN + " required user_a=\"b\";",
                "authorizer.class.name",
                    "org.apache.kafka.metadata.authorizer.StandardAuthorizer"));
    Map<String, Object> client = client(broker, "security.protocol", "SASL_PLAINTEXT");
    client.put("sasl.mechanism", "PLAIN");
    client.put("sasl.jaas.config", LOGIN + " required username=\"a\" password=\"b\";");
    try (broker) {
      try (Admin admin = Admin.create(client)) {
        assertThatThrownBy(
                () -> admin.createTopics(List.of(new NewTopic("t", 1, (short) 1))).all().get())
            .hasCauseInstanceOf(TopicAuthorizationException.class);
      }
      Thread.currentThread().interrupt();
      broker.close();
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  @Test
  void aPortInUseIsRefusedByNumber() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      assertThatThrownBy(() -> EmbeddedBroker.start(taken.getLocalPort(), null, Map.of()))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("cannot listen on 127.0.0.1:" + taken.getLocalPort());
    }
  }

  @Test
  void aWrongPropertyIsRefusedByName() {
    assertThatThrownBy(() -> EmbeddedBroker.start(0, null, Map.of("num.partitions", "many")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("num.partitions");
  }

  private static void commitOneAndAbortOne(EmbeddedBroker broker) {
    try (KafkaProducer<String, String> producer =
        new KafkaProducer<>(
            client(broker, "transactional.id", "test"),
            new StringSerializer(),
            new StringSerializer())) {
      producer.initTransactions();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>("made-on-demand", "dropped"));
      producer.flush();
      producer.abortTransaction();
      producer.beginTransaction();
      producer.send(new ProducerRecord<>("made-on-demand", "kept"));
      producer.commitTransaction();
    }
  }

  private static List<String> committed(EmbeddedBroker broker) {
    Map<String, Object> client = client(broker, "isolation.level", "read_committed");
    client.put("auto.offset.reset", "earliest");
    List<String> values = new ArrayList<>();
    try (KafkaConsumer<String, String> consumer =
        new KafkaConsumer<>(client, new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(List.of(new TopicPartition("made-on-demand", 0)));
      await()
          .atMost(Duration.ofSeconds(30))
          .pollInSameThread()
          .until(
              () -> {
                consumer.poll(Duration.ofMillis(100)).forEach(read -> values.add(read.value()));
                return !values.isEmpty();
              });
    }
    return values;
  }

  private static Map<String, Object> client(EmbeddedBroker broker, String name, String value) {
    return new HashMap<>(Map.of("bootstrap.servers", broker.bootstrapServers(), name, value));
  }
}
