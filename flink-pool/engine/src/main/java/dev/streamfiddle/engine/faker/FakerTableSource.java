package dev.streamfiddle.engine.faker;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.util.ratelimit.RateLimiterStrategy;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.connector.datagen.source.GeneratorFunction;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.LookupTableSource;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.table.connector.source.SourceProvider;
import org.apache.flink.table.connector.source.abilities.SupportsLimitPushDown;
import org.apache.flink.table.connector.source.lookup.LookupFunctionProvider;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.functions.FunctionContext;
import org.apache.flink.table.functions.LookupFunction;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;

final class FakerTableSource implements ScanTableSource, LookupTableSource, SupportsLimitPushDown {
  static final long ENDLESS = Long.MAX_VALUE;

  private final FakeRows.Recipe recipe;
  private final long rowsPerSecond;
  private long rowCount;

  FakerTableSource(FakeRows.Recipe recipe, long rowsPerSecond, long rowCount) {
    this.recipe = recipe;
    this.rowsPerSecond = rowsPerSecond;
    this.rowCount = rowCount;
  }

  @Override
  public ChangelogMode getChangelogMode() {
    return ChangelogMode.insertOnly();
  }

  @Override
  public ScanRuntimeProvider getScanRuntimeProvider(ScanContext context) {
    return SourceProvider.of(new Scan(recipe, rowsPerSecond, rowCount));
  }

  @Override
  public LookupRuntimeProvider getLookupRuntimeProvider(LookupContext context) {
    if (Arrays.stream(context.getKeys()).anyMatch(path -> path.length > 1)) {
      throw new ValidationException("A faker table cannot be looked up by a nested field.");
    }
    int[] keys = Arrays.stream(context.getKeys()).mapToInt(path -> path[0]).toArray();
    return LookupFunctionProvider.of(new Lookup(recipe, keys));
  }

  /** Flink keeps its own limit as well, so a limit of zero may be read as one. */
  @Override
  public void applyLimit(long limit) {
    rowCount = Math.min(rowCount, Math.max(1, limit));
  }

  @Override
  public DynamicTableSource copy() {
    return new FakerTableSource(recipe, rowsPerSecond, rowCount);
  }

  @Override
  public String asSummaryString() {
    return "Faker";
  }

  private static final class Scan extends DataGeneratorSource<RowData> {
    private final boolean endless;

    Scan(FakeRows.Recipe recipe, long rowsPerSecond, long rowCount) {
      super(new Rows(recipe), rowCount, paced(rowsPerSecond), InternalTypeInfo.of(recipe.type()));
      endless = rowCount == ENDLESS;
    }

    @SuppressWarnings("rawtypes")
    private static RateLimiterStrategy paced(long rowsPerSecond) {
      return parallelism -> new Pace(rowsPerSecond);
    }

    @Override
    public Boundedness getBoundedness() {
      return endless ? Boundedness.CONTINUOUS_UNBOUNDED : Boundedness.BOUNDED;
    }
  }

  private static final class Rows implements GeneratorFunction<Long, RowData> {
    private final FakeRows.Recipe recipe;
    private transient FakeRows rows;

    Rows(FakeRows.Recipe recipe) {
      this.recipe = recipe;
    }

    @Override
    public void open(SourceReaderContext context) {
      rows = new FakeRows(recipe);
    }

    @Override
    public RowData map(Long index) {
      return rows.next();
    }
  }

  /**
   * Finds every key: the answer is a new row that carries it. Public for Flink's generated code.
   */
  public static final class Lookup extends LookupFunction {
    private final FakeRows.Recipe recipe;
    private final int[] keys;
    private transient FakeRows rows;

    Lookup(FakeRows.Recipe recipe, int[] keys) {
      this.recipe = recipe;
      this.keys = keys;
    }

    @Override
    public void open(FunctionContext context) {
      rows = new FakeRows(recipe);
    }

    @Override
    public Collection<RowData> lookup(RowData key) {
      GenericRowData row = rows.next();
      for (int i = 0; i < keys.length; i++) {
        row.setField(
            keys[i],
            RowData.createFieldGetter(recipe.type().getTypeAt(keys[i]), i).getFieldOrNull(key));
      }
      return List.of(row);
    }

    @Override
    public boolean isDeterministic() {
      return false;
    }
  }
}
