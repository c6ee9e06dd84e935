// The changes to a model that are likely to mend what a diagnosis found. Only the catalogue says what a model takes.
import { lawOf, laws } from '../../laws/catalogue.ts';
import type { LawEntry } from '../../laws/types.ts';
import { findModel, models } from '../../models/catalogue.ts';
import { calibrationOf, offeredOptions } from '../../models/options.ts';
import { defaultMethod, type ModelRequest } from '../../models/problem.ts';
import type { Calibration, Options } from '../../models/types.ts';
import type { Diagnosis } from './diagnose.ts';

export interface Cure {
  /** Follows "Try", as in "skewed t errors". */
  label: string;
  change: Pick<ModelRequest, 'model' | 'options' | 'method'>;
}

type Remedy = [label: string, options: Options];

const isSkewed = ({ parameters }: LawEntry): boolean => parameters.some(({ name }) => name === 'skew');
const withLaw = (law?: LawEntry): Remedy[] =>
  law ? [[`${law.shortLabel} errors`, { errors: law.name }]] : [];

/** The likeliest first, whether or not the model takes them. */
function remedies({ tails, clustering, decisive, years }: Diagnosis, options: Options): Remedy[] {
  const law = lawOf(options);
  const fault = tails?.fault;
  const skewed = isSkewed(law) ? [] : withLaw(laws.find(isSkewed));
  const heavier = law.parameters.length > 0 ? [] : withLaw(laws.find(({ nests }) => law.name in nests));
  const calibrated = (calibrate: Calibration): Remedy[] =>
    calibrationOf(options) ? [] : [[`${calibrate} calibration`, { calibrate }]];
  const isShapeWrong = fault === 'skew' || fault === 'centre' || fault === 'deep';
  const isWidthWrong =
    fault !== undefined || years.some(({ levels }) => levels.some(({ standsOut }) => standsOut));
  const quicker: Remedy[] = [
    ['leverage', { leverage: true }],
    ['the daily range', { range: true }],
  ];
  return [
    ...(fault === 'skew' ? skewed : []),
    // Missed bursts of volatility make the tails look thin, so they are mended first.
    ...(clustering ? quicker : []),
    ...(fault === 'thin' || fault === 'deep' || (decisive && fault !== 'skew') ? heavier : []),
    ...(isShapeWrong ? calibrated('empirical') : isWidthWrong ? calibrated('adaptive') : []),
  ];
}

/** The changes that this model takes, the likeliest first. Whether the data allow them is not checked here. */
export function curesFor(diagnosis: Diagnosis, request: ModelRequest): Cure[] {
  const model = findModel(request.model);
  const { options = {} } = request;
  const isNew = ([name, value]: [string, Options[string]]): boolean =>
    options[name] !== value && offeredOptions(model).some((option) => option.name === name);
  return remedies(diagnosis, options)
    .filter(([, changed]) => Object.entries(changed).every(isNew))
    .map(([label, changed]) => {
      const after = { ...options, ...changed };
      const isUnable = model.methods.find(({ name }) => name === request.method)?.unsupported?.(after);
      return {
        label,
        change: { options: changed, ...(isUnable && { method: defaultMethod(model, after).name }) },
      };
    });
}

/** The last resort: a model that chooses for itself, unless this is one. */
export function automaticCures(request: ModelRequest): Cure[] {
  if (findModel(request.model).recipe) return [];
  return models
    .filter(({ recipe }) => recipe)
    .map(({ name, label }) => ({ label: `the ${label.toLowerCase()} model`, change: { model: name } }));
}
