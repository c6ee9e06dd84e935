import type { Method } from '../../types.ts';

export const classicalEstimators: Method[] = [];
