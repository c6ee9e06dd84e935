import type { ReactNode } from 'react';
import { MAX_MEMBERS } from '../../engine/models/pooling.ts';
import type { Options } from '../../engine/models/types.ts';
import { parseVariant, variantText } from '../../engine/models/variants.ts';
import type { ModelSummary } from '../../workspace/models/types.ts';
import { NumberField } from '../ui/fields.tsx';
import { uncalibrated } from './draft.ts';
import { modelOf, VariantList } from './VariantList.tsx';

interface Props {
  models: ModelSummary[];
  columns: string[];
  /** The pool's options. */
  values: Options;
  onChange(values: Options): void;
}

/** The models that can be pooled. A pool is calibrated as a whole. */
const candidatesIn = (models: ModelSummary[]): ModelSummary[] =>
  models.filter(({ observes, members }) => observes === 'returns' && !members).map(uncalibrated);

export function MembersField({ models, columns, values, onChange }: Props): ReactNode {
  const candidates = candidatesIn(models);
  const texts = Array.isArray(values.members) ? values.members : [];
  return (
    <VariantList
      models={candidates}
      columns={columns}
      variants={texts.map((text) => parseVariant(text, (model) => modelOf(candidates, { model })))}
      areMembers
      min={1}
      max={MAX_MEMBERS}
      onChange={(next) => onChange({ ...values, members: next.map((variant) => variantText(variant)) })}
    >
      {(variant, replace) => (
        <>
          <NumberField
            label="Weight"
            help="Relative to the other members."
            placeholder="1"
            value={variant.weight}
            onChange={(weight) => replace({ ...variant, weight })}
          />
          {Object.entries(variant.fixed ?? {}).map(([name, value]) => (
            <NumberField
              key={name}
              label={`${name} fixed at`}
              value={value}
              required
              onChange={(next = value) => replace({ ...variant, fixed: { ...variant.fixed, [name]: next } })}
            />
          ))}
        </>
      )}
    </VariantList>
  );
}
