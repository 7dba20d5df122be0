package dev.streamfiddle.engine.link;

import org.apache.calcite.sql.parser.SqlParserPos;

/** SQL that Flink might run, but that strangers may not. The message is shown as it is. */
public final class Refusal extends RuntimeException {
  private final SqlParserPos position;

  public Refusal(String message) {
    this(message, null);
  }

  public Refusal(String message, SqlParserPos position) {
    super(message);
    this.position = position;
  }

  SqlParserPos position() {
    return position;
  }
}
