package io.dicut.serdes.internal.registry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dicut.serdes.internal.wire.SchemaId;
import java.io.File;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Arrays;
import java.util.Base64;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryTlsTest {
  private static final String PASSWORD = "changeit";
  private static final String SSL = "schema.registry.ssl.";
  private static final SchemaId ID = new SchemaId.Numbered(1);

  @TempDir Path folder;

  /** One self-signed key, which server and client both present and both trust. */
  private String createStore(String address) throws Exception {
    String store = folder.resolve("store.p12").toString();
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    Process process =
        new ProcessBuilder(
                keytool,
                "-J-XX:TieredStopAtLevel=1",
                "-genkeypair",
                "-alias",
                "key",
                "-keyalg",
                "EC",
                "-dname",
                "CN=test",
                "-ext",
                "san=ip:" + address,
                "-keystore",
                store,
                "-storepass",
                PASSWORD)
            .start();
    assertThat(process.waitFor()).isZero();
    return store;
  }

  private static KeyStore load(String store) throws Exception {
    return KeyStore.getInstance(new File(store), PASSWORD.toCharArray());
  }

  private static MockRegistry serve(String store) throws Exception {
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(load(store), PASSWORD.toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(load(store));
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return new MockRegistry(tls).on("GET /schemas/ids/1", MockRegistry.schema("'long'", ""));
  }

  private static String[] trusting(String store) throws Exception {
    String pem =
        "-----BEGIN CERTIFICATE-----\n"
            + Base64.getMimeEncoder().encodeToString(load(store).getCertificate("key").getEncoded())
            + "\n-----END CERTIFICATE-----";
    return new String[] {SSL + "truststore.type", "PEM", SSL + "truststore.certificates", pem};
  }

  private static String[] presenting(String store) {
    return new String[] {SSL + "keystore.location", store, SSL + "keystore.password", PASSWORD};
  }

  private static Schema fetch(MockRegistry mock, String[]... settings) {
    return SchemaRegistry.writerSchema(
            mock.client(
                Stream.concat(
                        Stream.of("max.retries", "0"),
                        Arrays.stream(settings).flatMap(Arrays::stream))
                    .toArray(String[]::new)),
            ID,
            "edges-value")
        .avro();
  }

  @Test
  void needsBothTrustAndAClientCertificate() throws Exception {
    String store = createStore("127.0.0.1");
    try (MockRegistry mock = serve(store)) {
      assertThat(fetch(mock, trusting(store), presenting(store)).getType())
          .isEqualTo(Schema.Type.LONG);
      assertThatThrownBy(() -> fetch(mock, presenting(store)))
          .isInstanceOf(RegistryException.class)
          .hasMessageContaining("SSLHandshakeException");
      assertThatThrownBy(() -> fetch(mock, trusting(store))).isInstanceOf(RegistryException.class);
    }
  }

  @Test
  void checksTheHostNameUnlessToldNotTo() throws Exception {
    String store = createStore("127.0.0.2");
    try (MockRegistry mock = serve(store)) {
      assertThatThrownBy(() -> fetch(mock, trusting(store), presenting(store)))
          .isInstanceOf(RegistryException.class)
          .hasMessageContaining("subject alternative names");
      String[] unchecked = {SSL + "endpoint.identification.algorithm", ""};
      assertThat(fetch(mock, trusting(store), presenting(store), unchecked).getType())
          .isEqualTo(Schema.Type.LONG);
    }
  }
}
