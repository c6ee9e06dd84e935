import type { OptionDefinition } from './models/types.ts';

/** The choices of an option or a setting, from each value's label. The first is the default. */
export function oneOf(
  labels: Record<string, string>,
): Omit<Extract<OptionDefinition, { type: 'choice' }>, 'name' | 'label' | 'help'> {
  const choices = Object.entries(labels).map(([value, label]) => ({ value, label }));
  return { type: 'choice', choices, default: choices[0].value };
}
