package io.dicut.files.internal.parsers;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dicut.files.internal.bytes.RawFile;
import io.dicut.rows.internal.fields.Content;
import io.dicut.rows.internal.fields.Field;
import io.dicut.rows.internal.fields.FieldTree;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** A cursor over the rows of a Parquet file, which reads only the columns that are asked for. */
public final class ParquetRows implements TableRow, Closeable {
  private final ParquetFileReader file;
  private final MessageType schema;
  private final List<ColumnDescriptor> columns;
  private final Field[] values;
  private final @Nullable String list;
  private int[] wanted = {};
  private boolean[] inItems = {};
  private ColumnReader[] readers = {};
  private @Nullable PageReadStore group;
  private long leftInGroup;
  private long read;
  // The definition level from which the list has an item, or -1 if there is no list.
  private int itemLevel;

  private ParquetRows(ParquetFileReader file, @Nullable String list) {
    this.list = list;
    this.file = file;
    schema = file.getFileMetaData().getSchema();
    columns = schema.getColumns();
    values = new Field[columns.size()];
    for (int column = 0; column < values.length; column++) {
      values[column] = FieldTree.holding("");
      // A column that is never read is reported as a list, the one kind that select() leaves out.
      values[column].set(Content.ARRAY);
    }
  }

  /**
   * Opens a file.
   *
   * @param list the list whose items are rows, if any
   */
  public static ParquetRows open(RawFile raw, @Nullable String list) throws IOException {
    try {
      ParquetReadOptions options =
          ParquetReadOptions.builder(new PlainParquetConfiguration())
              .withCodecFactory(new ParquetCodecs())
              .usePageChecksumVerification(true)
              .build();
      return new ParquetRows(new ParquetFileReader(new LocalInputFile(raw.path()), options), list);
    } catch (RuntimeException e) {
      throw new IOException("it has no sound footer", e);
    }
  }

  /**
   * Returns the dotted path of each column. A list or a map goes by its own name, unless its items
   * are rows.
   */
  public List<String> names() {
    return IntStream.range(0, columns.size())
        .mapToObj(column -> outerName(column) + (isInItems(column) ? nameInItem(column) : ""))
        .toList();
  }

  public boolean hasItems() {
    return IntStream.range(0, columns.size()).anyMatch(this::isInItems);
  }

  private String outerName(int column) {
    String[] path = columns.get(column).getPath();
    int steps = 1;
    while (steps < path.length && !isCollection(schema.getType(Arrays.copyOf(path, steps)))) {
      steps++;
    }
    return String.join(".", Arrays.copyOf(path, steps));
  }

  private boolean isInItems(int column) {
    return columns.get(column).getMaxRepetitionLevel() == 1 && outerName(column).equals(list);
  }

  /** Returns the path to the group or value that repeats. */
  private String[] repeatedPath(int column) {
    String[] path = columns.get(column).getPath();
    int steps = 1;
    while (!schema.getType(Arrays.copyOf(path, steps)).isRepetition(Type.Repetition.REPEATED)) {
      steps++;
    }
    return Arrays.copyOf(path, steps);
  }

  private String nameInItem(int column) {
    String[] repeated = repeatedPath(column);
    Type type = schema.getType(repeated);
    // The standard form wraps each item in a group of one field. Older writers repeat the item
    // itself.
    boolean wrapped =
        !type.isPrimitive()
            && type.asGroupType().getFieldCount() == 1
            && !String.join(".", repeated).equals(list)
            && !type.getName().matches("array|.*_tuple");
    return Stream.of(columns.get(column).getPath())
        .skip(repeated.length + (wrapped ? 1L : 0L))
        .map(step -> "." + step)
        .collect(Collectors.joining());
  }

  private static boolean isCollection(Type type) {
    return type.isRepetition(Type.Repetition.REPEATED)
        || (type instanceof GroupType && type.getLogicalTypeAnnotation() != null);
  }

  /** Tells whether a row may have several values in a column. Such a column is never read. */
  public boolean isRepeated(int column) {
    return columns.get(column).getMaxRepetitionLevel() > 0 && !isInItems(column);
  }

  public long rows() {
    return file.getRecordCount();
  }

  long rowsRead() {
    return read;
  }

  /** Says which columns to read; the others are empty. */
  public void select(Collection<Integer> selected) {
    // One column of the list is always read, to count its items.
    IntStream counter = IntStream.range(0, columns.size()).filter(this::isInItems).limit(1);
    wanted =
        IntStream.concat(counter, selected.stream().mapToInt(Integer::intValue))
            .filter(column -> !isRepeated(column))
            .distinct()
            .toArray();
    inItems = new boolean[wanted.length];
    IntStream.range(0, wanted.length).forEach(at -> inItems[at] = isInItems(wanted[at]));
    itemLevel = hasItems() ? schema.getMaxDefinitionLevel(repeatedPath(wanted[0])) : -1;
    file.setRequestedSchema(IntStream.of(wanted).mapToObj(columns::get).toList());
  }

  /** Moves to the next row, or to the next item of this one. */
  public boolean next() throws IOException {
    try {
      boolean hasItem;
      do {
        boolean sameRow = itemLevel >= 0 && read > 0 && readers[0].getCurrentRepetitionLevel() > 0;
        while (!sameRow && leftInGroup == 0) {
          if (!nextGroup()) {
            return false;
          }
        }
        leftInGroup -= sameRow ? 0 : 1;
        read += sameRow ? 0 : 1;
        hasItem = itemLevel < 0 || readers[0].getCurrentDefinitionLevel() >= itemLevel;
        for (int at = 0; at < wanted.length; at++) {
          if (!sameRow || inItems[at]) {
            take(wanted[at], readers[at]);
          }
        }
      } while (!hasItem);
      return true;
    } catch (RuntimeException e) {
      Throwable cause = e;
      while (cause.getCause() != null) {
        cause = cause.getCause();
      }
      throw new IOException(cause.getMessage(), e);
    }
  }

  private boolean nextGroup() throws IOException {
    if (group != null) {
      group.close();
    }
    group = file.readNextRowGroup();
    if (group == null) {
      return false;
    }
    leftInGroup = group.getRowCount();
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(
            group,
            new DummyRecordConverter(schema).getRootConverter(),
            schema,
            file.getFileMetaData().getCreatedBy());
    readers =
        IntStream.of(wanted)
            .mapToObj(column -> store.getColumnReader(columns.get(column)))
            .toArray(ColumnReader[]::new);
    return true;
  }

  private void take(int column, ColumnReader reader) {
    Field value = values[column];
    ColumnDescriptor descriptor = columns.get(column);
    value.setText(Content.NULL, value.buffer(0), 0, 0);
    if (reader.getCurrentDefinitionLevel() == descriptor.getMaxDefinitionLevel()) {
      ParquetValues.read(reader, descriptor.getPrimitiveType(), value);
    }
    reader.consume();
  }

  /** Returns the current row as text. */
  public List<String> cells() {
    return Stream.of(values).map(value -> new String(value.copy(), UTF_8)).toList();
  }

  @Override
  public void fill(int column, Field field) {
    field.setFrom(values[column]);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
