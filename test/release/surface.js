// The public surface as lines of text, one for each fact that a program may rely on.
import { z } from 'zod';
import { models } from '../../src/engine/models/catalogue.ts';
import { specFileSchema } from '../../src/workspace/spec.ts';
import { commandsByName } from '../cli/in-process.js';

/** A new flag or optional argument is an addition. One that must be given changes the line with `needs`. */
export function commandFacts() {
  return Object.entries(commandsByName()).flatMap(([words, { registeredArguments: operands, options }]) => {
    const needs = [
      `${operands.filter(({ required }) => required).length} arguments`,
      ...options.filter(({ mandatory }) => mandatory).map(({ long }) => long),
    ];
    const facts = [
      `needs ${needs.join(', ')}`,
      ...operands.flatMap(({ variadic, argChoices = [] }, index) =>
        ['', ...(variadic ? [' repeats'] : []), ...argChoices.map((choice) => ` ${choice}`)].map(
          (fact) => `argument ${index + 1}${fact}`,
        ),
      ),
      // The engine checks these choices, so the parser knows them only from the help.
      ...options.flatMap(
        ({ long, flags }) =>
          /<(.*\|.*)>/
            .exec(flags)?.[1]
            .split('|')
            .map((choice) => `${long} ${choice}`) ?? [],
      ),
      ...options.flatMap(({ long, short, required, argChoices }) =>
        [long, ...(short ? [short] : [])].flatMap(
          (flag) => argChoices?.map((choice) => `${flag} ${choice}`) ?? (required ? `${flag} VALUE` : flag),
        ),
      ),
    ];
    return facts.map((fact) => `command ${words || 'volscope'}: ${fact}`);
  });
}

const optionFacts = (options) =>
  options.flatMap(
    ({ name, type, choices }) => choices?.map(({ value }) => `${name} ${value}`) ?? `${name} ${type}`,
  );

export function modelFacts() {
  return models.flatMap(({ name, options, methods }) =>
    [
      `default method ${methods[0].name}`,
      ...optionFacts(options).map((fact) => `option ${fact}`),
      ...methods.flatMap((method) => [
        `method ${method.name}`,
        ...optionFacts(method.settings).map((fact) => `method ${method.name} setting ${fact}`),
      ]),
    ].map((fact) => `model ${name}: ${fact}`),
  );
}

function schemaFacts(schema, path) {
  const { type, anyOf = [], properties = {}, additionalProperties, items, required = [] } = schema;
  const values = schema.enum ?? ('const' in schema ? [schema.const] : undefined);
  return [
    ...(values?.map((value) => JSON.stringify(value)) ?? [type ?? []].flat()).map(
      (kind) => `${path} ${kind}`,
    ),
    ...(schema.properties ? [`${path} needs ${required.join(', ') || 'no key'}`] : []),
    ...anyOf.flatMap((choice) => schemaFacts(choice, path)),
    ...Object.entries(properties).flatMap(([key, inner]) => schemaFacts(inner, `${path}.${key}`)),
    ...(additionalProperties ? schemaFacts(additionalProperties, `${path}.*`) : []),
    ...(items ? schemaFacts(items, `${path}[]`) : []),
  ];
}

export const specFacts = () => schemaFacts(z.toJSONSchema(specFileSchema, { io: 'input' }), 'spec file: $');

/** Objects whose keys are names of parameters, settings or a sampler's moves. */
const OPEN_KEYS = /\.(parameters|acceptance|betterSettings|options|settings|priors|fixed|figures)$/;

export function jsonFacts(subject, value, path = '$') {
  const type = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  const inner = (key) => (type === 'array' ? `${path}[]` : `${path}.${OPEN_KEYS.test(path) ? '*' : key}`);
  const members = type === 'array' || type === 'object' ? Object.entries(value) : [];
  return [
    `json ${subject}: ${path} ${type}`,
    ...members.flatMap(([key, member]) => jsonFacts(subject, member, inner(key))),
  ];
}

export const columnFacts = (subject, csv) => [`columns ${subject}: ${/^\uFEFF?(.*)/.exec(csv)[1]}`];

/** What was recorded and no longer holds. A table may gain columns on its right, and a JSON key no other type. */
export function brokenFacts(recorded, current) {
  const [before, now] = [new Set(recorded), new Set(current)];
  const isExtended = (fact) =>
    fact.startsWith('columns ') && current.some((other) => other.startsWith(`${fact},`));
  const keyOf = (fact) => fact.replace(/ \w+$/, '');
  const keys = new Set(recorded.filter((fact) => fact.startsWith('json ')).map(keyOf));
  return [
    ...recorded.filter((fact) => !now.has(fact) && !isExtended(fact)).map((fact) => `lost ${fact}`),
    ...[...now].filter((fact) => !before.has(fact) && keys.has(keyOf(fact))).map((fact) => `retyped ${fact}`),
  ];
}
