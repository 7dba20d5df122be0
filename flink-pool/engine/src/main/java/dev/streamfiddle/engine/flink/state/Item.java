package dev.streamfiddle.engine.flink.state;

import java.util.List;

/** One decoded row of state. `window` and `expiresAt` may be null. */
record Item(
    List<String> key, List<String> window, List<String> values, int copies, Long expiresAt) {}
