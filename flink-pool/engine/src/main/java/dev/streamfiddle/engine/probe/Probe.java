package dev.streamfiddle.engine.probe;

import dev.streamfiddle.engine.facts.OperatorFacts;
import dev.streamfiddle.engine.flink.state.StateChange;
import dev.streamfiddle.engine.flink.state.StatePlan;
import dev.streamfiddle.engine.flink.state.StateReader;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.annotation.JsonInclude;
import org.apache.flink.streaming.api.operators.StreamOperator;

/** What one operator has done since the last step. core's `actSchema` says what each act means. */
public final class Probe {
  /** These only pass a watermark on. */
  private static final Set<String> TIMELESS =
      Set.of(
          "calc",
          "correlate",
          "expand",
          "lookup-join",
          "drop-update-before",
          "constraint-enforcer",
          "timestamp-inserter",
          "sink");

  private static final int CHARACTERS_PER_ACT = 12;
  private static final int CHARACTERS_PER_CELL = 3;

  public final OperatorFacts facts;

  private final Recording recording;
  private final boolean timeless;
  private List<Object[]> acts = new ArrayList<>();
  private long watermark = Long.MIN_VALUE;
  private volatile StateReader state;
  private volatile StateChange stateChange;

  public record Report(int operator, List<Object[]> acts) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Window(Long start, long end) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Timer(String clock, long time, List<String> key, Window window) {}

  Probe(OperatorFacts facts, Recording recording) {
    this.facts = facts;
    this.recording = recording;
    timeless = TIMELESS.contains(facts.kind);
  }

  public ZoneId zone() {
    return recording.zone;
  }

  public boolean isOn() {
    return recording.isOn();
  }

  /** Flink's own count of the rows that the operator dropped as late. Ask once it has opened. */
  public LongSupplier lateCounter() {
    return recording.lateCounters.apply(facts.id);
  }

  /** Call it on the task's thread, when the operator has opened and has yet to take a row. */
  public void watchState(StreamOperator<?> operator) {
    StatePlan plan = recording.statePlans.get(facts.id);
    if (plan != null) {
      state = new StateReader(operator, plan, zone(), recording.clock, this::isOn);
    }
  }

  /** Call it on the task's thread, once in a step, when the task is at rest. */
  public void readState() {
    StateReader reader = state;
    StateChange change = reader != null && isOn() ? reader.read() : null;
    if (change != null && recording.admits(change.characters())) {
      stateChange = change;
    }
  }

  /** Gives the change away; null if there is none. */
  StateChange collectState() {
    StateChange change = stateChange;
    stateChange = null;
    return change;
  }

  void forgetState() {
    state = null;
  }

  void clock(long time) {
    if (!timeless && facts.readsOwnClock != null && !facts.inputs.isEmpty()) {
      add(List.of(), "clock", time);
    }
  }

  /** `key` is null for an operator without keys. */
  public void take(int input, List<String> key) {
    if (key == null) {
      add(List.of(), "take", input);
    } else {
      add(key, "take", input, key);
    }
  }

  public void late() {
    add(List.of(), "late");
  }

  /** core's `noteSchema` has the names. */
  public void note(Map<String, ?> note) {
    add(List.of(note.toString()), "note", note);
  }

  public void note(String name, Object value) {
    note(Collections.singletonMap(name, value));
  }

  public void emit(String kind, List<String> values, Long time) {
    if (time == null) {
      add(values, "emit", kind, values);
    } else {
      add(values, "emit", kind, values, time);
    }
  }

  public void watermark(long time) {
    if (!timeless && time > watermark) {
      watermark = time;
      add(List.of(), "watermark", time);
    }
  }

  public void timer(Timer timer) {
    add(timer.key(), "timer", timer);
  }

  private synchronized void add(List<String> cells, Object... act) {
    long characters = CHARACTERS_PER_ACT;
    for (String cell : cells) {
      characters += CHARACTERS_PER_CELL + (cell == null ? 0 : cell.length());
    }
    if (recording.admits(characters)) {
      acts.add(act);
    }
  }

  public synchronized boolean hasActed() {
    StateReader reader = state;
    return !acts.isEmpty() || reader != null && isOn() && reader.hasNews();
  }

  /** Gives the acts away; null if there are none. */
  synchronized Report collect() {
    if (acts.isEmpty()) {
      return null;
    }
    Report report = new Report(facts.id, acts);
    acts = new ArrayList<>();
    return report;
  }
}
