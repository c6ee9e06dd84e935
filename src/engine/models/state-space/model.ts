import type { Model } from '../types.ts';
import { dynamicFactor } from './dynamic-factor/model.ts';
import { localLevel } from './local-level/model.ts';
import { poissonFactor } from './poisson-factor/model.ts';
import { tvpRegression } from './tvp-regression/model.ts';

export const stateSpaceModels: Model[] = [localLevel, tvpRegression, dynamicFactor, poissonFactor];
