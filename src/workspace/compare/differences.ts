import { kindOptionsOf } from '../../views/run-kinds.ts';
import { memberText } from '../../views/setup/members.ts';
import { describeMembers } from '../models/models.ts';
import type { StoredRun } from '../runs/rows.ts';
import type { SpecDifference } from './types.ts';

type Value = SpecDifference['values'][number];

const HASH_DIGITS = 8;

/** `refitEvery` is "Refit every". */
const inWords = (name: string): string =>
  name
    .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
    .replace(/^./, (letter) => letter.toUpperCase());

function valueOf(value: unknown): Value {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number' || typeof value === 'string') return value;
  if (!value) return null;
  return (Array.isArray(value) ? value : Object.entries(value).map((pair) => pair.join('='))).join(', ');
}

/** In groups, so that an item that only a later run has still stands beside its kin. */
function itemsOf({ summary, spec }: StoredRun, members?: string): Map<string, Value>[] {
  const group = (items: object, name = inWords): Map<string, Value> =>
    new Map(Object.entries(items).map(([key, value]) => [name(key), valueOf(value)]));
  const { kind, model, method, seed, selection } = spec;
  const { dataset, observations } = summary;
  return [
    group({ kind, model }),
    group({ ...spec.options, ...(members && { members }) }),
    group(spec.fixed, (name) => `Fixed ${name}`),
    group(spec.priors, (name) => `Prior of ${name}`),
    group({ method, ...spec.settings }),
    group({ seed, dataset, dataHash: spec.data.hash.slice(0, HASH_DIGITS) }),
    group({
      ...selection,
      from: summary.firstDate ?? selection.from,
      to: summary.lastDate ?? selection.to,
      observations,
    }),
    group(Object.assign({}, ...Object.values(kindOptionsOf(spec)))),
  ];
}

/** Each pool's members in words, unless pools differ only in an option that no title mentions. */
function membersInWords(runs: StoredRun[]): string[] {
  const texts = runs.map(({ spec }) =>
    spec.options.members ? describeMembers(spec).map(memberText).join('; ') : '',
  );
  const stored = new Set(runs.map(({ spec }) => String(spec.options.members)));
  return new Set(texts).size === stored.size ? texts : [];
}

export function specDifferences(runs: StoredRun[]): SpecDifference[] {
  const members = membersInWords(runs);
  const all = runs.map((run, place) => itemsOf(run, members[place]));
  return all[0]
    .flatMap((_, group) =>
      [...new Set(all.flatMap((groups) => [...groups[group].keys()]))].map((item) => ({
        item,
        values: all.map((groups) => groups[group].get(item) ?? null),
      })),
    )
    .filter(({ values }) => new Set(values).size > 1);
}
