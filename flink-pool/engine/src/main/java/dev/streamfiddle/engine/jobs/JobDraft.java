package dev.streamfiddle.engine.jobs;

import dev.streamfiddle.engine.Handles;
import dev.streamfiddle.engine.flink.Planning;
import dev.streamfiddle.engine.flink.StreamNodes;
import dev.streamfiddle.engine.relay.Relay;
import dev.streamfiddle.engine.relay.RelayedFeed;
import dev.streamfiddle.engine.relay.RelayedSink;
import dev.streamfiddle.engine.relay.Ticket;
import dev.streamfiddle.engine.tables.Capture;
import dev.streamfiddle.engine.tables.Connections;
import dev.streamfiddle.engine.tables.Feed;
import dev.streamfiddle.engine.tables.FeedSource;
import dev.streamfiddle.engine.tables.LookupIndex;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.runtime.jobgraph.JobType;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.streaming.api.operators.SimpleOperatorFactory;
import org.apache.flink.streaming.api.operators.SourceOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamSink;
import org.apache.flink.streaming.api.operators.collect.CollectSinkOperatorFactory;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.types.logical.RowType;

/**
 * What planning one statement has produced: a graph, and the ends by which rows enter and leave.
 */
public final class JobDraft implements Connections, AutoCloseable {
  private final String handle = Handles.add(this);
  private final Planning planning = new Planning();
  private final ZoneId zone;
  private final Relay relay;
  final List<Feed> feeds = new ArrayList<>();
  final Map<String, LookupIndex> lookups = new LinkedHashMap<>();
  final List<Capture> captures = new ArrayList<>();
  StreamGraph graph;

  JobDraft(ZoneId zone, Relay relay) {
    this.relay = relay;
    this.zone = zone;
  }

  public String handle() {
    return handle;
  }

  @Override
  public ZoneId zone() {
    return zone;
  }

  @Override
  public Planning planning() {
    return planning;
  }

  @Override
  public Ticket ticketFor(String end) {
    return relay == null ? null : relay.ticketFor(end);
  }

  @Override
  public void add(Feed feed) {
    feeds.add(feed);
  }

  @Override
  public void add(Capture capture) {
    captures.add(capture);
  }

  @Override
  public LookupIndex lookup(String identity, Supplier<LookupIndex> create) {
    return lookups.computeIfAbsent(identity, unused -> create.get());
  }

  void park(StreamGraph planned) {
    graph = planned;
  }

  public boolean isParked() {
    return graph != null;
  }

  /**
   * Puts a capture in the place of a query's collect sink, which is polled every 100 ms and kills
   * the TaskManager when it is cancelled before it has opened.
   */
  public void captureQueryResult(ResolvedSchema schema) {
    for (StreamNode node : graph.getStreamNodes()) {
      if (node.getOperatorFactory() instanceof CollectSinkOperatorFactory<?>) {
        Capture capture =
            Capture.ofQuery(
                (RowType) schema.toSourceRowDataType().getLogicalType(), zone, node.getId());
        StreamNodes.setOperator(
            node, SimpleOperatorFactory.of(new StreamSink<>(capture.sinkFunction())));
        add(capture);
      }
    }
  }

  /** Makes the job's ends reach this engine over the network. */
  void relayEnds() {
    for (Capture capture : captures) {
      Capture.Description end = capture.describe();
      StreamNodes.setOperator(
          graph.getStreamNode(end.operator()),
          SimpleOperatorFactory.of(new RelayedSink(ticketFor(end.id()), capture.type())));
    }
    for (Feed feed : feeds) {
      Feed.Description end = feed.describe();
      StreamNode node = graph.getStreamNode(end.operator());
      if (node != null) {
        FeedSource source =
            new FeedSource(
                new RelayedFeed(ticketFor(end.id()), feed.type()),
                graph.getJobType() == JobType.BATCH);
        StreamNodes.setOperator(
            node,
            new SourceOperatorFactory<>(
                source, WatermarkStrategy.noWatermarks(), !source.bounded(), 1));
      }
    }
  }

  @Override
  public void close() {
    Handles.remove(handle);
    planning.close();
    if (planning.clock() != null) {
      planning.clock().close();
    }
    feeds.forEach(Feed::close);
    lookups.values().forEach(LookupIndex::close);
    captures.forEach(Capture::close);
  }
}
