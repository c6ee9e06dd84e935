// The worker with short slices, for processes that are killed before Node would write its compile cache.
import { flushCompileCache } from 'node:module';
import runFaultyTask from './faulty-worker.js';

export default async function runTask(task) {
  const reply = await runFaultyTask(task);
  if (task.name.endsWith('.prepare')) flushCompileCache();
  return reply;
}
