import type { Method } from '../../types.ts';

export const wholePathSamplers: Method[] = [];
