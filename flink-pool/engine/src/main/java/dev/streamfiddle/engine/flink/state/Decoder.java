package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.facts.OperatorFacts.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** Turns what Flink stores in one place into the rows of one section. */
record Decoder(StateChange.Section section, Cells cells, boolean growsAtEnd) {
  interface Cells {
    /** `mapKey` is null outside a map. `rows` takes each row's cells and its number of copies. */
    void decode(Object key, Object mapKey, Object value, ObjIntConsumer<List<String>> rows)
        throws Exception;
  }

  Decoder(StateChange.Section section, Cells cells) {
    this(section, cells, false);
  }

  /**
   * Flink never changes a row that is in one of its lists, so only a list's new end needs reading.
   */
  Decoder growingAtEnd() {
    return new Decoder(section, cells, true);
  }

  Decoder withKey(Column more) {
    List<Column> keys = new ArrayList<>(section.keys());
    keys.add(more);
    StateChange.Section wider =
        new StateChange.Section(
            section.role(),
            section.side(),
            section.title(),
            keys,
            section.columns(),
            section.counted());
    return new Decoder(wider, cells, growsAtEnd);
  }
}
