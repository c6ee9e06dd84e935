import { readFileSync } from 'node:fs';
import { InputError } from '../engine/input-error.ts';
import type { RunKind } from '../views/run-kinds.ts';
import { specLike } from '../workspace/runs/like.ts';
import type { FitChoices } from '../workspace/runs/types.ts';
import { parseSpec, type SpecFile } from '../workspace/spec.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { tell } from './output.ts';

function readSpec(path: string): SpecFile {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch (error) {
    throw new InputError(`Cannot read the spec ${path} (${(error as Error).message}). Check the path.`);
  }
  return parseSpec(text, path);
}

/** What `--like` or `--spec` gives a new run to start from. */
export function templateOf(
  workspace: Workspace,
  { like, spec }: { like?: string; spec?: string },
  kind: (like: string) => RunKind,
  given: FitChoices,
): { spec: SpecFile; dataset?: string } {
  if (like === undefined) return { spec: spec === undefined ? {} : readSpec(spec) };
  const { notes, ...template } = specLike(workspace, like, kind(like), given);
  for (const note of notes) tell(`note: ${note}`);
  return template;
}
