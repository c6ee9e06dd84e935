import type { ReactNode } from 'react';

interface Props<Value> {
  label: string;
  value: Value | undefined;
  choices: { value: Value; label: string }[];
  onChange(value: Value): void;
}

/** A few exclusive views of the same thing. */
export function Segmented<Value>({ label, value, choices, onChange }: Props<Value>): ReactNode {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {choices.map((choice) => (
        <button
          key={choice.label}
          type="button"
          aria-pressed={choice.value === value}
          onClick={() => onChange(choice.value)}
        >
          {choice.label}
        </button>
      ))}
    </div>
  );
}
