package dev.streamfiddle.engine.relay;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.RowType;

/** A lookup's end on an outside cluster. Each key is a round trip, as with a database. */
public final class RelayedLookup implements AutoCloseable {
  private final Wire wire;
  private final RowDataSerializer keys;
  private final RowDataSerializer rows;

  public RelayedLookup(Ticket ticket, RowType keyType, RowType rowType) throws IOException {
    wire = ticket.connect();
    keys = new RowDataSerializer(keyType);
    rows = new RowDataSerializer(rowType);
  }

  public List<RowData> find(RowData key) throws IOException {
    wire.writeRow(key, keys);
    wire.flush();
    List<RowData> found = new ArrayList<>();
    for (RowData row = wire.readRow(rows); row != null; row = wire.readRow(rows)) {
      found.add(row);
    }
    return found;
  }

  @Override
  public void close() throws IOException {
    wire.close();
  }
}
