import { z } from 'zod';
import { InputError } from '../engine/input-error.ts';
import { studyRequestSchema } from '../engine/study/design.ts';
import { STUDY_TABLES, type StudyApi } from '../workspace/study/api.ts';
import { exportStudy } from '../workspace/study/exports.ts';
import { Study } from '../workspace/study/study.ts';
import type { Workspace } from '../workspace/workspace.ts';
import type { Handlers } from './handlers.ts';

const ofStudy = z.object({ study: z.string() });

export function studyOperations({ pool }: Workspace): Handlers<StudyApi> {
  const studies: Study[] = [];
  function find({ study }: { study: string }): Study {
    const found = studies.find(({ id }) => id === study);
    if (found) return found;
    throw new InputError(
      'This study is gone: studies last until Volscope closes. Start it again from Studies.',
    );
  }
  return {
    startStudy: [
      studyRequestSchema,
      async (request) => {
        const study = await Study.start(pool, request);
        studies.unshift(study);
        return study.state();
      },
    ],
    studies: [z.object({}), () => studies.map((study) => study.state())],
    study: [ofStudy, (input) => find(input).view()],
    cancelStudy: [
      ofStudy,
      (input) => {
        find(input).cancel();
        return find(input).state();
      },
    ],
    exportStudy: [
      ofStudy.extend({ table: z.enum([...STUDY_TABLES, 'json']) }),
      (input) => exportStudy(find(input), input.table),
    ],
  };
}
