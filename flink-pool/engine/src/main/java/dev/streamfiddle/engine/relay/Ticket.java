package dev.streamfiddle.engine.relay;

import java.io.IOException;
import java.io.Serializable;
import java.net.InetSocketAddress;
import java.net.Socket;

/** Lets a task on another machine reach one feed, capture or lookup in its engine. */
public record Ticket(String host, int port, String secret, String handle) implements Serializable {
  private static final int CONNECT_TIMEOUT_MS = 10_000;

  Wire connect() throws IOException {
    Socket socket = new Socket();
    try {
      socket.connect(new InetSocketAddress(host, port), CONNECT_TIMEOUT_MS);
    } catch (IOException e) {
      throw new IOException(
          "The cluster cannot reach Streamfiddle's engine at " + host + ":" + port + ".", e);
    }
    Wire wire = new Wire(socket);
    wire.out.writeUTF(secret);
    wire.out.writeUTF(handle);
    wire.flush();
    return wire;
  }
}
