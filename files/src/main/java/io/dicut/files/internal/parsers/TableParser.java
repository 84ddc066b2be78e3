package io.dicut.files.internal.parsers;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.rows.internal.amounts.Amounts;
import io.dicut.rows.internal.doubts.ValueKinds;
import io.dicut.rows.internal.ends.RowOrigin;
import io.dicut.rows.internal.fields.BadRecordException;
import java.util.Arrays;

/** Reads edge lists, CSV and TSV. */
public final class TableParser extends ChunkParser {
  private final TableShape table;
  private final PlainLineScanner plain;
  private final LineSplitter fields;
  private final LineSplitter byTabs;
  private final byte[] sourceHeading;
  private final byte[] targetHeading;
  private final boolean holdsNodes;
  private final TableRows rows;
  private final int weight;
  private final int source;
  private final int target;
  private final int neededFields;
  private LineSplitter row;

  public TableParser(TableShape table) {
    this.table = table;
    plain = new PlainLineScanner(table);
    fields = new LineSplitter(table.dialect());
    byTabs = new LineSplitter(table.dialect().with('\t'));
    sourceHeading = heading(table.source());
    targetHeading = heading(table.target());
    holdsNodes = table.header().contains("_labels") && table.source() >= 0 && table.target() >= 0;
    ColumnRoles roles = table.roles();
    weight = roles.weight() < 0 ? -1 : roles.part().position(roles.weight());
    source = table.source();
    target = table.target();
    neededFields = table.neededFields();
    row = fields;
    rows = new TableRows(table.roles(), (column, field) -> row.fill(column, field));
  }

  @Override
  int cut(byte[] text, int end) {
    if (table.dialect().spansLines() && TextBytes.contains(text, 0, end, '"')) {
      int at = 0;
      while (at < end) {
        int recordEnd = recordEnd(text, at, end);
        if (fields.isOpen() && end - at < LONGEST_LINE && !mayBeComment(text, at)) {
          return at;
        }
        at = TextBytes.nextLine(text, recordEnd, end);
      }
    }
    return end;
  }

  @Override
  int plainLines(Batch batch, int at) {
    return plain.read(batch, at);
  }

  @Override
  int recordEnd(byte[] text, int at, int end) {
    // A quote in a comment must not reach into the next line.
    return fields.split(text, at, mayBeComment(text, at) ? TextBytes.lineEnd(text, at) + 1 : end);
  }

  @Override
  boolean maySpanLines() {
    return fields.hasQuotes();
  }

  @Override
  void read(Batch batch, int from, int to) {
    if (isComment(batch.text, from)) {
      return;
    }
    row = table.mixedBlanks() ? chooseSplit(batch.text, from, to) : fields;
    if (row.isBroken()) {
      throw BadRecordException.ofLayout(
          "a quote is left open or followed by text (--no-quotes reads it as text)");
    }
    if (row.width() == 0) {
      return;
    }
    if (row.count() == 1
        && batch.index == 0
        && batch.lines == 0
        && ValueKinds.isWhole(row.string(0))) {
      throw BadRecordException.ofLayout(
          "this seems to be a count, not an edge (pass over it with --skip-lines, or read lists of targets with --file-format adjlist)");
    }
    if (row.count() < neededFields) {
      takeShortRow(batch);
      return;
    }
    if (row.width() > Math.max(table.header().size(), table.usualFields())
        && mayHaveSplitName(row)) {
      throw BadRecordException.ofLayout(
          "there are more fields than in other lines (put a split name in quotes, or confirm the columns with "
              + RowOrigin.FILE.flags()
              + ")");
    }

    if (weight >= 0
        && row.width() > Math.max(table.header().size(), table.usualFields())
        && Amounts.mayBeSplit(row.cell(weight), row.cell(weight + 1))) {
      throw BadRecordException.ofLayout(
          "the weight seems to be split into two fields (put amounts in quotes)");
    }
    if (neededFields > 0
        && isHeading(batch.text, source, sourceHeading)
        && isHeading(batch.text, target, targetHeading)) {
      return;
    }
    // An export from Neo4j holds its nodes too, in rows that have no ends.
    if (!(holdsNodes && row.cell(source).isEmpty() && row.cell(target).isEmpty())) {
      rows.take(batch);
    }
  }

  /**
   * Reads a row that is too short to have both ends. It is valid only if the filter drops it, or if
   * it deletes by its id.
   */
  private void takeShortRow(Batch batch) {
    try {
      rows.take(batch);
    } catch (BadRecordException e) {
      throw new BadRecordException(
          "expected %d fields separated by %s, but found %d"
              .formatted(table.neededFields(), table.dialect().describe(), row.count()));
    }
  }

  /**
   * Tells whether a line's extra fields may be the rest of a name, rather than a weight or a
   * remark.
   */
  private boolean mayHaveSplitName(LineSplitter row) {
    if (table.numbered() || table.chosen()) {
      return false;
    }
    return table.usualFields() == 2
        ? !ValueKinds.isNumber(row.string(2))
        : !table.dialect().isBlanks();
  }

  private boolean mayBeComment(byte[] text, int at) {
    return table.comments().classify(text, TextBytes.skipIndent(text, at))
        != CommentRules.Verdict.DATA;
  }

  private boolean isComment(byte[] text, int from) {
    int first = TextBytes.skipIndent(text, from);
    CommentRules.Verdict verdict = table.comments().classify(text, first);
    if (verdict == CommentRules.Verdict.DOUBT
        && !table.numbered()
        && fields.count() == table.usualFields()) {
      throw BadRecordException.ofLayout(
          "this may be a comment or an edge (say which with --comments '%c' or --comments none)"
              .formatted((char) text[first]));
    }
    return verdict != CommentRules.Verdict.DATA;
  }

  /** Splits a line by tabs or by all blanks, whichever gives the usual number of fields. */
  private LineSplitter chooseSplit(byte[] text, int from, int to) {
    if (!TextBytes.contains(text, from, to, '\t')) {
      return fields;
    }
    byTabs.split(text, from, to + 1);
    int usual = table.usualFields();
    if (byTabs.isBroken() || fields.count() == usual) {
      return fields;
    }
    if (table.tabbed()
        && byTabs.width() == usual
        && !(table.numbered() && fields.count() > usual)) {
      return byTabs;
    }
    if (byTabs.filled() < 2 || byTabs.filled() == fields.count() || table.numbered()) {
      return fields;
    }
    throw BadRecordException.ofLayout(
        "spaces may split this line or be part of names (use --delimiter tab or --delimiter space)");
  }

  private byte[] heading(int column) {
    return column >= 0 && column < table.header().size()
        ? table.header().get(column).getBytes(UTF_8)
        : new byte[0];
  }

  private boolean isHeading(byte[] text, int field, byte[] heading) {
    if (field < 0) {
      return true;
    }
    row.unescape(field);
    return heading.length > 0
        && Arrays.equals(text, row.from(field), row.to(field), heading, 0, heading.length);
  }
}
