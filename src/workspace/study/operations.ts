import { z } from 'zod';
import { InputError } from '../../engine/input-error.ts';
import { studyRequestSchema } from '../../engine/study/design.ts';
import { noInput, operation } from '../operation.ts';
import type { Workspace } from '../workspace.ts';
import { exportStudy } from './exports.ts';
import { Study } from './study.ts';
import { STUDY_TABLES } from './types.ts';

const ofStudy = z.object({ study: z.string() });

/** Studies are not stored: these are the ones since each workspace was opened, newest first. */
const started = new WeakMap<Workspace, Study[]>();
const studiesOf = (workspace: Workspace): Study[] => started.get(workspace) ?? [];

function find(workspace: Workspace, { study }: { study: string }): Study {
  const found = studiesOf(workspace).find(({ id }) => id === study);
  if (found) return found;
  throw new InputError(
    'This study is gone: studies last until Volscope closes. Start it again from Studies.',
  );
}

export const studyOperations = {
  startStudy: operation(studyRequestSchema, async (workspace, request) => {
    const study = await Study.start(workspace, request);
    started.set(workspace, [study, ...studiesOf(workspace)]);
    return study.state();
  }),
  studies: operation(noInput, (workspace) => studiesOf(workspace).map((study) => study.state())),
  study: operation(ofStudy, (workspace, input) => find(workspace, input).view()),
  cancelStudy: operation(ofStudy, async (workspace, input) => {
    const study = find(workspace, input);
    await study.cancel();
    return study.state();
  }),
  exportStudy: operation(ofStudy.extend({ table: z.enum([...STUDY_TABLES, 'json']) }), (workspace, input) =>
    exportStudy(find(workspace, input), input.table),
  ),
};
