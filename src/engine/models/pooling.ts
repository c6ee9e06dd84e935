// How a pool's problem holds those of its members.
import { covariateColumnsOf } from './options.ts';
import { RANGE } from './shared/covariates/range.ts';
import type { Member, Sample } from './types.ts';

export const MAX_MEMBERS = 8;

/** A member's parameters go under its number: `m2.phi` is the second member's phi. */
export const memberPrefix = (index: number): string => `m${index + 1}.`;

/** One member's entries, under the names that its own model uses. */
export function ofMember<Value>(entries: Record<string, Value>, index: number): Record<string, Value> {
  const prefix = memberPrefix(index);
  const own = Object.entries(entries).filter(([name]) => name.startsWith(prefix));
  return Object.fromEntries(own.map(([name, value]) => [name.slice(prefix.length), value]));
}

export function underMember<Value>(entries: Record<string, Value>, index: number): [string, Value][] {
  return Object.entries(entries).map(([name, value]) => [memberPrefix(index) + name, value]);
}

/** The names of a member's covariates, in the order in which its own sample has them. */
export const covariatesOf = ({ model, options }: Member): string[] => [
  ...covariateColumnsOf(model, options),
  ...(options.range ? [RANGE] : []),
];

/** The sample with these of its covariates alone, in this order. */
export function withCovariates({ covariates, ...sample }: Sample, wanted: string[]): Sample {
  const names = wanted.filter((name) => covariates?.names.includes(name));
  if (!covariates || names.length === 0) return sample;
  const values = names.map((name) => covariates.values[covariates.names.indexOf(name)]);
  return { ...sample, covariates: { names, values } };
}
