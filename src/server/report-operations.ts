import type { ReportApi } from '../workspace/reports/api.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Handlers } from './handlers.ts';

export const reportOperations: (workspace: Workspace) => Handlers<ReportApi> = () => ({});
