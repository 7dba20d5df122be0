package dev.streamfiddle.engine.connectors;

import org.apache.flink.table.connector.ChangelogMode;

/** What a stand-in's sink takes. Each method throws where it refuses. */
public interface SinkRules {
  ChangelogMode accepts(ChangelogMode requested);

  default void admitOverwrite() {}
}
