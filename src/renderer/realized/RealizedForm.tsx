import type { ReactNode } from 'react';
import { DEFAULT_COVERAGE, type RealizedOptions } from '../../data/realized/options.ts';
import { fieldOf, CheckField, NumberField, SelectField, TextField } from '../ui/fields.tsx';

/** Without the fields that are empty or hidden. */
export function requestedOptions(options: RealizedOptions): RealizedOptions {
  const { counts, interval, session } = options;
  const names = options.columns?.map((name) => name.trim()).filter(Boolean) ?? [];
  const shown = { ...(counts ? { counts, interval, session } : options), columns: names.length > 0 && names };
  return Object.fromEntries(Object.entries(shown).filter(([, value]) => value || value === 0));
}

export function RealizedForm({
  options,
  onChange,
}: {
  options: RealizedOptions;
  onChange(options: RealizedOptions): void;
}): ReactNode {
  const set = (change: RealizedOptions): void => onChange({ ...options, ...change });
  const text = (name: 'interval' | 'session' | 'high' | 'low', help: string): ReactNode => (
    <TextField
      {...fieldOf(name)}
      help={help}
      placeholder="Auto"
      value={options[name] ?? ''}
      onChange={(value) => set({ [name]: value })}
    />
  );
  return (
    <>
      <SelectField
        option="counts"
        label="Result"
        width="full"
        value={options.counts ? 'counts' : 'measures'}
        choices={[
          { value: 'measures', label: 'Daily measures of variance' },
          { value: 'counts', label: 'Trades in each interval' },
        ]}
        onChange={(result) => set({ counts: result === 'counts' })}
      />
      {text('interval', 'Such as 30s, 5min or 1h. By default 5min, or the data’s own if that is longer.')}
      {text(
        'session',
        'Such as 09:30-16:00, or 18:00-17:00 across midnight, on the file’s clock. Prices outside it are left out.',
      )}
      <TextField
        option="columns"
        label="Series"
        help="The columns of prices, with commas between."
        width="full"
        placeholder="Every asset"
        value={options.columns?.join(',') ?? ''}
        onChange={(names) => set({ columns: names.split(',') })}
      />
      {!options.counts && (
        <>
          <SelectField
            {...fieldOf('unit')}
            help="The measures are variances, in the square of this unit."
            value={options.unit ?? 'percent'}
            choices={[
              { value: 'percent', label: 'Percent' },
              { value: 'decimal', label: 'Decimal' },
            ]}
            onChange={(unit) => set({ unit })}
          />
          <NumberField
            {...fieldOf('minCoverage')}
            help="A day with prices in less than this share of the usual intervals is left unmeasured."
            min={0}
            max={1}
            placeholder={String(DEFAULT_COVERAGE)}
            value={options.minCoverage}
            onChange={(minCoverage) => set({ minCoverage })}
          />
          {text('high', 'The highs, where their heading does not say so.')}
          {text('low', 'The lows, where their heading does not say so.')}
          <CheckField
            {...fieldOf('overnight')}
            help="Adds the squared return from the last close to the open to each measure."
            value={options.overnight ?? false}
            onChange={(overnight) => set({ overnight })}
          />
        </>
      )}
    </>
  );
}
