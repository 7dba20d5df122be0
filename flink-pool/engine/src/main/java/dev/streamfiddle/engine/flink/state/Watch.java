package dev.streamfiddle.engine.flink.state;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.slf4j.LoggerFactory;

/**
 * What the watchers of one operator share. They note which places Flink writes to, and only those
 * are read again. Nothing here throws into Flink.
 */
final class Watch {
  final Ledger ledger;

  private final LongSupplier clock;
  private final BooleanSupplier on;
  private final Set<Place> stale = new LinkedHashSet<>();

  /** The sections are news too. */
  private volatile boolean hasStale = true;

  /** A part of the state that can be read by itself. */
  interface Place {
    void read() throws Exception;
  }

  Watch(int operator, LongSupplier clock, BooleanSupplier on) {
    ledger = new Ledger(operator);
    this.clock = clock;
    this.on = on;
  }

  long now() {
    return clock.getAsLong();
  }

  /** Any thread may ask. */
  boolean hasNews() {
    return hasStale || ledger.isDue(now());
  }

  /**
   * Call it before Flink's write. What has expired by now goes first, so that a key which starts
   * afresh is not taken for one that goes on.
   */
  void beforeWrite(Place note) {
    if (on.getAsBoolean()) {
      if (ledger.isDue(now())) {
        catchUp();
      }
      attempt(note);
    }
  }

  boolean isOn() {
    return on.getAsBoolean();
  }

  void markStale(Place place) {
    stale.add(place);
    hasStale = true;
  }

  void catchUp() {
    // Reading one place can make another stale.
    while (!stale.isEmpty()) {
      List<Place> places = new ArrayList<>(stale);
      stale.clear();
      places.forEach(this::attempt);
    }
    hasStale = false;
    ledger.expire(now());
  }

  void attempt(Place place) {
    try {
      place.read();
    } catch (Exception | LinkageError | AssertionError failure) {
      String reason =
          "Some of this operator's state cannot be read (%s), so it may hold more or less than is shown."
              .formatted(failure.getClass().getSimpleName());
      if (ledger.noteUnreadable(reason)) {
        LoggerFactory.getLogger(Watch.class).warn("State cannot be read", failure);
      }
    }
  }
}
