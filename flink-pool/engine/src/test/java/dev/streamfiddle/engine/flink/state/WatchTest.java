package dev.streamfiddle.engine.flink.state;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class WatchTest {
  @Test
  void stateThatCannotBeReadSaysSoOnceAndTheRestIsRead() {
    Watch watch = new Watch(7, () -> 0, () -> true);
    int section =
        watch.ledger.declare(
            new StateChange.Section("rows", null, "Rows", List.of(), List.of(), true));
    Watch.Place broken =
        () -> {
          throw new ClassCastException();
        };
    Item row = new Item(List.of(), null, List.of("a"), 1, null);

    watch.markStale(broken);
    watch.markStale(() -> watch.ledger.add(section, Ledger.Expiry.TIMER, row));
    watch.catchUp();
    StateChange change = watch.ledger.collect();
    assertTrue(change.unreadable().contains("cannot be read (ClassCastException)"));
    assertEquals(1, change.rows());

    watch.beforeWrite(broken);
    assertNull(watch.ledger.collect());
  }
}
