package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.facts.OperatorFacts.Column;
import java.util.List;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.annotation.JsonInclude;

/**
 * What a step did to one operator's state. core's `stateChangeSchema` says what each part means.
 */
@JsonInclude(JsonInclude.Include.NON_EMPTY)
public record StateChange(
    int operator,
    List<Section> sections,
    List<Entry> put,
    List<Integer> removed,
    List<Integer> expired,
    long rows,
    String unreadable) {
  private static final int CHARACTERS_PER_ENTRY = 48;
  private static final int CHARACTERS_PER_ID = 6;
  private static final int CHARACTERS_PER_CELL = 3;

  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Section(
      String role,
      Integer side,
      String title,
      List<Column> keys,
      List<Column> columns,
      boolean counted) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Entry(
      int id,
      int section,
      List<String> key,
      List<String> values,
      List<String> window,
      Integer copies,
      Long expiresAt) {}

  /** About how long it is as JSON. */
  public long characters() {
    long characters = (long) CHARACTERS_PER_ID * (removed.size() + expired.size());
    for (Entry entry : put) {
      characters += CHARACTERS_PER_ENTRY;
      characters += length(entry.key()) + length(entry.values()) + length(entry.window());
    }
    return characters;
  }

  private static long length(List<String> cells) {
    long characters = 0;
    for (String cell : cells == null ? List.<String>of() : cells) {
      characters += CHARACTERS_PER_CELL + (cell == null ? 0 : cell.length());
    }
    return characters;
  }
}
