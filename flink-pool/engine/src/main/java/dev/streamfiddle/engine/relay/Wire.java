package dev.streamfiddle.engine.relay;

import dev.streamfiddle.engine.tables.Deliveries;
import dev.streamfiddle.engine.tables.Emission;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.flink.core.memory.DataInputViewStreamWrapper;
import org.apache.flink.core.memory.DataOutputViewStreamWrapper;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.types.StringValue;

/** One connection between an engine and a task. Rows travel in Flink's own binary form. */
final class Wire implements AutoCloseable {
  final DataInputViewStreamWrapper in;
  final DataOutputViewStreamWrapper out;
  private final Socket socket;

  Wire(Socket socket) throws IOException {
    this.socket = socket;
    socket.setTcpNoDelay(true);
    socket.setKeepAlive(true);
    in = new DataInputViewStreamWrapper(new BufferedInputStream(socket.getInputStream()));
    out = new DataOutputViewStreamWrapper(new BufferedOutputStream(socket.getOutputStream()));
  }

  void writeRow(RowData row, RowDataSerializer serializer) throws IOException {
    out.writeBoolean(row != null);
    if (row != null) {
      serializer.serialize(row, out);
    }
  }

  /** Null where the writer wrote none, which also ends a list of rows. */
  RowData readRow(RowDataSerializer serializer) throws IOException {
    return in.readBoolean() ? serializer.deserialize(in) : null;
  }

  void writeBatch(Deliveries.Batch batch, RowDataSerializer serializer) throws IOException {
    out.writeInt(batch.emissions().size());
    for (Emission emission : batch.emissions()) {
      StringValue.writeString(emission.partition(), out);
      writeRow(emission.row(), serializer);
      writeTime(emission.eventTime());
      writeTime(emission.watermark());
      out.writeBoolean(emission.idle());
    }
    out.writeBoolean(batch.last());
    flush();
  }

  Deliveries.Batch readBatch(RowDataSerializer serializer) throws IOException {
    List<Emission> emissions = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      emissions.add(
          new Emission(
              StringValue.readString(in),
              readRow(serializer),
              readTime(),
              readTime(),
              in.readBoolean()));
    }
    return new Deliveries.Batch(emissions, in.readBoolean());
  }

  private void writeTime(Long time) throws IOException {
    out.writeLong(Objects.requireNonNullElse(time, Long.MIN_VALUE));
  }

  private Long readTime() throws IOException {
    long time = in.readLong();
    return time == Long.MIN_VALUE ? null : time;
  }

  void flush() throws IOException {
    out.flush();
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
