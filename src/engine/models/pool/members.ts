// The members of a pool: who they are, and the part of its problem and of its result that each has.
import { InputError } from '../../input-error.ts';
import { mention } from '../../mention.ts';
import { sumOf } from '../../numerics/statistics.ts';
import { Random } from '../../numerics/random.ts';
import type { FitResult } from '../../result.ts';
import { namedColumns, resolveOptions } from '../options.ts';
import { covariatesOf, MAX_MEMBERS, memberPrefix, ofMember, withCovariates } from '../pooling.ts';
import type { Member, Model, Options, Problem } from '../types.ts';
import { parseVariant } from '../variants.ts';

export function membersOf(options: Options, candidates: Model[]): Member[] {
  function findMember(name: string): Model {
    const model = candidates.find((candidate) => candidate.name === name);
    if (model) return model;
    const names = candidates.map((candidate) => candidate.name).join(', ');
    throw new InputError(
      `"${name}" cannot be among the ${mention('members')} of a pool. Choose from ${names}.`,
    );
  }
  const texts = namedColumns(options, 'members');
  if (texts.length > MAX_MEMBERS)
    throw new InputError(`${mention('members')} takes at most ${MAX_MEMBERS} models, not ${texts.length}.`);
  const members = texts.map((text) => {
    const { options: given = {}, weight = 1, ...variant } = parseVariant(text, findMember);
    if (!(weight > 0 && weight < Infinity))
      throw new InputError(`In ${mention('members')}, the weight of ${text} must be a positive number.`);
    if (given.calibrate !== undefined) {
      throw new InputError(
        `A pool is calibrated as a whole. Take the calibration out of ${text}, and use ${mention('calibrate')}.`,
      );
    }
    const model = findMember(variant.model);
    return {
      ...variant,
      model,
      weight,
      options: resolveOptions(model.options, given, `The model ${model.name}`),
    };
  });
  const total = sumOf(members.map(({ weight }) => weight));
  return members.map((member) => ({ ...member, share: member.weight / total }));
}

/** A member's own problem, from that of its pool, in which it is written out in full. */
export function memberProblem(pool: Problem, member: Member, index: number): Problem {
  const { model, options, method = model.methods[0].name, settings = {} } = member;
  return {
    model: model.name,
    options,
    method,
    settings,
    priors: ofMember(pool.priors, index),
    fixed: ofMember(pool.fixed, index),
    seed: Random.from(pool.seed, 'member', index).word(),
    sample: withCovariates(pool.sample, covariatesOf(member)),
  };
}

/** What a member's forecaster needs of the pool's result. */
export function memberFit({ parameters, draws, verdict }: FitResult, index: number): FitResult {
  const prefix = memberPrefix(index);
  const isOwn = (name: string): boolean => name.startsWith(prefix);
  const own = {
    names: draws?.names.filter(isOwn).map((name) => name.slice(prefix.length)) ?? [],
    values: draws?.values.filter((_, column) => isOwn(draws.names[column])) ?? [],
  };
  return {
    parameters: parameters
      .filter(({ name }) => isOwn(name))
      .map((parameter) => ({ ...parameter, name: parameter.name.slice(prefix.length) })),
    ...(own.names.length > 0 && { draws: own }),
    series: [],
    tables: [],
    verdict,
    warnings: [],
  };
}
