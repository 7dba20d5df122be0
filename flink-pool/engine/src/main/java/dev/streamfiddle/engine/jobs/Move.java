package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.tables.Feed;
import java.util.List;

/**
 * One part of a step: rows or a signal for a `feed`, rows for a `lookup`, or the time that the
 * `clock` moves to. The rest is null.
 */
public record Move(
    String feed, String lookup, List<Feed.Row> rows, Feed.Signal signal, Long clock) {}
