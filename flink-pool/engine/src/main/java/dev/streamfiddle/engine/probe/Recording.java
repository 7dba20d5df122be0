package dev.streamfiddle.engine.probe;

import dev.streamfiddle.engine.facts.OperatorFacts;
import dev.streamfiddle.engine.flink.state.StateChange;
import dev.streamfiddle.engine.flink.state.StatePlan;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;

/** The probes of one job. Once it is full or stopped it stays so: a gap would shift every take. */
public final class Recording {
  final ZoneId zone;
  final IntFunction<LongSupplier> lateCounters;
  final Map<Integer, StatePlan> statePlans;

  /** The job's processing time. */
  final LongSupplier clock;

  private final Map<Integer, Probe> probes = new LinkedHashMap<>();
  private final AtomicLong charactersLeft;

  /** Flink makes each operator after its inputs, and `operators` is in that order. */
  public Recording(
      List<OperatorFacts> operators,
      ZoneId zone,
      long mostCharacters,
      IntFunction<LongSupplier> lateCounters,
      Map<Integer, StatePlan> statePlans,
      LongSupplier clock) {
    this.statePlans = statePlans;
    this.clock = clock;
    this.zone = zone;
    this.lateCounters = lateCounters;
    charactersLeft = new AtomicLong(mostCharacters);
    operators.forEach(operator -> probes.put(operator.id, new Probe(operator, this)));
  }

  public Probe probeOf(int operator) {
    return probes.get(operator);
  }

  public boolean isOn() {
    return charactersLeft.get() >= 0;
  }

  public void stop() {
    charactersLeft.set(-1);
    probes.values().forEach(Probe::forgetState);
  }

  /** The job's own clock has moved. */
  public void noteClock(long time) {
    probes.values().forEach(probe -> probe.clock(time));
  }

  /** How the operators' state has changed since the last call. */
  public List<StateChange> collectState() {
    return probes.values().stream().map(Probe::collectState).filter(Objects::nonNull).toList();
  }

  boolean admits(long characters) {
    return charactersLeft.addAndGet(-characters) >= 0;
  }

  /** What the operators have done since the last call; null if some of that was not recorded. */
  public List<Probe.Report> collect() {
    List<Probe.Report> reports = new ArrayList<>();
    for (Probe probe : probes.values()) {
      Probe.Report report = probe.collect();
      if (report != null) {
        reports.add(report);
      }
    }
    return isOn() ? reports : null;
  }
}
