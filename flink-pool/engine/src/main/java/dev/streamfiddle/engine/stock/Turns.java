package dev.streamfiddle.engine.stock;

import java.util.concurrent.Semaphore;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.source.legacy.SourceFunction;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.table.data.RowData;

/**
 * Gives the rows of several tables one order of arrival, without which a join's changelog is a
 * race. Each table emits its rows of turn n just before the nth checkpoint's barrier, and Flink
 * aligns barriers. The job must have checkpointing on.
 */
final class Turns extends AbstractStreamOperator<RowData>
    implements OneInputStreamOperator<RowData, RowData> {
  private final Changes changes;
  private int turn;

  private Turns(Changes changes) {
    this.changes = changes;
  }

  // The Source interface would take an enumerator and splits to do nothing with.
  @SuppressWarnings("deprecation")
  static DataStream<RowData> replay(
      StreamExecutionEnvironment environment,
      Changes changes,
      int turns,
      TypeInformation<RowData> type) {
    return environment
        .addSource(new Pause(turns), type)
        .transform("turns", type, new Turns(changes));
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) {
    changes.inTurn(++turn).forEach(row -> output.collect(new StreamRecord<>(row)));
  }

  @Override
  public void processElement(StreamRecord<RowData> none) {}

  /** An empty input that ends after so many checkpoints. */
  @SuppressWarnings("deprecation")
  private static final class Pause implements SourceFunction<RowData>, CheckpointedFunction {
    private final Semaphore passed = new Semaphore(0);
    private final int checkpoints;

    Pause(int checkpoints) {
      this.checkpoints = checkpoints;
    }

    @Override
    public void run(SourceContext<RowData> context) throws InterruptedException {
      passed.acquire(checkpoints);
    }

    @Override
    public void cancel() {
      passed.release(checkpoints);
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) {
      passed.release();
    }

    @Override
    public void initializeState(FunctionInitializationContext context) {}
  }
}
