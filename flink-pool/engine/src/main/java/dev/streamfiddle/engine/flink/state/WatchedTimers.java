package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.facts.OperatorFacts.Column;
import dev.streamfiddle.engine.flink.Internals;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.runtime.state.KeyGroupedInternalPriorityQueue;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerServiceImpl;
import org.apache.flink.util.CloseableIterator;

/** One of an operator's queues of timers, which tells what is added to it and taken from it. */
final class WatchedTimers
    implements KeyGroupedInternalPriorityQueue<InternalTimer<?, ?>>, Watch.Place {
  private static final List<Column> COLUMNS =
      List.of(new Column("fires at", "TIMESTAMP(3)"), new Column("clock", "STRING"));

  private final KeyGroupedInternalPriorityQueue<InternalTimer<?, ?>> queue;
  private final Watch watch;
  private final Texts texts;
  private final int section;
  private final boolean processing;
  private final Map<InternalTimer<?, ?>, Ledger.Entry> entries = new HashMap<>();

  /** Whether each is pending now. */
  private final Map<InternalTimer<?, ?>, Boolean> changed = new LinkedHashMap<>();

  @SuppressWarnings("unchecked")
  private WatchedTimers(Object service, boolean processing, Watch watch, Texts texts, int section) {
    String field = processing ? "processingTimeTimersQueue" : "eventTimeTimersQueue";
    queue = Internals.read(service, field, KeyGroupedInternalPriorityQueue.class);
    this.processing = processing;
    this.watch = watch;
    this.texts = texts;
    this.section = section;
    Internals.write(service, field, this);
  }

  /** Most operators that could set timers never do, so their section waits for the first. */
  static void install(List<InternalTimerServiceImpl<?, ?>> services, Watch watch, Texts texts) {
    if (services.isEmpty()) {
      return;
    }
    int section = watch.ledger.declare(texts.section("timers", null, "Timers", COLUMNS, false));
    for (InternalTimerServiceImpl<?, ?> service : services) {
      new WatchedTimers(service, false, watch, texts, section);
      new WatchedTimers(service, true, watch, texts, section);
    }
  }

  @Override
  public void read() {
    Map<InternalTimer<?, ?>, Boolean> changes = new LinkedHashMap<>(changed);
    changed.clear();
    changes.forEach(
        (timer, pending) -> {
          if (pending) {
            entries.computeIfAbsent(timer, this::entryOf);
          } else if (entries.containsKey(timer)) {
            watch.ledger.remove(entries.remove(timer), watch.now());
          }
        });
  }

  private Ledger.Entry entryOf(InternalTimer<?, ?> timer) {
    List<String> values =
        List.of(
            texts.time(timer.getTimestamp(), processing),
            processing ? "processing time" : "event time");
    List<String> window = texts.window(timer.getNamespace(), false);
    Item item = new Item(texts.key(0, timer.getKey()), window, values, 1, null);
    return watch.ledger.add(section, Ledger.Expiry.TIMER, item);
  }

  private void note(InternalTimer<?, ?> timer, boolean pending) {
    if (timer != null && watch.isOn()) {
      changed.put(timer, pending);
      watch.markStale(this);
    }
  }

  @Override
  public InternalTimer<?, ?> poll() {
    InternalTimer<?, ?> timer = queue.poll();
    note(timer, false);
    return timer;
  }

  @Override
  public boolean add(InternalTimer<?, ?> timer) {
    note(timer, true);
    return queue.add(timer);
  }

  @Override
  public void addAll(Collection<? extends InternalTimer<?, ?>> timers) {
    if (timers != null) {
      timers.forEach(timer -> note(timer, true));
    }
    queue.addAll(timers);
  }

  @Override
  public boolean remove(InternalTimer<?, ?> timer) {
    note(timer, false);
    return queue.remove(timer);
  }

  @Override
  public InternalTimer<?, ?> peek() {
    return queue.peek();
  }

  @Override
  public boolean isEmpty() {
    return queue.isEmpty();
  }

  @Override
  public int size() {
    return queue.size();
  }

  @Override
  public CloseableIterator<InternalTimer<?, ?>> iterator() {
    return queue.iterator();
  }

  @Override
  public Set<InternalTimer<?, ?>> getSubsetForKeyGroup(int keyGroup) {
    return queue.getSubsetForKeyGroup(keyGroup);
  }
}
