package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.Handles;
import dev.streamfiddle.engine.relay.RelayedLookup;
import dev.streamfiddle.engine.relay.Ticket;
import java.io.IOException;
import java.util.Collection;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.LookupFunction;
import org.apache.flink.table.types.logical.RowType;

/** A lookup join's function. Public, as Flink demands of functions. */
public final class IndexLookup extends LookupFunction {
  private final String handle;
  private final Ticket ticket;
  private final RowType keyType;
  private final RowType rowType;
  private transient LookupIndex index;
  private transient RelayedLookup relayed;

  /**
   * The planner copies the function before anyone knows where it will run, so it carries both ways.
   */
  IndexLookup(LookupIndex index, Ticket ticket) {
    this.ticket = ticket;
    handle = index.describe().id();
    keyType = index.keyType();
    rowType = index.rowType();
  }

  @Override
  public void open(FunctionContext context) throws IOException {
    index = Handles.find(handle, LookupIndex.class).orElse(null);
    relayed = index == null && ticket != null ? new RelayedLookup(ticket, keyType, rowType) : null;
  }

  @Override
  public Collection<RowData> lookup(RowData key) throws IOException {
    return relayed == null ? index.find(key) : relayed.find(key);
  }

  @Override
  public void close() throws IOException {
    if (relayed != null) {
      relayed.close();
    }
  }
}
