package io.dicut.files.internal.parsers;

import io.dicut.files.internal.bytes.TextBytes;
import io.dicut.rows.internal.changes.AllFields;
import io.dicut.rows.internal.changes.Change;
import io.dicut.rows.internal.changes.ChangeReader;
import io.dicut.rows.internal.changes.EventWrappers;
import io.dicut.rows.internal.ends.RowRules;
import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import io.dicut.rows.internal.fields.JsonReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Reads one JSON value a line, as a topic's values are read. */
public final class JsonLinesParser extends ChunkParser {
  private final JsonReader json = new JsonReader();
  private final FieldTree tree;
  private final EventWrappers wrappers;
  private final Map<Field, String> folders = new LinkedHashMap<>();
  private final boolean changeEvents;
  private final BatchWriter writer;
  private final ChangeReader sampler;
  private final AllFields allFields = new AllFields();

  // The line that is being read.
  private byte[] text = {};
  private int start;
  private int end;

  /**
   * One row of a line, for a sample.
   *
   * @param present the paths in the rules that it has
   * @param changeEvent whether it is of a kind that may update or delete an earlier line
   */
  public record Sampled(Map<String, String> fields, List<String> present, boolean changeEvent) {}

  /**
   * Makes a parser, or throws {@link IllegalArgumentException} if a path in the rules is unusable.
   *
   * @param folders the fields that the file's folders give every line
   * @param changeEvents whether the file is known to hold change events
   */
  public JsonLinesParser(
      RowRules rules, Map<String, String> folders, boolean changeEvents, Supplier<String> idFlag) {
    tree = rules.newTree("");
    wrappers = new EventWrappers(false, rules, tree, tree.root(), () -> null);
    folders.forEach((name, value) -> this.folders.put(tree.root().add(name), value));
    this.changeEvents = changeEvents;
    Consumer<Change> row = change -> wrappers.interpret(change, text, start, end);
    writer = new BatchWriter(rules, row, changeEvents, idFlag);
    sampler = new ChangeReader(rules, row);
  }

  /**
   * Reads the first rows of a line for a sample. It throws {@link BadRecordException} only if the
   * line is not valid JSON.
   */
  public List<Sampled> sample(byte[] bytes, int from, int to) {
    parse(bytes, from, to);
    List<Sampled> rows = new ArrayList<>();
    do {
      try {
        var unused = rows.isEmpty() ? sampler.read(null, -1) : sampler.next();
      } catch (BadRecordException e) {
        // Its fields may show what the rules should have been.
      }
      if (!sampler.last().isReverse()) {
        Map<String, String> fields = fields(sampler.last().item());
        rows.add(
            new Sampled(
                fields,
                wrappers.pathsPresent(),
                wrappers.wasEnvelope() || fields.containsKey("__deleted")));
      }
    } while (sampler.hasNext() && rows.size() < Field.MOST_GROWN_POSITIONS);
    return rows;
  }

  @Override
  void read(Batch batch, int from, int to) {
    int first = TextBytes.skipIndent(batch.text, from);
    if (batch.text[first] == '#' || (batch.text[first] == '/' && batch.text[first + 1] == '/')) {
      return;
    }
    parse(batch.text, first, to);
    // In a dump of a topic, the tombstone after a delete event has lost its key.
    if (!changeEvents || tree.root().content() != Content.NULL) {
      try {
        writer.take(batch);
      } catch (BadRecordException e) {
        throw e.listing(() -> fields(0).keySet());
      }
    }
  }

  private void parse(byte[] bytes, int from, int to) {
    text = bytes;
    start = from;
    end = to;
    tree.clear();
    json.read(bytes, from, to, tree.root());
    if (!folders.isEmpty()) {
      folders.forEach(
          (field, value) -> {
            if (!field.isPresent()) {
              field.setName(value);
            }
          });
    }
  }

  private Map<String, String> fields(int item) {
    allFields.clear();
    json.read(text, start, end, allFields.root());
    Map<String, String> fields =
        AllFields.row(
            allFields.values(text, start, end, wrappers.rowPath(), wrappers.listPath()),
            wrappers.rowPath(),
            wrappers.listPath(),
            item);
    folders.forEach((field, value) -> fields.putIfAbsent(field.name(), value));
    return fields;
  }
}
