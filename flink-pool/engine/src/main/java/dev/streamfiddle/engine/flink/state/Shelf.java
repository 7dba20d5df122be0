package dev.streamfiddle.engine.flink.state;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.flink.runtime.state.ttl.TtlValue;

/** One section, and the decoding of the values that belong in it. */
final class Shelf {
  private final Watch watch;
  private final Decoder decoder;
  private final long ttlMs;
  private final int section;

  /** Where a value is. `cleanupAt` is when a timer removes it, if one will. */
  record Address(Object key, List<String> keyCells, List<String> window, Long cleanupAt) {}

  /** `ttlMs` is 0 for values that Flink does not stamp with the time of their last write. */
  Shelf(Watch watch, Decoder decoder, long ttlMs) {
    this.watch = watch;
    this.decoder = decoder;
    this.ttlMs = ttlMs;
    section = watch.ledger.declare(decoder.section());
  }

  /** The entries that one stored value gives. */
  final class Spot {
    private List<Ledger.Entry> entries = List.of();
    private Address seenAt;
    private List<?> seenList;
    private Object seenLast;
    private int seenSize;

    /** A null value is one that has been removed. */
    void read(Address address, Object mapKey, Object value) throws Exception {
      Ledger.Expiry expiry = ttlMs > 0 ? Ledger.Expiry.HIDDEN : Ledger.Expiry.TIMER;
      List<Item> items = new ArrayList<>();
      if (hasOnlyGrown(address, value)) {
        decode(address, mapKey, seenList.subList(seenSize, seenList.size()), null, items);
        items.stream()
            .map(item -> watch.ledger.add(section, expiry, item))
            .filter(Objects::nonNull)
            .forEach(entries::add);
      } else {
        decode(address, mapKey, value, null, items);
        entries = watch.ledger.replace(entries, section, expiry, items, watch.now());
      }
      seenAt = address;
      seenList = value instanceof List<?> list && !list.isEmpty() ? list : null;
      seenSize = seenList == null ? 0 : seenList.size();
      seenLast = seenList == null ? null : seenList.get(seenSize - 1);
    }

    private boolean hasOnlyGrown(Address address, Object value) {
      return decoder.growsAtEnd()
          && seenList != null
          && value == seenList
          && seenList.size() >= seenSize
          && seenList.get(seenSize - 1) == seenLast
          && address.equals(seenAt);
    }
  }

  private void decode(Address at, Object mapKey, Object value, Long stampedExpiry, List<Item> items)
      throws Exception {
    if (value instanceof TtlValue<?> stamped) {
      long written = stamped.getLastAccessTimestamp();
      long expiresAt = written + Math.min(ttlMs, Long.MAX_VALUE - Math.max(written, 0));
      decode(at, mapKey, stamped.getUserValue(), expiresAt, items);
    } else if (value instanceof List<?> list
        && !list.isEmpty()
        && list.get(0) instanceof TtlValue) {
      for (Object element : list) {
        decode(at, mapKey, asStampedList((TtlValue<?>) element), null, items);
      }
    } else if (value != null) {
      Long expiresAt = stampedExpiry == null ? at.cleanupAt() : stampedExpiry;
      decoder
          .cells()
          .decode(
              at.key(),
              mapKey,
              value,
              (cells, copies) ->
                  items.add(new Item(at.keyCells(), at.window(), cells, copies, expiresAt)));
    }
  }

  /** A list state stamps each element, where a decoder expects a list. */
  private static TtlValue<List<?>> asStampedList(TtlValue<?> stamped) {
    return new TtlValue<>(List.of(stamped.getUserValue()), stamped.getLastAccessTimestamp());
  }
}
