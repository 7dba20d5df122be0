package dev.streamfiddle.engine.formats;

import dev.streamfiddle.engine.cells.RowPrinter;
import dev.streamfiddle.engine.flink.FormatRuntime;
import dev.streamfiddle.engine.link.Failure;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.table.connector.format.DecodingFormat;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.factories.DeserializationFormatFactory;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.types.RowKind;

/**
 * Reads messages with Flink's own deserializers, and puts the key, the value and the metadata
 * together as the Kafka connector does. The differential test holds it to that.
 */
public final class MessageReader {
  private static final String VALUE_METADATA = "value.";

  private final Layout layout;
  private final RowPrinter printer;
  private final boolean displayIsLossy;
  private final DeserializationSchema<RowData> keys;
  private final DeserializationSchema<RowData> values;

  /** By the column's position. Each takes the message and the row of its value. */
  private final Map<Integer, BiFunction<Message, GenericRowData, Object>> metadata =
      new LinkedHashMap<>();

  private long charactersLeft;

  /** `exact` is null where the display text can be read back. */
  public record Row(String kind, List<String> values, List<String> exact) {}

  /** `keyless`: the key gave no row, which makes the connector drop the message without a word. */
  public record Reading(List<Row> rows, boolean keyless, Failure failure, boolean failedInKey) {}

  public MessageReader(Layout layout) throws Exception {
    this.layout = layout;
    RowType type = layout.rowType();
    printer = new RowPrinter(type, layout.zone());
    displayIsLossy = printer.displayIsLossy();
    Layout.Part key = layout.key();
    keys = key == null ? null : FormatRuntime.open(formatOf(key), key.typeWithin(type));
    DecodingFormat<DeserializationSchema<RowData>> format = formatOf(layout.value());
    findMetadata(format, type);
    values = FormatRuntime.open(format, layout.value().typeWithin(type));
  }

  private static DecodingFormat<DeserializationSchema<RowData>> formatOf(Layout.Part part) {
    return part.factory(DeserializationFormatFactory.class)
        .createDecodingFormat(null, part.configuration());
  }

  private void findMetadata(DecodingFormat<?> format, RowType type) {
    Map<String, DataType> offered = format.listReadableMetadata();
    List<String> requested = new ArrayList<>();
    for (int position = 0; position < type.getFieldCount(); position++) {
      String key = layout.columns().get(position).metadata();
      if (key == null) {
        continue;
      }
      RecordMetadata ofRecord = RecordMetadata.of(key);
      String own = key.startsWith(VALUE_METADATA) ? key.substring(VALUE_METADATA.length()) : key;
      if (ofRecord != null) {
        UnaryOperator<Object> cast =
            FormatRuntime.cast(ofRecord.type, type.getTypeAt(position), layout.zone());
        metadata.put(position, (message, value) -> cast.apply(ofRecord.reader.apply(message)));
      } else if (offered.containsKey(own)) {
        UnaryOperator<Object> cast =
            FormatRuntime.cast(
                offered.get(own).getLogicalType(), type.getTypeAt(position), layout.zone());
        int at = layout.value().fields().size() + requested.size();
        requested.add(own);
        metadata.put(position, (message, it) -> it == null ? null : cast.apply(it.getField(at)));
      }
    }
    if (!requested.isEmpty()) {
      format.applyReadableMetadata(requested);
    }
  }

  /**
   * A small message can unfold into many wide rows, so this gives fewer readings than there are
   * messages once their cells would pass `mostCharacters`.
   */
  public List<Reading> read(List<Message> messages, long mostCharacters) {
    charactersLeft = mostCharacters;
    List<Reading> readings = new ArrayList<>();
    for (Message message : messages) {
      Reading reading = read(message);
      if (charactersLeft < 0) {
        break;
      }
      readings.add(reading);
    }
    return readings;
  }

  private Reading read(Message message) {
    boolean inKey = true;
    try {
      List<RowData> keyRows = keyRowsOf(message);
      inKey = false;
      List<Row> rows = new ArrayList<>();
      for (RowData value : valueRowsOf(message, keyRows)) {
        for (int i = 0; i < keyRows.size() && charactersLeft >= 0; i++) {
          rows.add(print(join(message, (GenericRowData) keyRows.get(i), (GenericRowData) value)));
        }
      }
      return new Reading(rows, keyRows.isEmpty(), null, false);
    } catch (Exception failure) {
      return new Reading(List.of(), false, Failure.of(failure), inKey);
    }
  }

  private List<RowData> keyRowsOf(Message message) throws IOException {
    if (keys == null) {
      return Collections.singletonList(null);
    }
    List<RowData> rows = new ArrayList<>();
    keys.deserialize(Message.bytesOf(message.key()), new ListCollector<>(rows));
    return rows;
  }

  /**
   * The JSON format gives a null row for an object that breaks off, where it ignores errors. The
   * connector takes that for a tombstone in an upsert table. Otherwise it throws from within the
   * format, which ignores that too.
   */
  private List<RowData> valueRowsOf(Message message, List<RowData> keyRows) throws IOException {
    if (layout.upsert() && message.value() == null) {
      if (keys != null && keyRows.contains(null)) {
        throw new IllegalStateException("The format gave a null row for the key.");
      }
      return Collections.singletonList(null);
    }
    List<RowData> rows = new ArrayList<>();
    values.deserialize(
        Message.bytesOf(message.value()),
        new ListCollector<>(rows) {
          @Override
          public void collect(RowData row) {
            if (row == null && !layout.upsert() || keys != null && keyRows.contains(null)) {
              throw new IllegalStateException("The format gave a null row.");
            }
            super.collect(row);
          }
        });
    return rows;
  }

  private RowData join(Message message, GenericRowData key, GenericRowData value) {
    RowKind kind = value == null ? RowKind.DELETE : value.getRowKind();
    GenericRowData row = new GenericRowData(kind, layout.columns().size());
    copy(key, layout.key(), row);
    copy(value, layout.value(), row);
    metadata.forEach((position, reader) -> row.setField(position, reader.apply(message, value)));
    return row;
  }

  private static void copy(GenericRowData from, Layout.Part part, GenericRowData to) {
    for (int i = 0; from != null && i < part.fields().size(); i++) {
      to.setField(part.fields().get(i).position(), from.getField(i));
    }
  }

  private Row print(RowData row) {
    List<String> display = printer.display(row);
    for (String cell : display) {
      charactersLeft -= 1 + (cell == null ? 0 : cell.length());
    }
    List<String> exact = displayIsLossy ? printer.exact(row, display) : null;
    return new Row(row.getRowKind().shortString(), display, exact);
  }
}
