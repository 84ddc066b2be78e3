package io.dicut.files.internal.bytes;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.rows.internal.text.Text;
import io.dicut.rows.internal.text.Utf8;
import io.dicut.sketch.InvalidInputException;
import io.dicut.warnings.internal.Warning;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/** Finds a file's encoding, and turns its text into UTF-8. */
final class Encodings {
  // Replaces undecodable bytes. No name may hold this control character, so the line is
  // reported as bad, with its number.
  private static final String SUBSTITUTE = "\u001a";
  private static final int PROBED_BYTES = 512;

  private Encodings() {}

  /**
   * Returns the file's encoding. A byte-order mark takes priority over the {@code named} encoding.
   */
  static Charset detect(byte[] head, @Nullable String named, List<Warning> doubts) {
    Charset given = named == null ? null : lookUp(named);
    String start = HexFormat.of().formatHex(head, 0, Math.min(head.length, 4));
    if (start.startsWith("efbbbf")) {
      return UTF_8;
    }
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (start.startsWith("fffe")) {
      return UTF_16LE;
    }
    if (start.startsWith("feff")) {
      return UTF_16BE;
    }
    if (given != null) {
      return given;
    }
    int even = zeros(head, 0);
    int odd = zeros(head, 1);
    if (8 * Math.max(even, odd) > Math.min(head.length, PROBED_BYTES)
        && 8 * Math.min(even, odd) < Math.max(even, odd)) {
      return odd > even ? UTF_16LE : UTF_16BE;
    }
    if (isLegacy(head)) {
      doubts.add(
          Warning.note(
              "the file is not UTF-8, so it is read as windows-1252; --encoding names another"));
      return Charset.forName("windows-1252");
    }
    return UTF_8;
  }

  static InputStream toUtf8(InputStream in, Charset charset) throws IOException {
    if (charset.equals(UTF_8)) {
      return in;
    }
    CharsetDecoder decoder =
        charset
            .newDecoder()
            .onMalformedInput(CodingErrorAction.REPLACE)
            .onUnmappableCharacter(CodingErrorAction.REPLACE)
            .replaceWith(SUBSTITUTE);
    return ReaderInputStream.builder()
        .setReader(new InputStreamReader(in, decoder))
        .setCharset(UTF_8)
        .get();
  }

  private static Charset lookUp(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(
          "--encoding " + Text.quote(name) + " is unknown; try UTF-8, UTF-16 or windows-1252", e);
    }
  }

  private static int zeros(byte[] head, int parity) {
    int zeros = 0;
    for (int at = parity; at < Math.min(head.length, PROBED_BYTES); at += 2) {
      zeros += head[at] == 0 ? 1 : 0;
    }
    return zeros;
  }

  /** Tells whether there are bytes beyond ASCII, and none of them is UTF-8. */
  private static boolean isLegacy(byte[] head) {
    boolean found = false;
    // The head may end inside a character, so only whole lines count.
    int end =
        head.length < TextFile.HEAD_BYTES
            ? head.length
            : TextBytes.lastLineStart(head, head.length);
    for (int at = 0; at < end; at++) {
      if (head[at] < 0) {
        if (Utf8.characterLength(head, at, end) > 0) {
          return false;
        }
        found = true;
      }
    }
    return found;
  }
}
