package dev.streamfiddle.engine.formats;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.data.GenericMapData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.LogicalType;

/** The metadata of a Kafka record, in the types that the connector gives it. */
enum RecordMetadata {
  TOPIC(DataTypes.STRING(), message -> StringData.fromString(message.topic())),
  PARTITION(DataTypes.INT(), Message::partition),
  OFFSET(DataTypes.BIGINT(), it -> it.offset() == null ? null : Long.valueOf(it.offset())),
  TIMESTAMP(
      DataTypes.TIMESTAMP_LTZ(3),
      it -> it.timestamp() == null ? null : TimestampData.fromEpochMillis(it.timestamp())),
  TIMESTAMP_TYPE(
      DataTypes.STRING(),
      it -> StringData.fromString(Objects.requireNonNullElse(it.timestampType(), "CreateTime"))),
  HEADERS(DataTypes.MAP(DataTypes.STRING(), DataTypes.BYTES()), RecordMetadata::headersOf);

  final LogicalType type;
  final Function<Message, Object> reader;

  RecordMetadata(DataType type, Function<Message, Object> reader) {
    this.type = type.getLogicalType();
    this.reader = reader;
  }

  /** Null for a key of which a message says nothing. */
  static RecordMetadata of(String key) {
    return switch (Objects.requireNonNullElse(key, "")) {
      case "topic" -> TOPIC;
      case "partition" -> PARTITION;
      case "offset" -> OFFSET;
      case "timestamp" -> TIMESTAMP;
      case "timestamp-type" -> TIMESTAMP_TYPE;
      case "headers" -> HEADERS;
      default -> null;
    };
  }

  /** A HashMap as in the connector, whose order shows when the map is displayed. */
  private static Object headersOf(Message message) {
    Map<StringData, byte[]> headers = new HashMap<>();
    for (Message.Header header : message.headers()) {
      headers.put(StringData.fromString(header.name()), Message.bytesOf(header.value()));
    }
    return new GenericMapData(headers);
  }
}
