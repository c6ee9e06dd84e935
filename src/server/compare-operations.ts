import type { CompareApi } from '../workspace/compare/api.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Handlers } from './handlers.ts';

export const compareOperations: (workspace: Workspace) => Handlers<CompareApi> = () => ({});
