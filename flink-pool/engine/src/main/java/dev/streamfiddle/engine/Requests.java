package dev.streamfiddle.engine;

import dev.streamfiddle.engine.budgets.Budget;
import dev.streamfiddle.engine.budgets.BudgetedRequest;
import dev.streamfiddle.engine.facts.StatementFacts;
import dev.streamfiddle.engine.flink.EngineCluster;
import dev.streamfiddle.engine.formats.Layout;
import dev.streamfiddle.engine.formats.Message;
import dev.streamfiddle.engine.formats.MessageReader;
import dev.streamfiddle.engine.formats.MessageWriter;
import dev.streamfiddle.engine.gateway.Gateway;
import dev.streamfiddle.engine.gateway.GuardedSession;
import dev.streamfiddle.engine.guard.Guard;
import dev.streamfiddle.engine.guard.StatementKind;
import dev.streamfiddle.engine.jobs.Jobs;
import dev.streamfiddle.engine.jobs.Move;
import dev.streamfiddle.engine.jobs.Watchdog;
import dev.streamfiddle.engine.link.WorkerLink;
import dev.streamfiddle.engine.tables.Feed;
import dev.streamfiddle.engine.tables.LookupIndex;
import dev.streamfiddle.engine.tables.TableModule;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a worker can ask of its engine. flink-pool's protocol folder is the other side. */
record Requests(Gateway gateway, Jobs jobs, Watchdog watchdog) {
  record Nothing() {}

  record Script(List<String> statements) {}

  record OfSession(String session) {}

  record Statement(String session, String sql, Map<String, String> settings, Long clock) {}

  record Validation(
      String session, String sql, Map<String, String> settings, boolean withExpressions) {}

  /** What the worker's definition of the protocol must agree with, besides the messages' shapes. */
  record Vocabulary(Set<String> methods, Map<String, Object[]> enums) {}

  record Status(int taskManagers, List<String> jobs, List<String> busyJobs) {}

  record OfJob(String job) {}

  record Start(String job, int maxRowCharacters, boolean outside, long recordedCharacters) {}

  record Steps(String job, List<List<Move>> steps) {}

  record SetClock(String job, long time) {}

  record Rows(String feed, List<Feed.Row> rows) {}

  record Signal(String feed, Feed.Signal signal) {}

  record ReadMessages(Layout layout, List<Message> messages, long mostCharacters) {}

  record WriteMessages(Layout layout, List<MessageWriter.Row> rows) {}

  void serveOn(WorkerLink link) {
    link.on(
        "vocabulary",
        Nothing.class,
        request ->
            new Vocabulary(
                link.methods(),
                Map.of(
                    "statementKind", StatementKind.values(),
                    "budget", Budget.values(),
                    "role", StatementFacts.Role.values(),
                    "clauseKind", StatementFacts.ClauseKind.values(),
                    "provider", TableModule.Provider.values(),
                    "signal", Feed.SignalType.values())));
    link.on("status", Nothing.class, request -> status());
    link.on(
        "parse", Script.class, script -> script.statements().stream().map(Guard::read).toList());

    link.on("session.open", Nothing.class, request -> gateway.open());
    link.on(
        "session.execute",
        Statement.class,
        it -> session(it.session()).execute(it.sql(), it.settings(), it.clock()));
    link.on(
        "session.validate",
        Validation.class,
        it -> session(it.session()).validate(it.sql(), it.settings(), it.withExpressions()));
    link.on("session.tables", OfSession.class, it -> session(it.session()).tables());
    link.onCommand(
        "session.close",
        OfSession.class,
        it -> {
          BudgetedRequest.abandonAllOf(it.session());
          session(it.session()).close();
        });

    link.onCommand(
        "job.start",
        Start.class,
        it -> jobs.start(it.job(), it.maxRowCharacters(), it.outside(), it.recordedCharacters()));
    link.onCommand("job.setClock", SetClock.class, it -> jobs.get(it.job()).setClock(it.time()));
    link.on("job.progress", OfJob.class, it -> jobs.get(it.job()).progress());
    link.on("job.settle", OfJob.class, it -> jobs.get(it.job()).settle());
    link.onCommand("job.step", Steps.class, it -> jobs.get(it.job()).step(it.steps()));
    link.onCommand("job.stopRecording", OfJob.class, it -> jobs.get(it.job()).stopRecording());
    link.on("job.checkpoint", OfJob.class, it -> jobs.get(it.job()).checkpoint());
    link.onCommand("job.cancel", OfJob.class, it -> jobs.get(it.job()).cancel());

    link.on("feed.times", Rows.class, it -> Handles.get(it.feed(), Feed.class).times(it.rows()));
    link.on("feed.push", Rows.class, it -> Handles.get(it.feed(), Feed.class).push(it.rows()));
    link.onCommand(
        "feed.signal", Signal.class, it -> Handles.get(it.feed(), Feed.class).signal(it.signal()));
    link.onCommand(
        "lookup.apply",
        Rows.class,
        it -> Handles.get(it.feed(), LookupIndex.class).apply(it.rows()));

    link.on(
        "messages.read",
        ReadMessages.class,
        it -> new MessageReader(it.layout()).read(it.messages(), it.mostCharacters()));
    link.on(
        "messages.write",
        WriteMessages.class,
        it -> new MessageWriter(it.layout()).write(it.rows()));
  }

  private Status status() throws Exception {
    EngineCluster.Status cluster = jobs.status();
    return new Status(cluster.taskManagers(), cluster.jobs(), watchdog.busyJobs());
  }

  private static GuardedSession session(String handle) {
    return Handles.get(handle, GuardedSession.class);
  }
}
