import type { Method } from '../../types.ts';
import { gmm } from './gmm.ts';
import { qml } from './qml.ts';
import { simulatedEm } from './simulated-em.ts';

export const classicalEstimators: Method[] = [qml, gmm, simulatedEm];
