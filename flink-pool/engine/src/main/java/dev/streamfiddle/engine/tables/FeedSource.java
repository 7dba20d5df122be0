package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.Handles;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SourceSplit;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.table.data.RowData;

/** Flink's source for a {@link Feed}. Jobs never restart here, so it assigns and stores nothing. */
public record FeedSource(Origin origin, boolean bounded)
    implements Source<RowData, SourceSplit, Void> {
  /** Finds the feed's events from wherever the task runs. */
  public interface Origin extends Serializable {
    Deliveries open() throws IOException;
  }

  record Local(String feed) implements Origin {
    @Override
    public Deliveries open() {
      return Handles.get(feed, Feed.class).deliveries();
    }
  }

  @Override
  public Boundedness getBoundedness() {
    return bounded ? Boundedness.BOUNDED : Boundedness.CONTINUOUS_UNBOUNDED;
  }

  @Override
  public SourceReader<RowData, SourceSplit> createReader(SourceReaderContext context)
      throws IOException {
    return new Reader(origin.open());
  }

  @Override
  public SplitEnumerator<SourceSplit, Void> createEnumerator(
      SplitEnumeratorContext<SourceSplit> context) {
    return new Enumerator();
  }

  @Override
  public SplitEnumerator<SourceSplit, Void> restoreEnumerator(
      SplitEnumeratorContext<SourceSplit> context, Void checkpoint) {
    return new Enumerator();
  }

  @Override
  public SimpleVersionedSerializer<SourceSplit> getSplitSerializer() {
    return new NothingToStore<>();
  }

  @Override
  public SimpleVersionedSerializer<Void> getEnumeratorCheckpointSerializer() {
    return new NothingToStore<>();
  }

  private record Reader(Deliveries deliveries) implements SourceReader<RowData, SourceSplit> {
    @Override
    public InputStatus pollNext(ReaderOutput<RowData> output) throws IOException {
      return deliveries.poll(
          batch -> batch.emissions().forEach(emission -> emission.applyTo(output)));
    }

    @Override
    public CompletableFuture<Void> isAvailable() {
      return deliveries.available();
    }

    @Override
    public List<SourceSplit> snapshotState(long checkpoint) {
      return List.of();
    }

    @Override
    public void start() {}

    @Override
    public void addSplits(List<SourceSplit> splits) {}

    @Override
    public void notifyNoMoreSplits() {}

    @Override
    public void close() {
      deliveries.stop();
    }
  }

  private record Enumerator() implements SplitEnumerator<SourceSplit, Void> {
    @Override
    public Void snapshotState(long checkpoint) {
      return null;
    }

    @Override
    public void start() {}

    @Override
    public void handleSplitRequest(int subtask, String host) {}

    @Override
    public void addSplitsBack(List<SourceSplit> splits, int subtask) {}

    @Override
    public void addReader(int subtask) {}

    @Override
    public void close() {}
  }

  private record NothingToStore<T>() implements SimpleVersionedSerializer<T> {
    @Override
    public int getVersion() {
      return 1;
    }

    @Override
    public byte[] serialize(T value) {
      return new byte[0];
    }

    @Override
    public T deserialize(int version, byte[] serialized) {
      return null;
    }
  }
}
