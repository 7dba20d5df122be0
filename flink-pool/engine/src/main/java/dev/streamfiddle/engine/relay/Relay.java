package dev.streamfiddle.engine.relay;

import dev.streamfiddle.engine.Handles;
import dev.streamfiddle.engine.tables.Capture;
import dev.streamfiddle.engine.tables.Feed;
import dev.streamfiddle.engine.tables.LookupIndex;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.UUID;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.typeutils.RowDataSerializer;
import org.apache.flink.util.function.ThrowingRunnable;

/**
 * Serves an engine's feeds, captures and lookups to tasks on an outside cluster. It listens only
 * when there is such a cluster, and talks only to those who show the secret that its jobs carry.
 */
public final class Relay {
  private static final int GREETING_TIMEOUT_MS = 10_000;

  private final String secret = UUID.randomUUID().toString();
  private final String host;
  private final ServerSocket listener;

  public Relay(String host) throws IOException {
    this.host = host;
    listener = new ServerSocket(0, 0, InetAddress.getByName(host));
    new Thread(ThrowingRunnable.unchecked(this::accept), "relay").start();
  }

  public Ticket ticketFor(String handle) {
    return new Ticket(host, listener.getLocalPort(), secret, handle);
  }

  private void accept() throws IOException {
    while (true) {
      Socket socket = listener.accept();
      new Thread(() -> serve(socket), "relay-task").start();
    }
  }

  private void serve(Socket socket) {
    try (Wire wire = new Wire(socket)) {
      socket.setSoTimeout(GREETING_TIMEOUT_MS);
      if (!MessageDigest.isEqual(
          wire.in.readUTF().getBytes(StandardCharsets.UTF_8),
          secret.getBytes(StandardCharsets.UTF_8))) {
        return;
      }
      Object end = Handles.get(wire.in.readUTF(), Object.class);
      socket.setSoTimeout(0);
      if (end instanceof Feed feed) {
        send(feed, wire);
      } else if (end instanceof Capture capture) {
        receive(capture, wire);
      } else if (end instanceof LookupIndex index) {
        answer(index, wire);
      }
    } catch (IOException | InterruptedException | IllegalStateException ended) {
      // The task sees the connection close and fails its job, which the run reports.
    }
  }

  private static void send(Feed feed, Wire wire) throws IOException {
    RowDataSerializer rows = new RowDataSerializer(feed.type());
    while (feed.deliveries().poll(batch -> wire.writeBatch(batch, rows))
        != InputStatus.END_OF_INPUT) {
      feed.deliveries().available().join();
    }
  }

  private static void receive(Capture capture, Wire wire) throws IOException, InterruptedException {
    RowDataSerializer rows = new RowDataSerializer(capture.type());
    for (RowData row = wire.readRow(rows); row != null; row = wire.readRow(rows)) {
      capture.take(row);
    }
    // The task waits for this, so its job cannot end before its last row is here.
    wire.out.writeBoolean(true);
    wire.flush();
  }

  private static void answer(LookupIndex index, Wire wire) throws IOException {
    RowDataSerializer keys = new RowDataSerializer(index.keyType());
    RowDataSerializer rows = new RowDataSerializer(index.rowType());
    while (true) {
      for (RowData row : index.find(wire.readRow(keys))) {
        wire.writeRow(row, rows);
      }
      wire.writeRow(null, rows);
      wire.flush();
    }
  }
}
