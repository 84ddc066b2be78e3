package example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import io.dicut.avro.RunResult;
import io.dicut.topology.test.DicutTestKit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PaymentsTest {
  @Test
  void aRefundIsTheOnePaymentThatRunsAgainstTheFlow() {
    DicutTestKit kit =
        DicutTestKit.create(Map.of("dicut.source.field", "payer", "dicut.target.field", "payee"));
    kit.record(null, "{\"payer\": 1, \"payee\": \"shop\"}".getBytes(UTF_8));
    kit.record(null, "{\"payer\": 2, \"payee\": \"shop\"}".getBytes(UTF_8));
    kit.record(null, "{\"payer\": \"shop\", \"payee\": 2}".getBytes(UTF_8));

    RunResult result = kit.run();

    assertEquals(2.0 / 3, result.getEstimate());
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
