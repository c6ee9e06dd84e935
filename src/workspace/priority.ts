// For the server, which may not reach into the workers.
export { putScreensFirst } from '../workers/priority.ts';
