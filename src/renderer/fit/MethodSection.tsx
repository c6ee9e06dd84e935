import type { ReactNode } from 'react';
import { fieldOf, NumberField } from '../ui/fields.tsx';
import { OptionFields } from '../ui/OptionFields.tsx';
import { FoldedPanel } from '../ui/Panel.tsx';
import type { DescribedDraft, DraftProps } from './draft.ts';
import { methodGuide } from './guide.ts';
import { GuideList, GuidedSelect } from './GuidedPicker.tsx';

export function SeedField({
  value,
  onChange,
}: {
  value: number | undefined;
  onChange(seed: number | undefined): void;
}): ReactNode {
  return (
    <NumberField
      {...fieldOf('seed')}
      help="The same seed gives the same result, on any number of cores."
      integer
      placeholder="Default"
      value={value}
      onChange={onChange}
    />
  );
}

export function MethodSection({
  draft,
  onChange,
  described: { model, method, unsupported, defaultMethod },
}: DraftProps & { described: DescribedDraft }): ReactNode {
  const changed = method.settings.flatMap((setting) => {
    const value = draft.settings[setting.name];
    const standard = setting.type === 'flag' ? false : setting.default;
    return value === undefined || value === standard ? [] : [`${setting.label} ${value}`];
  });
  const seed = draft.seed === undefined ? [] : [`Seed ${draft.seed}`];
  const picker = {
    guide: methodGuide(model, unsupported, defaultMethod),
    value: method.name,
    onChange: (name: string) => onChange({ method: name, settings: {} }),
  };
  return (
    <FoldedPanel title="Method and seed" subtitle={[method.label, ...changed, ...seed].join(' · ')}>
      <p className="muted">{method.summary}</p>
      <div className="fields four">
        <GuidedSelect {...fieldOf('method')} {...picker} />
        <OptionFields
          key={method.name}
          definitions={method.settings}
          values={draft.settings}
          onChange={(settings) => onChange({ settings })}
        />
        <SeedField value={draft.seed} onChange={(seed) => onChange({ seed })} />
      </div>
      {model.methods.length > 1 && <GuideList title="Which method should I use?" {...picker} />}
    </FoldedPanel>
  );
}
