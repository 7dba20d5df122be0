package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.flink.Planning;
import dev.streamfiddle.engine.relay.Ticket;
import java.time.ZoneId;
import java.util.function.Supplier;

/** Where the sources and sinks of the statement being planned report themselves. */
public interface Connections {
  ZoneId zone();

  Planning planning();

  /** Null unless jobs may run on an outside cluster. */
  Ticket ticketFor(String handle);

  void add(Feed feed);

  void add(Capture capture);

  /** The planner asks for one lookup several times; equal identities share an index. */
  LookupIndex lookup(String identity, Supplier<LookupIndex> create);
}
