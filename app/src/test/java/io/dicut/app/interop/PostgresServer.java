package io.dicut.app.interop;

import static org.assertj.core.api.Assertions.assertThat;

import io.dicut.app.support.Cli;
import io.dicut.app.support.DicutProcess;
import io.dicut.topology.internal.process.Folders;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** A PostgreSQL server of its own on loopback, with logical decoding turned on. */
final class PostgresServer implements AutoCloseable {
  static final String USER = "postgres";
  private static final Path DEBIAN = Path.of("/usr/lib/postgresql");
  // PostgreSQL refuses to run as root.
  private static final boolean IS_ROOT = System.getProperty("user.name").equals("root");
  private static final String UNPRIVILEGED = "nobody";

  final String password = UUID.randomUUID().toString();
  final int port;
  private final Path programs = findPrograms();
  // Not inside the test's folder, which only its owner may enter.
  private final Path folder = Files.createTempDirectory("dicut-postgres");

  PostgresServer() throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path secret = Files.writeString(folder.resolve("password"), password);
    if (IS_ROOT) {
      for (Path path : List.of(folder, secret)) {
        Files.setOwner(
            path,
            path.getFileSystem()
                .getUserPrincipalLookupService()
                .lookupPrincipalByName(UNPRIVILEGED));
      }
    }
    run(
        "initdb",
        "-D",
        "data",
        "-U",
        USER,
        "--pwfile=password",
        "--auth=scram-sha-256",
        "--no-locale",
        "--encoding=UTF8",
        "--no-sync");
    // The zone is not UTC, so that a time which is read in the wrong one shows.
    String options =
        "-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c wal_level=logical -c fsync=off -c timezone=Asia/Tokyo -p "
            + port;
    run("pg_ctl", "start", "--wait", "-D", "data", "-l", "server.log", "-o", options);
  }

  /** Runs statements, and returns the rows of the last as CSV without a header. */
  String sql(String statements) throws IOException {
    return run(
        "psql",
        "-X",
        "-q",
        "-t",
        "--csv",
        "-v",
        "ON_ERROR_STOP=1",
        "-h",
        "127.0.0.1",
        "-p",
        port,
        "-U",
        USER,
        "-c",
        statements);
  }

  private String run(String program, Object... arguments) throws IOException {
    List<String> user =
        IS_ROOT
            ? List.of("setpriv", "--reuid=" + UNPRIVILEGED, "--regid=65534", "--clear-groups")
            : List.of();
    ProcessBuilder command =
        new ProcessBuilder(Cli.words(user, programs.resolve(program), List.of(arguments)))
            .directory(folder.toFile());
    command.environment().keySet().removeIf(name -> name.startsWith("PG"));
    command.environment().put("PGPASSWORD", password);
    try (DicutProcess process = new DicutProcess(command, folder)) {
      assertThat(process.exit()).as("%s: %s", program, process.err()).isZero();
      return process.out();
    }
  }

  /** conda-forge puts the server's programs on the PATH. Debian keeps a folder for each version. */
  private static Path findPrograms() throws IOException {
    List<Path> folders = new ArrayList<>();
    Stream.of(System.getenv("PATH").split(File.pathSeparator)).map(Path::of).forEach(folders::add);
    if (Files.isDirectory(DEBIAN)) {
      try (Stream<Path> versions = Files.list(DEBIAN)) {
        versions
            .sorted(Comparator.reverseOrder())
            .forEach(path -> folders.add(path.resolve("bin")));
      }
    }
    return folders.stream()
        .filter(
            path ->
                Stream.of("initdb", "pg_ctl", "psql")
                    .map(path::resolve)
                    .allMatch(Files::isExecutable))
        .findFirst()
        .orElseThrow(() -> new AssertionError("install postgresql, from Debian or conda-forge"))
        .toAbsolutePath();
  }

  @Override
  public void close() throws IOException {
    run("pg_ctl", "stop", "--wait", "-D", "data", "--mode=immediate");
    Folders.delete(folder);
  }
}
