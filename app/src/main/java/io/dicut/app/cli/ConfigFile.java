package io.dicut.app.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dicut.sketch.InvalidInputException;
import io.dicut.topology.internal.config.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Properties;

/** Reads a properties file as UTF-8, or else as Latin-1, which Kafka's own tools use. */
final class ConfigFile {
  private static final int LARGEST = 1 << 20;

  private ConfigFile() {}

  static Settings read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(LARGEST + 1);
      if (bytes.length > LARGEST) {
        throw new InvalidInputException("a properties file may have at most 1 MiB");
      }
      String text = decode(bytes);
      if (text.indexOf(0) >= 0) {
        throw new InvalidInputException("this is binary or UTF-16; save it as UTF-8");
      }
      Properties properties = new Properties();
      properties.load(new StringReader(text.replaceFirst("^\\uFEFF", "")));
      return Settings.fromProperties(properties);
    } catch (NoSuchFileException e) {
      throw new InvalidInputException(file + ": no such file", e);
    } catch (IOException e) {
      throw new InvalidInputException(file + ": cannot be read (" + e + ")", e);
    } catch (InvalidInputException | IllegalArgumentException e) {
      throw new InvalidInputException(file + ": " + e.getMessage(), e);
    }
  }

  private static String decode(byte[] bytes) {
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, ISO_8859_1);
    }
  }
}
