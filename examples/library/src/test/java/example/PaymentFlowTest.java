package example;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.dicut.avro.RunResult;
import io.dicut.serdes.DicutSerdes;
import java.time.Instant;
import java.util.List;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.TestInputTopic;
import org.apache.kafka.streams.TestOutputTopic;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Produced;
import org.junit.jupiter.api.Test;

class PaymentFlowTest {
  private static final Serde<String> TEXT = Serdes.String();

  private static Payment parse(String line) {
    String[] cells = line.split(",");
    return new Payment(cells[0], cells[1], Double.parseDouble(cells[2]), Instant.parse(cells[3]));
  }

  @Test
  void aRefundRunsAgainstTheFlowUntilTheWindowHasPassedIt() {
    StreamsBuilder builder = new StreamsBuilder();
    PaymentFlow.of(
            builder.stream("payments", Consumed.with(TEXT, TEXT)).mapValues(PaymentFlowTest::parse))
        .to("results", Produced.with(TEXT, DicutSerdes.result()));

    try (TopologyTestDriver driver = new TopologyTestDriver(builder.build())) {
      TestInputTopic<String, String> payments =
          driver.createInputTopic("payments", TEXT.serializer(), TEXT.serializer());
      TestOutputTopic<String, RunResult> results =
          driver.createOutputTopic(
              "results", TEXT.deserializer(), DicutSerdes.result().deserializer());

      payments.pipeInput("alice,shop,30,2026-03-01T09:00:00Z");
      payments.pipeInput("shop,alice,10,2026-03-01T10:00:00Z");
      payments.pipeInput("bob,shop,60,2026-03-02T11:00:00Z");

      assertEquals(
          List.of(1.0, 0.75, 1.0),
          results.readValuesToList().stream().map(RunResult::getEstimate).toList());
    }
  }

  @Test
  void theLibraryBringsNoBrokerCommandLineOrLoggingBackEnd() {
    for (String resource :
        List.of(
            "kafka/server/KafkaRaftServer.class",
            "picocli/CommandLine.class",
            "META-INF/services/org.slf4j.spi.SLF4JServiceProvider")) {
      assertNull(ClassLoader.getSystemResource(resource), resource);
    }
  }
}
