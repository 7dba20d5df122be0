package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.Handles;
import dev.streamfiddle.engine.flink.JobClock;
import dev.streamfiddle.engine.flink.TaskWatch;
import dev.streamfiddle.engine.probe.Probe;
import dev.streamfiddle.engine.tables.Feed;
import dev.streamfiddle.engine.tables.LookupIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Gives a job its events one at a time, each with its full effect before the next. */
final class Stepping {
  private final Draining draining;

  /** Null for the wall clock. */
  private final JobClock clock;

  /** `times` has a list for each move, which is empty unless that fed rows. */
  record Outcome(List<List<Feed.Time>> times) {}

  Stepping(Draining draining, JobClock clock) {
    this.clock = clock;
    this.draining = draining;
  }

  /** False if the job is failing, or was cancelled. */
  synchronized boolean settle() throws Exception {
    draining.drain(task -> true, Draining.NOTHING);
    return !draining.brokeOff();
  }

  /**
   * `done` is called after each step, while the job is quiet. One that breaks the job is the last.
   */
  synchronized boolean run(List<List<Move>> steps, Consumer<Outcome> done) throws Exception {
    boolean sound = settle();
    for (int step = 0; sound && step < steps.size(); step++) {
      done.accept(step(steps.get(step)));
      sound = !draining.brokeOff();
    }
    return sound;
  }

  /** Returns once no call is under way. */
  synchronized void awaitIdle() {}

  private Outcome step(List<Move> moves) throws Exception {
    List<List<Feed.Time>> times = new ArrayList<>();
    for (int at = 0; at < moves.size(); at++) {
      Move move = moves.get(at);
      Feed feed = move.feed() == null ? null : Handles.get(move.feed(), Feed.class);
      times.add(make(move, feed));
      int source = feed == null ? -1 : feed.describe().operator();
      if (at < moves.size() - 1) {
        draining.drain(task -> task.head == source, Draining.NOTHING);
      } else {
        draining.drain(task -> task.head == source || hasActed(task), Stepping::readState);
      }
    }
    return new Outcome(times);
  }

  private static void readState(TaskWatch task) {
    task.probes().forEach(Probe::readState);
  }

  private List<Feed.Time> make(Move move, Feed feed) throws Exception {
    if (move.clock() != null) {
      clock.advanceTo(
          move.clock(), woken -> draining.drain(task -> task == woken, Draining.NOTHING));
    } else if (move.lookup() != null) {
      Handles.get(move.lookup(), LookupIndex.class).apply(move.rows());
    } else if (move.signal() != null) {
      feed.signal(move.signal());
    } else {
      return feed.push(move.rows());
    }
    return List.of();
  }

  /** By an earlier move of the step, by a timer of the wall clock, or by the expiry of state. */
  private static boolean hasActed(TaskWatch task) {
    return task.probes().stream().anyMatch(Probe::hasActed);
  }
}
