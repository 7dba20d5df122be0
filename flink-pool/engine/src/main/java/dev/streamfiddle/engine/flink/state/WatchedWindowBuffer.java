package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.flink.Internals;
import java.util.ArrayDeque;
import java.util.Queue;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.operators.aggregate.window.buffers.WindowBuffer;

/**
 * The buffer in which a window operator gathers rows until a slice is due. Each row is read as the
 * buffer takes it, and the buffer's own count tells when it has let them go.
 */
final class WatchedWindowBuffer implements WindowBuffer {
  private final WindowBuffer buffer;
  private final Object memory;
  private final Watch watch;
  private final Texts texts;
  private final Shelf shelf;
  private final Queue<Shelf.Spot> held = new ArrayDeque<>();

  WatchedWindowBuffer(WindowBuffer buffer, Watch watch, Texts texts, Decoder decoder) {
    this.buffer = buffer;
    this.watch = watch;
    this.texts = texts;
    memory = Internals.read(buffer, "recordsBuffer", Object.class);
    shelf = new Shelf(watch, decoder, 0);
  }

  @Override
  public void addElement(RowData key, long sliceEnd, RowData element) throws Exception {
    buffer.addElement(key, sliceEnd, element);
    watch.beforeWrite(
        () -> {
          Shelf.Spot spot = shelf.new Spot();
          held.add(spot);
          spot.read(
              new Shelf.Address(key, texts.key(0, key), texts.window(sliceEnd, true), null),
              null,
              element);
        });
    dropFlushed();
  }

  @Override
  public void advanceProgress(long progress) throws Exception {
    buffer.advanceProgress(progress);
    dropFlushed();
  }

  @Override
  public void flush() throws Exception {
    buffer.flush();
    dropFlushed();
  }

  @Override
  public void close() throws Exception {
    buffer.close();
  }

  private void dropFlushed() {
    watch.beforeWrite(
        () -> {
          long count = Internals.read(memory, "numElements", Long.class);
          while (held.size() > count) {
            held.remove().read(null, null, null);
          }
        });
  }
}
