package dev.streamfiddle.engine.gateway;

import dev.streamfiddle.engine.Handles;
import dev.streamfiddle.engine.catalogs.StandInCatalogs;
import dev.streamfiddle.engine.cells.Columns;
import dev.streamfiddle.engine.cells.RowPrinter;
import dev.streamfiddle.engine.facts.Expression;
import dev.streamfiddle.engine.facts.StatementFacts;
import dev.streamfiddle.engine.facts.TableFacts;
import dev.streamfiddle.engine.flink.JobClock;
import dev.streamfiddle.engine.flink.Planning;
import dev.streamfiddle.engine.flink.QueryExpressions;
import dev.streamfiddle.engine.flink.SessionClassLoader;
import dev.streamfiddle.engine.flink.StatementReader;
import dev.streamfiddle.engine.flink.WatchedPlannerFactory;
import dev.streamfiddle.engine.functions.SessionFunctions;
import dev.streamfiddle.engine.guard.Guard;
import dev.streamfiddle.engine.guard.Settings;
import dev.streamfiddle.engine.jobs.Job;
import dev.streamfiddle.engine.jobs.JobDraft;
import dev.streamfiddle.engine.jobs.Jobs;
import dev.streamfiddle.engine.jobs.ParkingExecutorFactory;
import dev.streamfiddle.engine.link.Refusal;
import dev.streamfiddle.engine.link.WorkerLink;
import dev.streamfiddle.engine.tables.TableModule;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.calcite.sql.SqlNode;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.sql.parser.ddl.catalog.SqlCreateCatalog;
import org.apache.flink.table.api.ResultKind;
import org.apache.flink.table.api.internal.TableEnvironmentInternal;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.gateway.api.SqlGatewayService;
import org.apache.flink.table.gateway.api.operation.OperationHandle;
import org.apache.flink.table.gateway.api.results.ResultSet;
import org.apache.flink.table.gateway.api.session.SessionEnvironment;
import org.apache.flink.table.gateway.api.session.SessionHandle;
import org.apache.flink.table.gateway.rest.util.SqlGatewayRestAPIVersion;
import org.apache.flink.table.gateway.service.session.Session;
import org.apache.flink.table.gateway.service.session.SessionManager;
import org.apache.flink.table.operations.CreateTableASOperation;
import org.apache.flink.table.operations.Operation;
import org.apache.flink.table.operations.QueryOperation;
import org.apache.flink.table.operations.ReplaceTableAsOperation;
import org.apache.flink.table.types.logical.RowType;

/** One gateway session. Nothing reaches Flink through it without passing the guard. */
public final class GuardedSession {
  private final String handle = Handles.add(this);
  private final List<Job> ownJobs = new CopyOnWriteArrayList<>();
  private final SessionFunctions functions = new SessionFunctions();
  private final SqlGatewayService service;
  private final Jobs jobs;
  private final TableModule tables;
  private final Session session;
  private final StandInCatalogs catalogs;

  /** A statement either answers at once with rows, or parks a job. Only an EXPLAIN has advice. */
  public record Outcome(
      List<Columns.Column> columns,
      List<List<String>> rows,
      Job.Description job,
      List<Planning.Advice> advice) {
    static final Outcome DONE = new Outcome(List.of(), List.of(), null, List.of());
  }

  /** Only a query has columns. */
  public record Validated(List<Columns.Column> columns, List<Expression> expressions) {}

  GuardedSession(SqlGatewayService service, SessionManager sessions, WorkerLink link, Jobs jobs) {
    this.service = service;
    this.jobs = jobs;
    tables = new TableModule(link, handle);
    session =
        sessions.getSession(
            service.openSession(
                SessionEnvironment.newBuilder()
                    .setSessionEndpointVersion(SqlGatewayRestAPIVersion.getDefaultVersion())
                    .registerModuleAtHead("streamfiddle", tables)
                    .build()));
    SessionClassLoader.installIn(session.createExecutor().getSessionContext());
    catalogs =
        new StandInCatalogs(
            session.createExecutor().getSessionContext().getSessionState().catalogManager);
  }

  String handle() {
    return handle;
  }

  /** `clock` is where a clock of the statement's own stands; null for the wall clock. */
  public synchronized Outcome execute(String sql, Map<String, String> settings, Long clock)
      throws Exception {
    SqlNode tree = Guard.admit(sql);
    Configuration configuration = Settings.admit(settings);
    StatementFacts facts = StatementReader.read(sql, tree);
    String admitted = functions.admit(sql, tree).orElse(null);
    if (admitted == null) {
      return Outcome.DONE;
    }
    if (tree instanceof SqlCreateCatalog create) {
      catalogs.create(create, facts.catalog);
      return Outcome.DONE;
    }
    if (facts.command == StatementFacts.Command.ANALYZE) {
      // Flink would wait here for a job of its own, which nobody would start or feed.
      if (configuration.get(ExecutionOptions.RUNTIME_MODE) != RuntimeExecutionMode.BATCH) {
        throw new Refusal(
            "Flink runs ANALYZE TABLE only in batch mode. SET 'execution.runtime-mode' = 'batch' before it.");
      }
      validate(sql, settings, false);
      return Outcome.DONE;
    }
    catalogs.prepareFor(facts);
    JobDraft draft = tables.use(jobs.draft(Settings.zone(configuration)));
    if (clock != null) {
      draft.planning().useClock(new JobClock(clock));
    }
    configuration.setString(ParkingExecutorFactory.DRAFT_KEY, draft.handle());
    configuration.set(WatchedPlannerFactory.PLANNING, draft.planning().handle());
    SessionHandle id = session.getSessionHandle();
    OperationHandle operation = service.executeStatement(id, admitted, 0, configuration);
    Job job = null;
    try {
      ResolvedSchema schema = service.getOperationResultSchema(id, operation);
      if (!draft.isParked()) {
        return answer(service.fetchResults(id, operation, 0, Integer.MAX_VALUE), draft);
      }
      draft.captureQueryResult(schema);
      job = jobs.add(draft);
      ownJobs.add(job);
      return new Outcome(List.of(), List.of(), job.describe(), List.of());
    } finally {
      if (job == null) {
        draft.close();
      }
      service.closeOperation(id, operation);
    }
  }

  private static Outcome answer(ResultSet result, JobDraft draft) {
    if (result.getResultKind() == ResultKind.SUCCESS) {
      return Outcome.DONE;
    }
    RowType type = (RowType) result.getResultSchema().toSourceRowDataType().getLogicalType();
    RowPrinter printer = new RowPrinter(type, draft.zone());
    return new Outcome(
        Columns.of(type),
        result.getData().stream().map(printer::display).toList(),
        null,
        draft.planning().advice());
  }

  /**
   * Validates names and types without planning, which would evaluate the statement's constants. A
   * CREATE TABLE AS declares its table, so that later statements can be validated too.
   */
  public synchronized Validated validate(
      String sql, Map<String, String> settings, boolean withExpressions) {
    SqlNode tree = Guard.admit(sql);
    functions.admit(sql, tree);
    catalogs.prepareFor(StatementReader.read(sql, tree));
    Configuration configuration = Settings.admit(settings);
    try (JobDraft draft = jobs.draft(Settings.zone(configuration))) {
      tables.use(draft);
      TableEnvironmentInternal environment =
          session.createExecutor(configuration).getTableEnvironment();
      Operation operation = environment.getParser().parse(sql).get(0);
      if (operation instanceof CreateTableASOperation createAs) {
        environment.executeInternal(createAs.getCreateTableOperation());
      } else if (operation instanceof ReplaceTableAsOperation replaceAs) {
        environment
            .getCatalogManager()
            .dropTable(replaceAs.getCreateTableOperation().getTableIdentifier(), true);
        environment.executeInternal(replaceAs.getCreateTableOperation());
      }
      List<Columns.Column> columns =
          operation instanceof QueryOperation query
              ? Columns.of(
                  (RowType) query.getResolvedSchema().toSourceRowDataType().getLogicalType())
              : List.of();
      return new Validated(columns, withExpressions ? QueryExpressions.of(operation) : List.of());
    }
  }

  public synchronized List<TableFacts> tables() {
    try (JobDraft draft = jobs.draft(ZoneOffset.UTC)) {
      tables.use(draft);
      return TableFacts.allIn(catalogs.catalogs());
    }
  }

  /** Waits for a statement that is being planned, then ends all the session's jobs. */
  public synchronized void close() throws Exception {
    Handles.remove(handle);
    for (Job job : ownJobs) {
      jobs.remove(job);
    }
    service.closeSession(session.getSessionHandle());
  }
}
