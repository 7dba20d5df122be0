package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.facts.OperatorFacts;
import dev.streamfiddle.engine.probe.Probe;
import java.util.List;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.tasks.ProcessingTimeService;
import org.apache.flink.table.data.RowData;

/**
 * Notes what an operator's rows alone do not show. It changes nothing, and never fails the job.
 * core's `noteSchema` says what each note means. Only the task's thread calls it.
 */
interface Witness {
  Witness NONE = new Witness() {};

  /** One row that the operator takes. `nth` counts from 0. */
  record Take(int nth, int side, RowData row, long timestamp) {
    Take(int nth, int side, StreamRecord<?> record) {
      this(nth, side, (RowData) record.getValue(), record.getTimestamp());
    }
  }

  /** Call it once the operator has opened. */
  static Witness of(StreamOperator<?> opened, Probe probe) {
    OperatorFacts facts = probe.facts;
    if (!(opened instanceof AbstractStreamOperator<?> operator)) {
      return NONE;
    }
    if (facts.conditions != null) {
      return new FilterWitness(operator, probe);
    }
    if (facts.kind.equals("match")) {
      return new PatternWitness(operator, probe);
    }
    if (facts.joinCondition != null && List.of("semi", "anti").contains(facts.joinType)) {
      return new PartnerWitness(operator, probe);
    }
    boolean byClock = facts.window != null && facts.window.assigns();
    return byClock && facts.time.equals("processing")
        ? new OfClock(operator.getProcessingTimeService(), probe)
        : NONE;
  }

  default void before(Take take) {}

  /** `passed`: it emitted a row meanwhile. `late`: it dropped this one. */
  default void after(Take take, boolean passed, boolean late) {}

  /** A row's window of processing time is the one in which it was taken. */
  final class OfClock implements Witness {
    private final ProcessingTimeService clock;
    private final Probe probe;
    private long start;

    OfClock(ProcessingTimeService clock, Probe probe) {
      this.clock = clock;
      this.probe = probe;
    }

    @Override
    public void before(Take take) {
      start = clock.getCurrentProcessingTime();
    }

    @Override
    public void after(Take take, boolean passed, boolean late) {
      probe.note("between", List.of(start, clock.getCurrentProcessingTime()));
    }
  }
}
