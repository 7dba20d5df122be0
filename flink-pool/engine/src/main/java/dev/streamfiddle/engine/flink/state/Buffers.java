package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.flink.Internals;
import dev.streamfiddle.engine.flink.RankCache;
import dev.streamfiddle.engine.flink.state.Rows.Extra;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.ttl.TtlValue;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.operators.aggregate.window.buffers.WindowBuffer;

/** What operators hold outside their keyed state: window buffers, mini-batches and rank caches. */
final class Buffers {
  private final Watch watch;
  private final StatePlan plan;
  private final Texts texts;

  Buffers(Watch watch, StatePlan plan, Texts texts) {
    this.watch = watch;
    this.plan = plan;
    this.texts = texts;
  }

  void follow(Object operator) {
    Object processor = Internals.find(operator, Object.class, "windowProcessor");
    followWindows(processor == null ? operator : processor);
    if (Internals.find(operator, Map.class, "bundle") != null) {
      String title = "Mini-batch";
      boolean sums =
          plan.aggregates != null
              && (plan.aggregates.takesAccumulators() || plan.facts.kind.startsWith("local-"));
      followBundle(operator, 0, sums ? partialResults(title, 0) : rows(null, title).growingAtEnd());
    }
    if (Internals.find(operator, Object.class, "leftBuffer") != null) {
      followBundle(
          Internals.read(operator, "leftBuffer", Object.class), 0, rows(0, "Mini-batch, left"));
      followBundle(
          Internals.read(operator, "rightBuffer", Object.class), 1, rows(1, "Mini-batch, right"));
    }
    RankCache cache = RankCache.of(operator);
    if (cache != null && cache.holdsTheState()) {
      followRanks(cache);
    }
  }

  private void followWindows(Object owner) {
    WindowBuffer buffer = Internals.find(owner, WindowBuffer.class, "windowBuffer");
    if (buffer == null) {
      return;
    }
    Decoder decoder =
        plan.aggregates != null && plan.aggregates.takesAccumulators()
            ? partialResults("Partial results in the buffer", plan.sides.get(0).key().size())
            : rows(null, "Rows in the buffer");
    Internals.write(owner, "windowBuffer", new WatchedWindowBuffer(buffer, watch, texts, decoder));
  }

  @SuppressWarnings("unchecked")
  private void followBundle(Object owner, int side, Decoder decoder) {
    Map<Object, Object> bundle = Internals.read(owner, "bundle", Map.class);
    ByKey spots = new ByKey(new Shelf(watch, decoder, 0), side, bundle::get);
    Internals.write(owner, "bundle", new WatchedMap(bundle, spots::writes));
  }

  /** Such a rank writes to its keyed state only at a checkpoint, or when its cache is full. */
  private void followRanks(RankCache cache) {
    Map<Object, Object> tops = new HashMap<>();
    Decoder rows = Rows.of(plan, texts, "rows", null, "Top rows", Extra.NONE);
    ByKey spots = new ByKey(new Shelf(watch, rows, cache.ttlMs()), 0, tops::get);
    cache.listen(
        new RankCache.Listener() {
          @Override
          public void reads(Object key) {
            // The rank changes what it finds in place.
            spots.writes(key);
          }

          @Override
          public void puts(Object key, Object value) {
            spots.writes(key);
            Object top = value instanceof Tuple2<?, ?> indexed ? indexed.f1 : value;
            if (watch.isOn()) {
              tops.put(key, cache.ttlMs() > 0 ? new TtlValue<>(top, watch.now()) : top);
            }
          }
        });
  }

  private Decoder rows(Integer side, String title) {
    return Rows.of(plan, texts, "buffer", side, title, Extra.CHANGE);
  }

  private Decoder partialResults(String title, int start) {
    Accumulators layout = new Accumulators(plan.aggregates, false, start, texts);
    return new Decoder(
        texts.section("buffer", null, title, layout.columns, true),
        (key, mapKey, row, rows) -> rows.accept(layout.cells((RowData) row), 1));
  }

  /** The values of a map in memory, each read again when its key has been written. */
  private final class ByKey {
    private final Shelf shelf;
    private final int side;
    private final Function<Object, Object> values;
    private final Map<Object, Watch.Place> places = new HashMap<>();

    ByKey(Shelf shelf, int side, Function<Object, Object> values) {
      this.shelf = shelf;
      this.side = side;
      this.values = values;
    }

    void writes(Object key) {
      watch.beforeWrite(() -> watch.markStale(places.computeIfAbsent(key, this::placeOf)));
    }

    private Watch.Place placeOf(Object key) {
      Shelf.Spot spot = shelf.new Spot();
      Shelf.Address address = new Shelf.Address(key, texts.key(side, key), null, null);
      return () -> {
        Object value = values.apply(key);
        if (value == null) {
          places.remove(key);
        }
        spot.read(address, null, value);
      };
    }
  }
}
