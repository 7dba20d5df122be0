package dev.streamfiddle.engine.formats;

import dev.streamfiddle.engine.cells.CellReader;
import dev.streamfiddle.engine.flink.FormatRuntime;
import dev.streamfiddle.engine.link.Failure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.format.EncodingFormat;
import org.apache.flink.table.data.ArrayData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.MapData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.factories.SerializationFormatFactory;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.types.RowKind;

/** Writes rows with Flink's own serializers, as the Kafka connector's sink would. */
public final class MessageWriter {
  private final Layout layout;
  private final RowType type;
  private final ChangelogMode changes;
  private final SerializationSchema<RowData> keys;
  private final SerializationSchema<RowData> values;
  private final Map<RecordMetadata, Function<Object[], Object>> metadata =
      new EnumMap<>(RecordMetadata.class);

  public record Row(String kind, List<String> values) {}

  /** With a failure, the messages are those of the rows before it. */
  public record Written(List<Message> messages, Failure failure) {}

  public MessageWriter(Layout layout) throws Exception {
    this.layout = layout;
    type = layout.rowType();
    Layout.Part key = layout.key();
    keys = key == null ? null : FormatRuntime.open(formatOf(key), key.typeWithin(type));
    EncodingFormat<SerializationSchema<RowData>> format = formatOf(layout.value());
    changes = format.getChangelogMode();
    values = FormatRuntime.open(format, layout.value().typeWithin(type));
    for (int i = 0; i < type.getFieldCount(); i++) {
      int position = i;
      RecordMetadata kind = RecordMetadata.of(layout.columns().get(i).metadata());
      if (kind != null) {
        UnaryOperator<Object> cast =
            FormatRuntime.cast(type.getTypeAt(i), kind.type, layout.zone());
        metadata.put(kind, cells -> cast.apply(cells[position]));
      }
    }
  }

  private static EncodingFormat<SerializationSchema<RowData>> formatOf(Layout.Part part) {
    return part.factory(SerializationFormatFactory.class)
        .createEncodingFormat(null, part.configuration());
  }

  public Written write(List<Row> rows) {
    List<Message> messages = new ArrayList<>();
    try {
      rows.forEach(row -> messages.add(write(row)));
      return new Written(messages, null);
    } catch (RuntimeException failure) {
      return new Written(messages, Failure.of(failure));
    }
  }

  private Message write(Row row) {
    Object[] cells = new Object[type.getFieldCount()];
    Arrays.setAll(
        cells,
        i -> CellReader.read(row.values().get(i), type.getTypeAt(i).copy(true), layout.zone()));
    RowKind kind =
        Arrays.stream(RowKind.values())
            .filter(each -> each.shortString().equals(row.kind()))
            .findFirst()
            .orElseThrow();
    TimestampData time = (TimestampData) read(RecordMetadata.TIMESTAMP, cells);
    return new Message(
        keys == null ? null : encode(keys, layout.key(), RowKind.INSERT, cells),
        valueOf(kind, cells),
        Objects.toString(read(RecordMetadata.TOPIC, cells), null),
        null,
        null,
        time == null ? null : time.getMillisecond(),
        null,
        headersOf((MapData) read(RecordMetadata.HEADERS, cells)));
  }

  private String valueOf(RowKind kind, Object[] cells) {
    if (layout.upsert()) {
      boolean deletes = kind == RowKind.DELETE || kind == RowKind.UPDATE_BEFORE;
      return deletes ? null : encode(values, layout.value(), RowKind.INSERT, cells);
    }
    if (!changes.contains(kind)) {
      throw new ValidationException(
          "The format holds only inserts, and this change is a " + kind.shortString() + ".");
    }
    return encode(values, layout.value(), kind, cells);
  }

  private Object read(RecordMetadata kind, Object[] cells) {
    return metadata.containsKey(kind) ? metadata.get(kind).apply(cells) : null;
  }

  private static String encode(
      SerializationSchema<RowData> encoder, Layout.Part part, RowKind kind, Object[] cells) {
    Object[] own = part.fields().stream().map(field -> cells[field.position()]).toArray();
    return Message.textOf(encoder.serialize(GenericRowData.ofKind(kind, own)));
  }

  /** The connector leaves out an entry whose name or value is NULL. */
  private static List<Message.Header> headersOf(MapData map) {
    List<Message.Header> headers = new ArrayList<>();
    if (map == null) {
      return headers;
    }
    ArrayData names = map.keyArray();
    ArrayData values = map.valueArray();
    for (int i = 0; i < names.size(); i++) {
      if (!names.isNullAt(i) && !values.isNullAt(i)) {
        headers.add(
            new Message.Header(names.getString(i).toString(), Message.textOf(values.getBinary(i))));
      }
    }
    return headers;
  }
}
