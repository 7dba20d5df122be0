package dev.streamfiddle.engine.formats;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;

/** One record of a topic, as text. What is not known of it is null. */
public record Message(
    String key,
    String value,
    String topic,
    Integer partition,
    String offset,
    Long timestamp,
    String timestampType,
    List<Header> headers) {

  record Header(String name, String value) {}

  static byte[] bytesOf(String text) {
    return text == null ? null : text.getBytes(StandardCharsets.UTF_8);
  }

  /** Bytes that are no text, such as a raw INT's, are spelt as Flink displays them. */
  static String textOf(byte[] bytes) {
    if (bytes == null) {
      return null;
    }
    try {
      String text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.indexOf(0) < 0 ? text : hexOf(bytes);
    } catch (CharacterCodingException notText) {
      return hexOf(bytes);
    }
  }

  private static String hexOf(byte[] bytes) {
    return "x'" + HexFormat.of().formatHex(bytes) + "'";
  }
}
