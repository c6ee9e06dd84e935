import { InputError } from '../input-error.ts';
import { autoOf } from './auto/model.ts';
import { copulaSv } from './copula-sv/model.ts';
import { cccSv } from './ccc-sv/model.ts';
import { dcc } from './dcc/model.ts';
import { ewma } from './ewma/model.ts';
import { factorSv } from './factor-sv/model.ts';
import { garch } from './garch/model.ts';
import { historical } from './historical/model.ts';
import { panicFactorSv } from './panic-factor-sv/model.ts';
import { poolOf } from './pool/model.ts';
import { sampleCovariance } from './sample-covariance/model.ts';
import { stateSpaceModels } from './state-space/model.ts';
import { svStateDependent } from './sv-state-dependent/model.ts';
import { svTwoFactor } from './sv-two-factor/model.ts';
import { sv } from './sv/model.ts';
import type { Method, Model } from './types.ts';
import { wishartModels } from './wishart/model.ts';

const unpooled: Model[] = [
  sv,
  svTwoFactor,
  svStateDependent,
  factorSv,
  panicFactorSv,
  copulaSv,
  cccSv,
  ...wishartModels,
  garch,
  ewma,
  historical,
  dcc,
  sampleCovariance,
  ...stateSpaceModels,
];
const pool = poolOf(unpooled);

/** Every model in the product. The default comes first. */
export const models: Model[] = [...unpooled, pool, autoOf(pool)];

const names = (entries: { name: string }[]): string => entries.map((entry) => entry.name).join(', ');

export function findModel(name: string = models[0].name): Model {
  const model = models.find((entry) => entry.name === name);
  if (!model) throw new InputError(`There is no model "${name}". Choose one of ${names(models)}.`);
  return model;
}

export function findMethod(model: Model, name: string): Method {
  const method = model.methods.find((entry) => entry.name === name);
  if (method) return method;
  throw new InputError(
    `The model ${model.name} has no method "${name}". Choose one of ${names(model.methods)}.`,
  );
}
