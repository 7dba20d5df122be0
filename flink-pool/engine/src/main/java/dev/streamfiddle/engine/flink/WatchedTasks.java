package dev.streamfiddle.engine.flink;

import java.util.Map;
import org.apache.flink.runtime.execution.Environment;
import org.apache.flink.runtime.jobgraph.JobVertex;
import org.apache.flink.runtime.jobgraph.tasks.TaskInvokable;
import org.apache.flink.streaming.runtime.tasks.MultipleInputStreamTask;
import org.apache.flink.streaming.runtime.tasks.OneInputStreamTask;
import org.apache.flink.streaming.runtime.tasks.SourceOperatorStreamTask;
import org.apache.flink.streaming.runtime.tasks.SourceStreamTask;
import org.apache.flink.streaming.runtime.tasks.TwoInputStreamTask;
import org.apache.flink.streaming.runtime.tasks.mailbox.MailboxDefaultAction.Controller;

/**
 * Flink's own tasks, which also tell their {@link TaskWatch} when their operators are set up but
 * not yet open, and each time that they have read input.
 */
@SuppressWarnings({"deprecation", "rawtypes", "unchecked"})
final class WatchedTasks {
  private static final Map<String, Class<? extends TaskInvokable>> SUBCLASSES =
      Map.of(
          SourceOperatorStreamTask.class.getName(), Source.class,
          SourceStreamTask.class.getName(), LegacySource.class,
          OneInputStreamTask.class.getName(), OneInput.class,
          TwoInputStreamTask.class.getName(), TwoInput.class,
          MultipleInputStreamTask.class.getName(), MultipleInput.class);

  private WatchedTasks() {}

  static void use(JobVertex vertex) {
    vertex.setInvokableClass(SUBCLASSES.get(vertex.getInvokableClassName()));
  }

  public static final class Source extends SourceOperatorStreamTask<Object> {
    private final TaskWatch watch = JobWatch.taskOf(getEnvironment());

    public Source(Environment environment) throws Exception {
      super(environment);
    }

    @Override
    public void init() throws Exception {
      super.init();
      watch.attach(this, operatorChain, inputProcessor);
    }

    @Override
    protected void processInput(Controller controller) throws Exception {
      super.processInput(controller);
      watch.answerIfQuiet();
    }
  }

  public static final class OneInput extends OneInputStreamTask<Object, Object> {
    private final TaskWatch watch = JobWatch.taskOf(getEnvironment());

    public OneInput(Environment environment) throws Exception {
      super(environment);
    }

    @Override
    public void init() throws Exception {
      super.init();
      watch.attach(this, operatorChain, inputProcessor);
    }

    @Override
    protected void processInput(Controller controller) throws Exception {
      super.processInput(controller);
      watch.answerIfQuiet();
    }
  }

  public static final class TwoInput extends TwoInputStreamTask<Object, Object, Object> {
    private final TaskWatch watch = JobWatch.taskOf(getEnvironment());

    public TwoInput(Environment environment) throws Exception {
      super(environment);
    }

    @Override
    public void init() throws Exception {
      super.init();
      watch.attach(this, operatorChain, inputProcessor);
    }

    @Override
    protected void processInput(Controller controller) throws Exception {
      super.processInput(controller);
      watch.answerIfQuiet();
    }
  }

  public static final class MultipleInput extends MultipleInputStreamTask<Object> {
    private final TaskWatch watch = JobWatch.taskOf(getEnvironment());

    public MultipleInput(Environment environment) throws Exception {
      super(environment);
    }

    @Override
    public void init() throws Exception {
      super.init();
      watch.attach(this, operatorChain, inputProcessor);
    }

    @Override
    protected void processInput(Controller controller) throws Exception {
      super.processInput(controller);
      watch.answerIfQuiet();
    }
  }

  /** It has no input, and emits from a thread of its own. */
  public static final class LegacySource extends SourceStreamTask {
    public LegacySource(Environment environment) throws Exception {
      super(environment);
    }

    @Override
    protected void init() {
      super.init();
      JobWatch.taskOf(getEnvironment()).attach(this, operatorChain, null);
    }
  }
}
