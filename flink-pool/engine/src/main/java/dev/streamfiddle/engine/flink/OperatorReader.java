package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.cells.Columns;
import dev.streamfiddle.engine.facts.OperatorFacts;
import dev.streamfiddle.engine.facts.TableNames;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.commons.lang3.StringUtils;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.api.config.ExecutionConfigOptions;
import org.apache.flink.table.catalog.ContextResolvedTable;
import org.apache.flink.table.catalog.UniqueConstraint;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.planner.plan.logical.LogicalWindow;
import org.apache.flink.table.planner.plan.logical.SessionWindowSpec;
import org.apache.flink.table.planner.plan.logical.TimeAttributeWindowingStrategy;
import org.apache.flink.table.planner.plan.logical.WindowingStrategy;
import org.apache.flink.table.planner.plan.nodes.exec.ExecEdge;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNode;
import org.apache.flink.table.planner.plan.nodes.exec.InputProperty;
import org.apache.flink.table.planner.plan.nodes.exec.batch.BatchExecNode;
import org.apache.flink.table.planner.plan.nodes.exec.common.CommonExecSink;
import org.apache.flink.table.planner.plan.nodes.exec.common.CommonExecTableSourceScan;
import org.apache.flink.table.planner.plan.nodes.exec.common.CommonExecUnion;
import org.apache.flink.table.planner.plan.nodes.exec.common.CommonExecValues;
import org.apache.flink.table.planner.plan.nodes.exec.spec.IntervalJoinSpec;
import org.apache.flink.table.planner.plan.nodes.exec.spec.JoinSpec;
import org.apache.flink.table.planner.plan.nodes.exec.spec.MatchSpec;
import org.apache.flink.table.planner.plan.nodes.exec.spec.OverSpec;
import org.apache.flink.table.planner.plan.nodes.exec.spec.PartitionSpec;
import org.apache.flink.table.planner.plan.nodes.exec.spec.SortSpec;
import org.apache.flink.table.planner.plan.trait.MiniBatchInterval;
import org.apache.flink.table.planner.plan.trait.MiniBatchMode;
import org.apache.flink.table.planner.plan.utils.RankProcessStrategy;
import org.apache.flink.table.runtime.operators.join.FlinkJoinType;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.apache.flink.types.RowKind;

/** Reads one of the planner's ExecNodes into the facts of the operator that it became. */
final class OperatorReader {
  /** A kind is named after its node's class, but several classes may do the same job. */
  private static final Map<String, String> SAME_KIND =
      Map.ofEntries(
          Map.entry("table-source-scan", "source"),
          Map.entry("group-aggregate", "aggregate"),
          Map.entry("global-group-aggregate", "aggregate"),
          Map.entry("incremental-group-aggregate", "aggregate"),
          Map.entry("hash-aggregate", "aggregate"),
          Map.entry("sort-aggregate", "aggregate"),
          Map.entry("local-group-aggregate", "local-aggregate"),
          Map.entry("global-window-aggregate", "window-aggregate"),
          Map.entry("group-window-aggregate", "window-aggregate"),
          Map.entry("hash-window-aggregate", "window-aggregate"),
          Map.entry("sort-window-aggregate", "window-aggregate"),
          Map.entry("hash-join", "join"),
          Map.entry("sort-merge-join", "join"),
          Map.entry("nested-loop-join", "join"),
          Map.entry("adaptive-join", "join"),
          Map.entry("multi-join", "join"),
          Map.entry("sort-limit", "rank"));

  /** Their accumulators have a fixed size. */
  private static final Set<SqlKind> RUNNING_TOTALS =
      Set.of(
          SqlKind.COUNT,
          SqlKind.SUM,
          SqlKind.SUM0,
          SqlKind.AVG,
          SqlKind.SINGLE_VALUE,
          SqlKind.ROW_NUMBER,
          SqlKind.RANK,
          SqlKind.DENSE_RANK,
          SqlKind.LAG);

  /** These keep every value too, where one may be taken back. */
  private static final Set<SqlKind> EXTREMES =
      Set.of(SqlKind.MIN, SqlKind.MAX, SqlKind.FIRST_VALUE, SqlKind.LAST_VALUE);

  private final ExecNode<?> node;
  private final TableConfig config;
  private final OperatorFacts facts;
  private final boolean batch;

  /** Of all its inputs, one after the other, as its expressions count them. */
  private final List<RowType.RowField> inputFields = new ArrayList<>();

  OperatorReader(ExecNode<?> node, TableConfig config, OperatorFacts facts) {
    this.node = node;
    this.config = config;
    this.facts = facts;
    batch = node instanceof BatchExecNode;
    for (ExecEdge edge : node.getInputEdges()) {
      inputFields.addAll(ColumnNames.rowOf(edge.getSource()).getFields());
    }
  }

  void readHelper(String kind, ChangelogMode mode) {
    facts.kind = kind;
    readOutput(inputFields, mode);
  }

  void read(ChangelogMode mode, boolean keyed) {
    facts.kind = kind();
    boolean sink = node instanceof CommonExecSink;
    readOutput(sink ? sinkFields() : ColumnNames.rowOf(node).getFields(), mode);
    if (sink) {
      readSink(keyed);
      return;
    }
    facts.keys = names(keyIndices());
    facts.filter = text(field(RexNode.class, "condition", "filterCondition"));
    readJoin();
    readWindow();
    readOwnFacts();
    if (!batch) {
      readTtl();
      new LineageFacts(node, config, facts).read();
    }
    readChance();
  }

  private String kind() {
    String[] words = StringUtils.splitByCharacterTypeCamelCase(node.getClass().getSimpleName());
    // The first two are Stream or Batch, and Exec.
    String name =
        String.join("-", List.of(words).subList(2, words.length)).toLowerCase(Locale.ROOT);
    String kind = SAME_KIND.getOrDefault(name, name);
    return Boolean.FALSE.equals(field(Boolean.class, "isFinal")) ? "local-" + kind : kind;
  }

  private void readOutput(List<RowType.RowField> fields, ChangelogMode mode) {
    facts.columns =
        fields.stream()
            .map(it -> new OperatorFacts.Column(it.getName(), Columns.typeName(it.getType())))
            .toList();
    facts.timeColumn =
        fields.stream()
            .filter(it -> LogicalTypeChecks.canBeTimeAttributeType(it.getType()))
            .filter(it -> LogicalTypeChecks.isRowtimeAttribute(it.getType()))
            .map(RowType.RowField::getName)
            .findFirst()
            .orElse(null);
    facts.changelogMode =
        Arrays.stream(RowKind.values()).filter(mode::contains).map(RowKind::shortString).toList();
  }

  private ContextResolvedTable sinkTable() {
    return ((CommonExecSink) node).getTableSinkSpec().getContextResolvedTable();
  }

  /** A query's columns fill the table's by their places, with any metadata last. */
  private List<RowType.RowField> sinkFields() {
    List<String> own =
        DataType.getFieldNames(sinkTable().getResolvedSchema().toPhysicalRowDataType());
    List<RowType.RowField> fields = new ArrayList<>(inputFields);
    for (int at = 0; own.size() <= fields.size() && at < own.size(); at++) {
      fields.set(at, new RowType.RowField(own.get(at), fields.get(at).getType()));
    }
    return fields;
  }

  private void readSink(boolean keyed) {
    ContextResolvedTable table = sinkTable();
    facts.keys =
        table
            .getResolvedSchema()
            .getPrimaryKey()
            .map(UniqueConstraint::getColumns)
            .orElse(List.of());
    if (keyed) {
      facts.kind = "sink-materializer";
      readTtl();
    } else if (!table.isAnonymous()) {
      facts.table = TableNames.of(table.getIdentifier());
    }
  }

  private int[] keyIndices() {
    PartitionSpec partition = field(PartitionSpec.class, "partitionSpec");
    int[] keys =
        field(
            int[].class,
            "grouping",
            "partialAggGrouping",
            "uniqueKeys",
            "partitionKeys",
            "partitionFields",
            "leftKeys");
    return partition != null ? partition.getFieldIndices() : keys == null ? new int[0] : keys;
  }

  private void readJoin() {
    IntervalJoinSpec interval = field(IntervalJoinSpec.class, "intervalJoinSpec");
    JoinSpec join = interval != null ? interval.getJoinSpec() : field(JoinSpec.class, "joinSpec");
    FlinkJoinType type = join != null ? join.getJoinType() : field(FlinkJoinType.class, "joinType");
    facts.joinType = type == null ? null : type.name().toLowerCase(Locale.ROOT);
    if (join != null) {
      facts.keys = names(join.getLeftKeys());
    }
    if (interval != null) {
      IntervalJoinSpec.WindowBounds bounds = interval.getWindowBounds();
      facts.time = clock(bounds.isEventTime());
      facts.bounds =
          new OperatorFacts.Bounds(bounds.getLeftLowerBound(), bounds.getLeftUpperBound());
    }
  }

  private void readWindow() {
    WindowingStrategy strategy =
        field(WindowingStrategy.class, "windowing", "leftWindowing", "windowingStrategy");
    LogicalWindow older = field(LogicalWindow.class, "window");
    OperatorFacts.Shape shape =
        strategy != null ? WindowShapes.of(strategy.getWindow()) : WindowShapes.of(older);
    if (shape == null) {
      return;
    }
    if (facts.kind.equals("window-table-function")
        && strategy.getWindow() instanceof SessionWindowSpec session) {
      facts.keys = names(session.getPartitionKeyIndices());
    }
    facts.time =
        strategy != null
            ? clock(!strategy.isProctime())
            : clock(!isProcessingTime(older.timeAttribute().getOutputDataType().getLogicalType()));
    facts.window =
        new OperatorFacts.Window(
            shape,
            strategy == null || strategy instanceof TimeAttributeWindowingStrategy,
            facts.keys.stream().map(key -> ColumnOrigins.sourceColumn(node, key)).toList());
  }

  private void readOwnFacts() {
    switch (facts.kind) {
      case "source" ->
          facts.table =
              TableNames.of(
                  ((CommonExecTableSourceScan) node)
                      .getTableSourceSpec()
                      .getContextResolvedTable()
                      .getIdentifier());
      case "values" -> facts.empty = flag(((CommonExecValues) node).getTuples().isEmpty());
      case "aggregate" -> {
        facts.keeps = keepsValues() ? "values" : "result";
        noteLostWindow();
      }
      case "rank" -> {
        Object strategy = field(RankProcessStrategy.class, "rankStrategy");
        facts.keeps = strategy instanceof RankProcessStrategy.RetractStrategy ? "rows" : "top";
        noteLostWindow();
      }
      case "deduplicate" -> {
        facts.keeps = field(Boolean.class, "keepLastRow") ? "last" : "first";
        facts.time = clock(field(Boolean.class, "isRowtime"));
        noteLostWindow();
      }
      case "limit" -> readLimit();
      case "temporal-join" -> facts.time = timeOf(field(Integer.class, "leftTimeAttributeIndex"));
      case "temporal-sort" -> facts.time = timeOf(field(SortSpec.class, "sortSpec"));
      case "over-aggregate" -> readOver(field(OverSpec.class, "overSpec"));
      case "match" -> readMatch(field(MatchSpec.class, "matchSpec"));
      case "watermark-assigner" -> readWatermark();
      case "mini-batch-assigner" -> {
        MiniBatchInterval interval = field(MiniBatchInterval.class, "miniBatchInterval");
        facts.time = clock(interval.getMode() == MiniBatchMode.RowTime);
        facts.intervalMs = interval.getInterval();
      }
      case "join" -> facts.takesInputsInTurn = flag(batch && facts.inputs.size() == 2);
      case "multiple-input" -> readMembers(field(List.class, "memberExecNodes"));
      default -> {}
    }
  }

  private void readLimit() {
    Object range = field(Object.class, "rankRange");
    Long start =
        Internals.find(range == null ? node : range, Long.class, "rankStart", "limitStart");
    long skipped = range == null ? start : start - 1;
    long end = field(Long.class, "limitEnd");
    facts.limit = end == Long.MAX_VALUE ? null : end - skipped;
  }

  private void readWatermark() {
    List<String> columns = inputFields.stream().map(RowType.RowField::getName).toList();
    facts.watermark =
        new OperatorFacts.Watermark(
            columns.get(field(Integer.class, "rowtimeFieldIndex")),
            Expressions.over(field(RexNode.class, "watermarkExpr"), "", columns));
    if (!config.get(ExecutionConfigOptions.TABLE_EXEC_SOURCE_IDLE_TIMEOUT).isZero()) {
      facts.readsClock = true;
    }
  }

  private void readOver(OverSpec over) {
    OverSpec.GroupSpec frame = over.getGroups().get(0);
    facts.keys = names(over.getPartition().getFieldIndices());
    facts.time = timeOf(frame.getSort());
    if (facts.time == null) {
      facts.keeps = "rows";
    } else if (!frame.getLowerBound().isUnbounded()) {
      facts.keeps = frame.isRows() ? "latest" : "range";
    } else {
      boolean values = frame.getAggCalls().stream().anyMatch(call -> keepsValues(call, false));
      facts.keeps = values ? "values" : "result";
    }
  }

  private void readMatch(MatchSpec match) {
    facts.keys = names(match.getPartition().getFieldIndices());
    facts.time = timeOf(match.getOrderKeys());
    facts.keeps = "rows";
    if (match.getInterval().orElse(null) instanceof RexLiteral within) {
      facts.withinMs = within.getValueAs(Long.class);
    }
  }

  /** Several batch operators that run as one. A union among them takes rows as they come. */
  private void readMembers(List<?> members) {
    members.forEach(member -> Chance.mark((ExecNode<?>) member, facts));
    List<InputProperty> inputs = node.getInputProperties();
    facts.takesInputsInTurn =
        flag(
            inputs.size() == facts.inputs.size()
                && inputs.stream().map(InputProperty::getPriority).distinct().count() > 1
                && members.stream().noneMatch(CommonExecUnion.class::isInstance));
  }

  private boolean keepsValues() {
    AggregateCall[] calls = field(AggregateCall[].class, "aggCalls", "partialOriginalAggCalls");
    boolean[] retracts =
        field(boolean[].class, "aggCallNeedRetractions", "partialAggCallNeedRetractions");
    for (int at = 0; at < calls.length; at++) {
      if (keepsValues(calls[at], retracts != null && retracts[at])) {
        return true;
      }
    }
    return false;
  }

  private static boolean keepsValues(AggregateCall call, boolean retracts) {
    SqlKind kind = call.getAggregation().getKind();
    if (call.getAggregation().getName().startsWith("$WELFORD_M2")) {
      // What a variance or a standard deviation keeps.
      return call.isDistinct();
    }
    return call.isDistinct()
        || (EXTREMES.contains(kind) ? retracts : !RUNNING_TOTALS.contains(kind));
  }

  private void noteLostWindow() {
    facts.lostWindow =
        flag(
            !batch && facts.keys.stream().anyMatch(it -> ColumnOrigins.readsWindowLabel(node, it)));
  }

  /** A hint can give each input a TTL of its own. The other operators go by the setting. */
  private void readTtl() {
    List<?> states = field(List.class, "stateMetadataList");
    List<Long> ttls = List.of();
    if (states != null) {
      ttls =
          states.stream()
              .map(it -> Internals.read(it, "stateTtl", Duration.class).toMillis())
              .toList();
    } else if (facts.kind.equals("temporal-join")
        || facts.kind.equals("over-aggregate") && !facts.keeps.equals("range")) {
      long setting = config.get(ExecutionConfigOptions.IDLE_STATE_RETENTION).toMillis();
      ttls = Collections.nCopies(node.getInputEdges().size(), setting);
    }
    if (ttls.stream().anyMatch(ttl -> ttl > 0)) {
      facts.ttlMs = ttls;
      facts.readsClock = true;
    }
  }

  private void readChance() {
    Chance.mark(node, facts);
    // To keep the first or last row in processing time is only to go by the order of arrival.
    boolean timed = "processing".equals(facts.time) && !facts.kind.equals("deduplicate");
    boolean retries = field(Object.class, "retryOptions") != null;
    if (timed || retries || facts.intervalMs != null || EarlyFiring.appliesTo(node, config)) {
      facts.readsClock = true;
    }
  }

  private String timeOf(SortSpec order) {
    return order.getFieldSize() == 0 ? null : timeOf(order.getFieldIndices()[0]);
  }

  private String timeOf(int inputColumn) {
    LogicalType type = inputFields.get(inputColumn).getType();
    return LogicalTypeChecks.canBeTimeAttributeType(type) && LogicalTypeChecks.isTimeAttribute(type)
        ? clock(!isProcessingTime(type))
        : null;
  }

  private static boolean isProcessingTime(LogicalType type) {
    return LogicalTypeChecks.canBeTimeAttributeType(type)
        && LogicalTypeChecks.isProctimeAttribute(type);
  }

  private static String clock(boolean eventTime) {
    return eventTime ? "event" : "processing";
  }

  /** A fact that does not hold is left out. */
  private static Boolean flag(boolean holds) {
    return holds ? true : null;
  }

  private List<String> names(int[] inputColumns) {
    return Arrays.stream(inputColumns).mapToObj(at -> inputFields.get(at).getName()).toList();
  }

  /** A correlate's condition counts the columns of its function, which are not among the inputs. */
  private String text(RexNode condition) {
    return facts.kind.equals("correlate")
        ? null
        : new ConditionText(inputFields.stream().map(RowType.RowField::getName).toList())
            .of(condition);
  }

  private <T> T field(Class<T> type, String... names) {
    return Internals.find(node, type, names);
  }
}
