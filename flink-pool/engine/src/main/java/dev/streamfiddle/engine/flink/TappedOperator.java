package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.cells.RowPrinter;
import dev.streamfiddle.engine.probe.Probe;
import java.util.List;
import java.util.function.LongSupplier;
import org.apache.flink.api.common.eventtime.IndexedCombinedWatermarkStatus;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.streaming.api.graph.StreamConfig;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerServiceImpl;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.keyselector.RowDataKeySelector;
import org.apache.flink.table.runtime.operators.window.TimeWindow;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;

/** Puts what one running operator does into its probe's terms. Only its task's thread calls it. */
final class TappedOperator {
  private final StreamOperator<?> operator;
  private final StreamNode node;
  private final Probe probe;
  private final boolean isSource;
  private final int timeColumn;

  /** One for each side; none for an operator without keys. */
  private final RowDataKeySelector[] selectors;

  private RowPrinter rows;
  private RowPrinter keys;
  private LongSupplier lateRows = () -> 0;
  private long lateBefore;
  private boolean combines;
  private Witness witness = Witness.NONE;
  private Witness.Take taken;
  private boolean passed;

  TappedOperator(StreamOperator<?> operator, StreamNode node, Probe probe) {
    this.operator = operator;
    this.node = node;
    this.probe = probe;
    isSource = node.getInEdges().isEmpty();
    timeColumn =
        probe.facts.columns.stream().map(it -> it.name()).toList().indexOf(probe.facts.timeColumn);
    StreamConfig config = Internals.read(operator, "config", StreamConfig.class);
    selectors = new RowDataKeySelector[node.getStatePartitioners().length];
    for (int side = 0; side < selectors.length; side++) {
      KeySelector<?, ?> selector = config.getStatePartitioner(side, getClass().getClassLoader());
      selectors[side] = selector instanceof RowDataKeySelector ofRows ? ofRows : null;
    }
  }

  StreamOperator<?> operator() {
    return operator;
  }

  StreamNode node() {
    return node;
  }

  Probe probe() {
    return probe;
  }

  /** Its timer services and counters exist by now. */
  void opened() {
    lateRows = probe.lateCounter();
    probe.watchState(operator);
    witness = Witness.of(operator, probe);
    for (InternalTimerServiceImpl<?, ?> service : PendingTimers.servicesOf(operator)) {
      Triggerable<?, ?> target = Internals.read(service, "triggerTarget", Triggerable.class);
      if (target != null) {
        Internals.write(service, "triggerTarget", new Timers<>(target));
      }
    }
  }

  void beginTake(int input, StreamRecord<?> record) {
    int side = probe.facts.sides == null ? 0 : probe.facts.sides.get(input);
    RowData key = keyOf(side, record.getValue());
    probe.take(input, key == null ? null : textOf(key));
    lateBefore = lateRows.getAsLong();
    passed = false;
    if (witness != Witness.NONE) {
      taken = new Witness.Take(taken == null ? 0 : taken.nth() + 1, side, record);
      witness.before(taken);
    }
  }

  void endTake() {
    boolean late = lateRows.getAsLong() > lateBefore;
    if (late) {
      probe.late();
    }
    witness.after(taken, passed, late);
  }

  void emit(StreamRecord<?> record) {
    passed = true;
    noteCombinedWatermark();
    if (!(record.getValue() instanceof RowData row)) {
      return;
    }
    if (rows == null) {
      LogicalType[] types =
          Internals.read(node.getTypeSerializerOut(), "types", LogicalType[].class);
      rows = RowPrinter.lenient(RowType.of(types), probe.zone());
    }
    probe.emit(row.getRowKind().shortString(), rows.display(row), timeOf(row, record));
  }

  void emitWatermark(long time) {
    if (isSource) {
      probe.watermark(time);
    }
  }

  /** Flink combines the watermarks of several inputs within the call that fires their timers. */
  void expectCombinedWatermark() {
    combines = true;
  }

  void noteCombinedWatermark() {
    if (combines) {
      combines = false;
      var status =
          Internals.read(operator, "combinedWatermark", IndexedCombinedWatermarkStatus.class);
      probe.watermark(status.getCombinedWatermark());
    }
  }

  private Long timeOf(RowData row, StreamRecord<?> record) {
    if (timeColumn >= 0) {
      return row.isNullAt(timeColumn) ? null : row.getTimestamp(timeColumn, 3).getMillisecond();
    }
    boolean stamped = isSource && record.hasTimestamp() && record.getTimestamp() != Long.MIN_VALUE;
    return stamped ? record.getTimestamp() : null;
  }

  private RowData keyOf(int side, Object value) {
    if (side >= selectors.length || selectors[side] == null) {
      return null;
    }
    try {
      return selectors[side].getKey((RowData) value);
    } catch (Exception failure) {
      // The operator is about to meet the same failure, and to report it.
      return null;
    }
  }

  private List<String> textOf(Object key) {
    if (!(key instanceof RowData row) || selectors[0] == null) {
      return List.of();
    }
    if (keys == null) {
      keys = RowPrinter.lenient(selectors[0].getProducedType().toRowType(), probe.zone());
    }
    return keys.display(row);
  }

  private void fire(String clock, InternalTimer<?, ?> timer) {
    if (!probe.isOn()) {
      return;
    }
    noteCombinedWatermark();
    Probe.Window window = null;
    if (timer.getNamespace() instanceof TimeWindow whole) {
      window = new Probe.Window(whole.getStart(), whole.getEnd());
    } else if (timer.getNamespace() instanceof Long end) {
      window = new Probe.Window(null, end);
    }
    probe.timer(new Probe.Timer(clock, timer.getTimestamp(), textOf(timer.getKey()), window));
  }

  private final class Timers<K, N> implements Triggerable<K, N> {
    private final Triggerable<K, N> target;

    Timers(Triggerable<K, N> target) {
      this.target = target;
    }

    @Override
    public void onEventTime(InternalTimer<K, N> timer) throws Exception {
      fire("event", timer);
      target.onEventTime(timer);
    }

    @Override
    public void onProcessingTime(InternalTimer<K, N> timer) throws Exception {
      fire("processing", timer);
      target.onProcessingTime(timer);
    }
  }
}
