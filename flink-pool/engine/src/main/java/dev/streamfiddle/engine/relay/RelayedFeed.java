package dev.streamfiddle.engine.relay;

import dev.streamfiddle.engine.tables.Deliveries;
import dev.streamfiddle.engine.tables.FeedSource;
import java.io.IOException;
import java.util.concurrent.ExecutionException;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.RowType;

/** A feed's end on an outside cluster. */
public record RelayedFeed(Ticket ticket, RowType type) implements FeedSource.Origin {
  @Override
  public Deliveries open() throws IOException {
    Wire wire = ticket.connect();
    Deliveries deliveries = new Deliveries();
    new Thread(() -> pump(wire, deliveries), "streamfiddle-source").start();
    return deliveries;
  }

  private void pump(Wire wire, Deliveries deliveries) {
    RowDataSerializer rows = new RowDataSerializer(type);
    try (wire) {
      Deliveries.Batch batch;
      do {
        batch = wire.readBatch(rows);
        deliveries.deliver(batch);
      } while (!batch.last());
    } catch (IOException | InterruptedException | ExecutionException lost) {
      deliveries.fail(new IOException("The connection to Streamfiddle's engine was lost.", lost));
    }
  }
}
