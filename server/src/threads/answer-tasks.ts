// What a task thread runs: it answers each task that it is sent, in order.
import { parentPort } from 'node:worker_threads';
import { TASKS, type TaskName } from './tasks';

parentPort?.on('message', ({ name, input }: { name: TaskName; input: never }) => {
  parentPort?.postMessage(TASKS[name](input));
});
