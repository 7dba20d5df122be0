package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.facts.OperatorFacts.Column;
import dev.streamfiddle.engine.flink.Internals;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.api.common.typeutils.CompositeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.ListSerializer;
import org.apache.flink.api.common.typeutils.base.MapSerializer;
import org.apache.flink.runtime.state.internal.InternalKvState;
import org.apache.flink.table.runtime.typeutils.ExternalSerializer;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;

/**
 * Shows a state that has no decoder of its own, such as a function's, by what its serializers know.
 */
final class UnknownState {
  private UnknownState() {}

  static Decoder decoder(String name, Object heapState, Texts texts) {
    TypeSerializer<?> stored = bare(((InternalKvState<?, ?, ?>) heapState).getValueSerializer());
    List<Column> columns = new ArrayList<>();
    Function<Object, String> keys =
        stored instanceof MapSerializer<?, ?> map ? textOf(map.getKeySerializer(), texts) : null;
    if (stored instanceof MapSerializer<?, ?> map) {
      columns.add(new Column("key", "STRING"));
      stored = bare(map.getValueSerializer());
    }
    columns.add(new Column("value", "STRING"));
    boolean listed = stored instanceof ListSerializer;
    Function<Object, String> values =
        textOf(
            stored instanceof ListSerializer<?> list ? list.getElementSerializer() : stored, texts);
    return new Decoder(
        texts.section("other", null, name, columns, true),
        (key, mapKey, value, rows) -> {
          for (Object element : listed ? (List<?>) value : List.of(value)) {
            List<String> cells = new ArrayList<>();
            if (keys != null) {
              cells.add(keys.apply(mapKey));
            }
            cells.add(element == null ? null : Texts.shortened(values.apply(element)));
            rows.accept(cells, 1);
          }
        });
  }

  private static Function<Object, String> textOf(TypeSerializer<?> given, Texts texts) {
    TypeSerializer<?> serializer = bare(given);
    if (serializer instanceof RowDataSerializer) {
      return texts.of(RowType.of(Internals.read(serializer, "types", LogicalType[].class)));
    }
    if (serializer instanceof ExternalSerializer<?, ?> external) {
      return texts.external(external.getDataType());
    }
    return value -> {
      if (value instanceof Comparable) {
        return value.toString();
      }
      throw new UnsupportedOperationException("No text for " + value.getClass().getName());
    };
  }

  /** Without the wrappers that a TTL adds. */
  private static TypeSerializer<?> bare(TypeSerializer<?> serializer) {
    if (serializer.getClass().getSimpleName().startsWith("TtlAware")) {
      return bare(Internals.read(serializer, "typeSerializer", TypeSerializer.class));
    }
    return serializer instanceof CompositeSerializer
            && serializer.getClass().getSimpleName().equals("TtlSerializer")
        ? bare(Internals.read(serializer, "fieldSerializers", TypeSerializer[].class)[1])
        : serializer;
  }
}
