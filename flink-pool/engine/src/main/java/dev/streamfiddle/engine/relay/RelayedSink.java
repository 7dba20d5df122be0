package dev.streamfiddle.engine.relay;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.table.types.logical.RowType;

/**
 * A capture's end on an outside cluster. It fails its job when the engine goes away, so that no job
 * outlives its run, not even a silent one.
 */
public final class RelayedSink extends AbstractStreamOperator<Object>
    implements OneInputStreamOperator<RowData, Object> {
  private final Ticket ticket;
  private final RowDataSerializer rows;
  private transient Wire wire;
  private transient CompletableFuture<Void> acknowledged;

  public RelayedSink(Ticket ticket, RowType type) {
    this.ticket = ticket;
    rows = new RowDataSerializer(type);
  }

  @Override
  public void open() throws IOException {
    wire = ticket.connect();
    acknowledged = new CompletableFuture<>();
    new Thread(this::awaitEngine, "streamfiddle-sink").start();
  }

  private void awaitEngine() {
    try {
      wire.in.readBoolean();
      acknowledged.complete(null);
    } catch (IOException lost) {
      if (acknowledged.completeExceptionally(lost)) {
        getContainingTask()
            .getEnvironment()
            .failExternally(new IOException("Streamfiddle's engine has gone away.", lost));
      }
    }
  }

  @Override
  public void processElement(StreamRecord<RowData> record) throws IOException {
    wire.writeRow(record.getValue(), rows);
    wire.flush();
  }

  @Override
  public void finish() throws Exception {
    wire.writeRow(null, rows);
    wire.flush();
    acknowledged.get();
  }

  @Override
  public void close() throws Exception {
    if (wire != null) {
      acknowledged.complete(null);
      wire.close();
    }
    super.close();
  }
}
