package io.dicut.files.internal.bytes;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.dicut.sketch.InvalidInputException;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Recognises files in formats that dicut cannot read, so that they are refused instead of misread
 * as edge lists.
 */
public final class ForeignFormats {
  private static final String EXPORT = "export its edges as CSV, with a source and a target column";
  private static final String SAVE = "save the sheet of edges as CSV";
  private static final String UNPACK = "unpack it and name the file of edges";
  private static final int PROBED_BYTES = 2048;

  private static final List<Sign> BINARY =
      List.of(
          new Sign(
              "PK\\x03\\x04.*(Content_Types|xl/|opendocument)", "a spreadsheet or document", SAVE),
          new Sign("\\xd0\\xcf\\x11\\xe0", "an Excel spreadsheet or other Office file", SAVE),
          new Sign("PK\\x03\\x04", "a zip archive", UNPACK),
          new Sign(".{257}ustar[\\x00 ]", "a tar archive", UNPACK),
          new Sign("7z\\xbc\\xaf|Rar!\\x1a", "a 7z or RAR archive", UNPACK),
          new Sign(
              "\\x04\"M\\x18|\\x1f[\\x8b\\x9d]", "compressed twice, or by lz4 or compress", UNPACK),
          new Sign(
              "PAR1\\x15",
              "a Parquet file that is compressed again or given another --file-format",
              "unpack it, and leave the format to be detected"),
          new Sign("ARROW1\\x00", "an Arrow file", EXPORT),
          new Sign("Obj\\x01", "an Avro container", EXPORT),
          new Sign("SQLite format 3\\x00", "an SQLite database", EXPORT),
          new Sign(
              "\\x89HDF|\\x93NUMPY|MATLAB \\d\\.\\d MAT", "an HDF5, NumPy or MATLAB file", EXPORT),
          new Sign("%PDF-\\d", "a PDF document", EXPORT),
          new Sign("\\x89PNG|\\xff\\xd8\\xff", "an image", EXPORT));

  private static final List<Sign> TEXT =
      List.of(
          new Sign("(?=<).*<graphml", "GraphML", EXPORT),
          new Sign("(?=<).*<gexf", "GEXF", EXPORT),
          new Sign("(?i)<(\\?xml|!doctype|html|!--|(graph|network)[\\s>])", "XML or HTML", EXPORT),
          new Sign("((Creator|Version) [^\\n]*\\s+)*graph\\s*\\[", "GML", EXPORT),
          new Sign(
              "(/\\*.*\\*/\\s*)?(strict )?(di)?graph(\\s+(\\w+|\"[^\"]*\"))?\\s*\\{",
              "Graphviz DOT",
              EXPORT),
          new Sign("(?i)\\*(vertices|network|arcs|edges)\\s", "a Pajek network", EXPORT),
          new Sign("(?i)nodedef>|dl[\\s,]+n\\s*=", "a GDF or UCINET network", EXPORT),
          new Sign("\\{\\\\rtf", "an RTF document", "save it as plain text"),
          new Sign(
              "version https://git-lfs", "a Git LFS pointer", "fetch the file with git lfs pull"));

  private record Sign(String pattern, String kind, String remedy) {}

  private ForeignFormats() {}

  static void refuseBinary(String name, byte[] head) {
    refuse(name, BINARY, new String(head, 0, Math.min(head.length, PROBED_BYTES), ISO_8859_1));
  }

  /** Takes the decoded text from its first line that is neither blank nor a comment. */
  public static void refuseText(String name, byte[] text, int from, int end) {
    int to = Math.max(from, Math.min(end, from + PROBED_BYTES));
    if (TextBytes.contains(text, from, to, '\0')) {
      throw refusal(name, "a binary file", EXPORT + ", or name its --encoding if it is text");
    }
    refuse(name, TEXT, TextBytes.string(text, from, to));
  }

  private static void refuse(String name, List<Sign> signs, String head) {
    for (Sign sign : signs) {
      if (Pattern.compile(sign.pattern(), Pattern.DOTALL).matcher(head).lookingAt()) {
        throw refusal(name, sign.kind(), sign.remedy());
      }
    }
  }

  private static InvalidInputException refusal(String name, String kind, String remedy) {
    return new InvalidInputException(name + " is " + kind + ", not an edge list; " + remedy);
  }
}
