import { runChecks } from '../scripts/support/checks.js';

await runChecks('validate');
