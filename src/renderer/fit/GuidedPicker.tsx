import { Check, ChevronRight } from 'lucide-react';
import { useId, useRef, type ReactNode } from 'react';
import { capitalise } from '../../views/format.ts';
import { useIsAtFault } from '../ui/Form.tsx';
import { Badge } from '../ui/Notice.tsx';
import type { GuideEntry, GuideGroup } from './guide.ts';
import './guided-picker.css';

interface Props {
  guide: GuideGroup[];
  value: string;
  onChange(name: string): void;
}

function optionText({ label, obstacle, isRecommended }: GuideEntry): string {
  const remark = isRecommended ? 'recommended' : obstacle;
  return remark ? `${label} (${remark})` : label;
}

/** What does not suit can still be chosen, since the data or the options may be changed next. */
export function GuidedSelect({
  option,
  label,
  isNarrow,
  guide,
  value,
  onChange,
}: Props & { option?: string; label: string; isNarrow?: boolean }): ReactNode {
  const id = useId();
  return (
    <div className={isNarrow ? 'field' : 'field full'}>
      <div className="field-label">
        <label htmlFor={id}>{label}</label>
      </div>
      <select
        id={id}
        aria-invalid={useIsAtFault(option)}
        value={value}
        onChange={(event) => onChange(event.target.value)}
      >
        {guide.map(({ title, entries }) => (
          <optgroup key={title} label={title}>
            {entries.map((entry) => (
              <option key={entry.name} value={entry.name}>
                {isNarrow ? entry.label : optionText(entry)}
              </option>
            ))}
          </optgroup>
        ))}
      </select>
    </div>
  );
}

/** Every choice with a line on when to use it. It folds away again once one is taken. */
export function GuideList({ title, guide, value, onChange }: Props & { title: string }): ReactNode {
  const details = useRef<HTMLDetailsElement>(null);

  function choose(name: string): void {
    if (name !== value) onChange(name);
    details.current?.removeAttribute('open');
    details.current?.querySelector('summary')?.focus();
  }

  return (
    <details className="guide" ref={details}>
      <summary>
        <ChevronRight aria-hidden />
        {title}
      </summary>
      {guide.map((group) => (
        <section key={group.title}>
          <h3>
            {group.title} <span className="muted">{group.advice}</span>
          </h3>
          {group.entries.map(({ name, label, summary, scope, obstacle, isRecommended }) => (
            <button key={name} type="button" aria-pressed={name === value} onClick={() => choose(name)}>
              <strong>
                {label} {name === value && <Check aria-hidden />}
              </strong>
              <span>{summary}</span>
              <span className="guide-remark muted small">
                {isRecommended ? (
                  <Badge tone="good">Recommended</Badge>
                ) : obstacle ? (
                  <Badge tone="neutral">{capitalise(obstacle)}</Badge>
                ) : (
                  scope
                )}
              </span>
            </button>
          ))}
        </section>
      ))}
    </details>
  );
}
