package io.dicut.serdes.internal.registry;

import io.dicut.rows.internal.fields.BadRecordException;
import io.dicut.rows.internal.text.Text;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** A schema's text, after those of all that it refers to. Thread-safe. */
public final class RegisteredSchema {
  /** The kinds of schema, as a registry names them. */
  public enum Type {
    AVRO,
    PROTOBUF,
    JSON
  }

  private final String label;
  private final Type type;
  private final List<String> texts;
  private @Nullable Object parsed;
  private @Nullable String fault;

  RegisteredSchema(String label, Type type, List<String> texts) {
    this.label = label;
    this.type = type;
    this.texts = List.copyOf(texts);
  }

  public Type type() {
    return type;
  }

  public Schema avro() {
    if (type != Type.AVRO) {
      throw new BadRecordException(label + " is of the type " + type + ", not AVRO");
    }
    return parsed(
        Schema.class,
        all -> {
          Schema.Parser parser =
              new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
          all.subList(0, all.size() - 1).forEach(parser::parse);
          return parser.parse(all.get(all.size() - 1));
        });
  }

  /** Parses the texts once, and remembers a failure as well. */
  public synchronized <T> T parsed(Class<T> kind, Function<List<String>, T> parser) {
    if (parsed == null && fault == null) {
      try {
        parsed = parser.apply(texts);
      } catch (RuntimeException | StackOverflowError e) {
        fault =
            label
                + " is not a valid "
                + (type == Type.AVRO ? "Avro" : type == Type.JSON ? "JSON" : "Protobuf")
                + " schema: "
                + Text.excerpt(e.getMessage());
      }
    }
    if (fault != null) {
      throw new BadRecordException(fault);
    }
    return kind.cast(Objects.requireNonNull(parsed));
  }
}
