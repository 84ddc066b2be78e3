package io.dicut.rows.internal.ends;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.fields.Limits;
import io.dicut.rows.internal.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.CodingErrorAction;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;

/** Reads the file of {@code --exclude-vertices}: one name a line, and nothing else. */
public final class ExclusionFile {
  /** The flag, without its dashes. */
  public static final String FLAG = "exclude-vertices";

  private static final int MOST_NAMES = 1_000_000;

  // Stands for bytes that cannot be decoded, so that the error can name their line. UTF-16 that
  // lacks its mark is full of it too.
  private static final char NOT_TEXT = 0;

  private final String path;
  private final NameFolding folding;
  private final ExcludedVertices.Builder names = new ExcludedVertices.Builder();
  private final StringBuilder line = new StringBuilder();
  private long lineNumber = 1;

  private ExclusionFile(String path, NameFolding folding) {
    this.path = path;
    this.folding = folding;
  }

  /**
   * Reads the file once, so it may be a pipe.
   *
   * @throws IllegalArgumentException with a whole message, if it is unusable
   */
  public static ExcludedVertices read(String path, NameFolding folding) {
    ExclusionFile file = new ExclusionFile(path, folding);
    try (InputStream in = Files.newInputStream(Path.of(path))) {
      file.readLines(decoded(in));
    } catch (NoSuchFileException | InvalidPathException e) {
      throw file.refusal("there is no such file");
    } catch (AccessDeniedException e) {
      throw file.refusal("there is no permission to read it");
    } catch (IOException e) {
      throw file.refusal("it cannot be read: " + Text.excerpt(e.getMessage()));
    }
    return file.names.build();
  }

  /** Decodes UTF-8, or UTF-16 if it starts with its byte-order mark, as PowerShell writes it. */
  private static Reader decoded(InputStream bytes) throws IOException {
    PushbackInputStream in = new PushbackInputStream(bytes, 2);
    byte[] start = in.readNBytes(2);
    in.unread(start);
    boolean wide =
        Arrays.equals(start, new byte[] {(byte) 0xFF, (byte) 0xFE})
            || Arrays.equals(start, new byte[] {(byte) 0xFE, (byte) 0xFF});
    return new InputStreamReader(
        in,
        (wide ? UTF_16 : UTF_8)
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .replaceWith(String.valueOf(NOT_TEXT)));
  }

  private void readLines(Reader in) throws IOException {
    char[] buffer = new char[1 << 13];
    char last = NOT_TEXT;
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      for (int at = 0; at < count; at++) {
        char next = buffer[at];
        if (next == '\r' || (next == '\n' && last != '\r')) {
          endLine();
        } else if (next != '\n') {
          append(next);
        }
        last = next;
      }
    }
    endLine();
  }

  private void append(char next) {
    if (next == NOT_TEXT) {
      throw refusal("line " + lineNumber + " is not text in UTF-8");
    }
    if (line.length() == Limits.NAME_BYTES) {
      throw refusal(
          "line " + lineNumber + " is longer than a name may be; put each name on its own line");
    }
    // Files that were joined have a byte-order mark at the start of later lines too.
    if (next != '\ufeff' || !line.isEmpty()) {
      line.append(next);
    }
  }

  private void endLine() {
    String name = folding.fold(line.toString());
    if (!name.isEmpty()) {
      names.add(name);
    }
    if (names.size() > MOST_NAMES) {
      throw refusal("it has more than the limit of " + MOST_NAMES + " names");
    }
    line.setLength(0);
    lineNumber++;
  }

  private IllegalArgumentException refusal(String cause) {
    return new IllegalArgumentException("--" + FLAG + " " + Text.printable(path) + ": " + cause);
  }
}
