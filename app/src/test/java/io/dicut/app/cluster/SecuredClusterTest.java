package io.dicut.app.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.dicut.app.broker.EmbeddedBroker;
import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.app.support.TestApp;
import io.dicut.app.support.Watching;
import io.dicut.topology.internal.cluster.Cluster;
import io.dicut.topology.internal.cluster.Janitor;
import io.dicut.topology.internal.cluster.TopicSpec;
import io.dicut.topology.internal.config.Settings;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** SASL over TLS with the authorizer on, under the ACLs that the manual lists. */
class SecuredClusterTest {
  private static final String MODULE = "org.apache.kafka.common.security.plain.PlainLoginModule";
  private static final String PASSWORD = "correct-horse";

  @TempDir static Path folder;
  private static EmbeddedBroker broker;
  private static Cluster admin;

  @BeforeAll
  static void start() throws Exception {
    List<String> keytool =
        Cli.words(
            Path.of(System.getProperty("java.home"), "bin", "keytool"),
            List.of("-genkeypair -keyalg EC -dname CN=broker -ext san=ip:127.0.0.1".split(" ")),
            List.of("-storepass", PASSWORD, "-keystore", keys()));
    assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();
    broker =
        EmbeddedBroker.start(
            0,
            null,
            Map.of(
                "listener.security.protocol.map", "CLIENT:SASL_SSL",
                "sasl.enabled.mechanisms", "PLAIN",
                "listener.name.client.plain.sasl.jaas.config",
                    "%s required user_admin=\"%s\" user_app=\"%2$s\";".formatted(MODULE, PASSWORD),
                "ssl.keystore.location", keys().toString(),
                "ssl.keystore.password", PASSWORD,
                "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users", "User:admin"));
    admin = Cluster.connect(Settings.fromProperties(login("admin", PASSWORD)));
    Path graph = Files.writeString(folder.resolve("graph.txt"), "a b\nb c\nc a\n");
    assertThat(Cli.run("load", graph, "--topic=edges", as("admin", PASSWORD)).exit()).isZero();
  }

  @AfterAll
  static void stop() {
    admin.close();
    broker.close();
  }

  @Test
  void theListedAclsAreEnoughAndNoSecretIsPrinted() throws IOException {
    grant("dicut", listed("dicut"));

    try (DicutProcess run =
        new DicutProcess(
            folder,
            "run",
            "--topic=edges",
            "--cut-topic=dicut-sides",
            "--json",
            "--verbose",
            as("app", PASSWORD))) {
      assertThat(run.exit()).as(run.err()).isZero();
      assertThat(Cli.parse(run.out()).get("edges").asInt()).isEqualTo(3);
      assertThat(run.out() + run.err()).contains("SASL_SSL").doesNotContain(PASSWORD);
    }
    assertThat(leftovers("dicut")).hasSize(6).contains("dicut-control", "dicut-results");
    assertThat(Cli.run("results", "--json", as("app", PASSWORD)).json().get("edges").asInt())
        .isEqualTo(3);
    assertThat(Cli.run("clean", as("app", PASSWORD)).exit()).isZero();
    await().untilAsserted(() -> assertThat(leftovers("dicut")).containsExactly("dicut-sides"));
  }

  @Test
  void theListedAclsAreEnoughToWatch() throws IOException {
    grant("live", listed("live"));
    List<String> flags = Cli.words("--application-id=live", as("app", PASSWORD));

    try (Cli watch =
        Cli.start("watch", "--topic=edges", "--cut-topic=live-sides", "--json", flags)) {
      await()
          .atMost(TestApp.PATIENCE)
          .untilAsserted(() -> assertThat(watch.out()).as(watch.err()).contains("\"edges\":3"));
    }

    assertThat(Cli.run("results", "--json", flags).out()).contains("\"regime\":\"live\"");
    assertThat(Cli.run("clean", flags).exit()).isZero();
    await().untilAsserted(() -> assertThat(leftovers("live")).containsExactly("live-sides"));
  }

  @Test
  void theListedTopicsMadeBeforehandNeedNoRightToCreateOrDelete() throws IOException {
    List<AclBinding> acls = listed("humble");
    acls.removeIf(
        acl -> Set.of(AclOperation.CREATE, AclOperation.DELETE).contains(acl.entry().operation()));
    grant("humble", acls);
    List<String> flags =
        Cli.words("--topic=edges", "--application-id=humble", "--json", as("app", PASSWORD));
    assertThat(Cli.run("run", flags).failure(1)).contains("humble-control", "dicut topics");
    make(Cli.run("topics", flags).json());
    JsonNode result = Cli.run("run", flags).json();
    assertThat(result.get("edges").asInt()).isEqualTo(3);
    assertThat(result.get("warnings")).isEmpty();
  }

  @Test
  void withoutTheRightToDeleteWatchSaysThatItsRepartitionTopicGrows() throws IOException {
    List<AclBinding> acls = listed("hoarder");
    acls.removeIf(acl -> acl.entry().operation() == AclOperation.DELETE);
    grant("hoarder", acls);
    try (Cli watch =
        Cli.start(
            "watch", "--topic=edges", "--application-id=hoarder", "--json", as("app", PASSWORD))) {
      assertThat(Watching.awaitEdges(watch, 3).get("warnings").toString())
          .contains("grant Delete", "[changes-not-purged]");
    }
  }

  @Test
  void aBacktestNeedsOnlyTheRightToRead() throws IOException {
    grant("reader", listed("reader").subList(0, 1));
    assertThat(
            Cli.run("backtest", "--topic=edges", "--every=1000d", "--json", as("app", PASSWORD))
                .json()
                .get("edges")
                .asInt())
        .isEqualTo(3);
  }

  private static void make(JsonNode topics) {
    for (JsonNode topic : topics) {
      Map<String, String> config = new HashMap<>();
      topic
          .get("needed")
          .properties()
          .forEach(setting -> config.put(setting.getKey(), setting.getValue().asText()));
      admin
          .maker()
          .ensure(
              new TopicSpec(
                  topic.get("name").asText(),
                  topic.get("partitions").asInt(),
                  config,
                  Map.of(),
                  "a test"));
    }
  }

  static IntStream listedAcls() throws IOException {
    return IntStream.range(0, listed("any").size());
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("listedAcls")
  void noListedAclCanBeLeftOut(int index) throws IOException {
    String id = "lacking" + index;
    List<AclBinding> acls = listed(id);
    AclBinding lacking = acls.remove(index);
    grant(id, acls);

    Cli run = Cli.run("run", "--topic=edges", "--application-id", id, as("app", PASSWORD));

    if (lacking.entry().operation() == AclOperation.DELETE) {
      assertThat(run.exit()).isZero();
      assertThat(Cli.run("clean", "--application-id", id, as("app", PASSWORD)).exit()).isEqualTo(1);
    } else {
      assertThat(run.failure(1)).contains("denied access");
    }
  }

  @Test
  void aWrongPasswordIsNamedAndNotShown() throws IOException {
    assertThat(Cli.run("run", "--topic=edges", as("app", "wrong-horse")).failure(1))
        .contains("refused the login")
        .doesNotContain("horse");
  }

  @Test
  void aMalformedLoginLineIsNamedAndNotShown() throws IOException {
    String line = "sasl.jaas.config=" + MODULE + " required password=battery staple;";

    assertThat(
            Cli.run("run", "--topic=edges", as("app", PASSWORD), "--command-property", line)
                .failure(2))
        .contains("sasl.jaas.config")
        .doesNotContain("battery", "staple");
  }

  @Test
  void anOauthLoginSaysWhichSystemPropertyItNeeds() throws IOException {
    String oauth = "org.apache.kafka.common.security.oauthbearer.OAuthBearerLogin";
    Properties login = login("app", PASSWORD);
    login.put("sasl.mechanism", "OAUTHBEARER");
    login.put("sasl.jaas.config", oauth + "Module required;");
    login.put("sasl.login.callback.handler.class", oauth + "CallbackHandler");
    login.put(
        "sasl.oauthbearer.token.endpoint.url",
        Files.createFile(folder.resolve("token")).toUri().toString());

    assertThat(Cli.run("run", "--topic=edges", flags(login)).failure(2))
        .contains(
            "token.endpoint.url", "DICUT_OPTS=-Dorg.apache.kafka.sasl.oauthbearer.allowed.urls=");
  }

  @ParameterizedTest
  @CsvSource({
    "sasl.jaas.config, software.amazon.msk.auth.iam.IAMLoginModule required;, aws-msk-iam-auth",
    "sasl.client.callback.handler.class, software.amazon.msk.auth.iam.IAMClientCallbackHandler, aws-msk-iam-auth",
    "sasl.login.callback.handler.class, com.example.Handler, com.example.Handler"
  })
  void aLoginWhoseClassIsMissingSaysHowToAddIt(String key, String value, String named)
      throws IOException {
    Properties login = login("app", PASSWORD);
    login.put(key, value);

    assertThat(Cli.run("run", "--topic=edges", flags(login)).failure(2))
        .contains(named, "DICUT_CLASSPATH");
  }

  @Test
  void anUntrustedCertificateIsNamed() throws IOException {
    Properties untrusting = login("app", PASSWORD);
    untrusting.keySet().removeIf(key -> key.toString().startsWith("ssl."));

    assertThat(Cli.run("run", "--topic=edges", flags(untrusting)).failure(1))
        .contains("TLS handshake");
  }

  private static List<AclBinding> listed(String id) throws IOException {
    String manual =
        Files.readString(Path.of(System.getProperty("dicut.root"), "docs", "clusters.md"));
    List<AclBinding> acls = new ArrayList<>();
    for (String row :
        manual.lines().filter(line -> line.matches(".*\\| (Literal|Prefixed) \\|.*")).toList()) {
      String[] cells =
          row.replace("`", "").replace("TransactionalId", "transactional_id").split("\\s*\\|\\s*");
      ResourcePattern resource =
          new ResourcePattern(
              ResourceType.fromString(cells[1]),
              cells[2].replace("dicut", id),
              PatternType.fromString(cells[3].toUpperCase(Locale.ROOT)));
      for (String operation : cells[4].split(", ")) {
        acls.add(
            new AclBinding(
                resource,
                new AccessControlEntry(
                    "User:app", "*", AclOperation.fromString(operation), AclPermissionType.ALLOW)));
      }
    }
    return acls;
  }

  private static void grant(String id, List<AclBinding> acls) {
    admin.await(admin.admin().deleteAcls(List.of(AclBindingFilter.ANY)).all());
    admin.await(admin.admin().createAcls(acls).all());
    await()
        .untilAsserted(
            () ->
                assertThat(admin.await(admin.admin().describeAcls(AclBindingFilter.ANY).values()))
                    .as(id)
                    .hasSameElementsAs(acls));
  }

  private static List<String> leftovers(String id) {
    Janitor janitor = new Janitor(admin);
    return Cli.words(
        janitor.topics(name -> name.startsWith(id)), janitor.groups(name -> name.startsWith(id)));
  }

  private static List<String> as(String user, String password) throws IOException {
    return flags(login(user, password));
  }

  private static List<String> flags(Properties properties) throws IOException {
    Path file = Files.createTempFile(folder, "client", ".properties");
    try (Writer out = Files.newBufferedWriter(file)) {
      properties.store(out, null);
    }
    return List.of("--command-config", file.toString());
  }

  private static Properties login(String user, String password) {
    Properties properties = new Properties();
    properties.put("bootstrap.servers", broker.bootstrapServers());
    properties.put("security.protocol", "SASL_SSL");
    properties.put("sasl.mechanism", "PLAIN");
    properties.put(
        "sasl.jaas.config",
        "%s required username=\"%s\" password=\"%s\";".formatted(MODULE, user, password));
    properties.put("ssl.truststore.location", keys().toString());
    properties.put("ssl.truststore.password", PASSWORD);
    properties.put("state.dir", folder.resolve("state").toString());
    return properties;
  }

  private static Path keys() {
    return folder.resolve("keys.p12");
  }
}
