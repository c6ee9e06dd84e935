import { InputError } from '../input-error.ts';
import { contains, describeInterval, type Interval } from '../numerics/interval.ts';
import { LAWS, type Law, type LawName } from './prior-laws.ts';

export interface Prior {
  law: LawName;
  arguments: number[];
  /** The law is that of the parameter's square, as papers state it for variances. */
  squared?: true;
}

type Parameter = Interval & { name: string };

const isScale = ({ lower, upper }: Interval): boolean => lower === 0 && upper === undefined;

/** The laws that can serve as this parameter's prior. */
export function lawsFor({ lower, upper }: Interval): { name: LawName; arguments: string[] }[] {
  const ownDomain = lower === undefined ? 'line' : upper === undefined ? 'positive' : 'unit';
  return (Object.keys(LAWS) as LawName[])
    .filter((name) => LAWS[name].domain === 'line' || LAWS[name].domain === ownDomain)
    .map((name) => ({ name, arguments: LAWS[name].arguments }));
}

/** A prior as a user types it, such as `beta(5,1.5)`. */
export function priorText(prior: Prior): string {
  return `${prior.law}(${prior.arguments.join(',')})`;
}

/** Says which quantity has the law, such as `(phi + 1)/2 ~ beta(5, 1.5)`. */
export function describePrior({ name, lower = 0, upper = 1 }: Parameter, prior: Prior): string {
  const { domain } = LAWS[prior.law];
  let quantity = prior.squared ? `${name}²` : name;
  if (domain !== 'line' && lower !== 0) quantity = `${name} ${lower < 0 ? '+' : '−'} ${Math.abs(lower)}`;
  if (domain === 'unit' && upper - lower !== 1) quantity = `(${quantity})/${upper - lower}`;
  return `${quantity} ~ ${prior.law}(${prior.arguments.join(', ')})`;
}

function massInRange({ lower = -Infinity, upper = Infinity }: Interval, prior: Prior): number {
  const law: Law = LAWS[prior.law];
  return law.mass?.(prior.arguments[0], prior.arguments[1], lower, upper) ?? 1;
}

/** The values that both the parameter and its prior allow. */
export function priorSupport({ lower, upper }: Interval, prior: Prior): Interval {
  if (prior.law !== 'uniform') return { lower, upper };
  const [from, to] = prior.arguments.map((end) => (prior.squared ? Math.sqrt(Math.max(end, 0)) : end));
  return { lower: Math.max(from, lower ?? from), upper: Math.min(to, upper ?? to) };
}

/** The normalised log density of the parameter itself. */
export function priorLogDensity(parameter: Interval, prior: Prior): (value: number) => number {
  const { lower = 0, upper = 1 } = parameter;
  const law: Law = LAWS[prior.law];
  const logDensity = law.logDensity(prior.arguments[0], prior.arguments[1]);
  const origin = law.domain === 'line' ? 0 : lower;
  const width = law.domain === 'unit' ? upper - lower : 1;
  const logConstant = Math.log(width * massInRange(parameter, prior));
  return (value) => {
    if (!contains(parameter, value)) return -Infinity;
    if (prior.squared) return logDensity(value * value) + Math.log(2 * value) - logConstant;
    return logDensity((value - origin) / width) - logConstant;
  };
}

/** Reads `law(a,b)`, and refuses a prior that the parameter cannot have. */
export function parsePrior(parameter: Parameter, text: string, squared: boolean): Prior {
  const refuse = (reason: string): never => {
    throw new InputError(
      `The prior ${text} for ${parameter.name}${squared ? '^2' : ''} is impossible: ${reason}.`,
    );
  };
  const letters = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
  const [, lawName = '', list = ''] = /^\s*([\w\s-]+)\((.*)\)\s*$/.exec(text) ?? [];
  const choices = lawsFor(parameter);
  const choice = choices.find(({ name }) => letters(name) === letters(lawName));
  if (!choice) {
    const usages = choices.map((law) => `${law.name}(${law.arguments.join(', ')})`).join(', ');
    return refuse(`${parameter.name} is ${describeInterval(parameter)}, so use one of ${usages}`);
  }
  const values = list.split(',').map((item) => (item.trim() === '' ? NaN : Number(item)));
  if (values.length !== choice.arguments.length || !values.every(Number.isFinite)) {
    refuse(`write it as ${choice.name}(${choice.arguments.join(', ')}), with numbers`);
  }
  if (squared && !isScale(parameter)) refuse('only a standard deviation takes a prior on its square');
  const fault = LAWS[choice.name].fault(values[0], values[1]);
  if (fault) refuse(fault);
  const prior: Prior = { law: choice.name, arguments: values, ...(squared && { squared }) };
  if (!(massInRange(parameter, prior) > 1e-12)) {
    refuse(
      `it gives no weight to the values that ${parameter.name} can take, ${describeInterval(parameter)}`,
    );
  }
  return prior;
}
