import { CircleHelp } from 'lucide-react';
import { useEffect, useId, useRef, useState, type ComponentProps, type ReactNode } from 'react';
import { fieldLabels } from '../../data/field-labels.ts';
import { Explained } from './Explained.tsx';
import { useIsAtFault } from './Form.tsx';

interface FieldProps {
  /** The key of the option that it sets, by which an error can point at it. */
  option?: string;
  label: string;
  help?: string;
  /** How many of the form's columns it takes. */
  width?: 'wide' | 'full';
}

export interface ValueProps<Value> extends FieldProps {
  value: Value;
  onChange(value: Value): void;
}

export interface Choice<Value extends string = string> {
  value: Value;
  label: string;
}

export const choicesOf = (names: string[]): Choice[] => names.map((name) => ({ value: name, label: name }));

/** The key and label of an option's field, so that the field is called what messages call it. */
export function fieldOf(option: keyof typeof fieldLabels): { option: string; label: string } {
  return { option, label: fieldLabels[option] };
}

function Help({ label, help }: FieldProps): ReactNode {
  return (
    help && (
      <Explained explanation={help} label={`About ${label}`}>
        <CircleHelp aria-hidden />
      </Explained>
    )
  );
}

function Field({
  label,
  help,
  width,
  children,
}: FieldProps & { children(id: string): ReactNode }): ReactNode {
  const id = useId();
  return (
    <div className={`field ${width ?? ''}`}>
      <div className="field-label">
        <label htmlFor={id}>{label}</label>
        <Help label={label} help={help} />
      </div>
      {children(id)}
    </div>
  );
}

type TextProps = ValueProps<string> &
  Pick<ComponentProps<'input'>, 'type' | 'placeholder' | 'required' | 'min' | 'max'>;

export function TextField({ option, label, help, width, onChange, ...input }: TextProps): ReactNode {
  const isAtFault = useIsAtFault(option);
  return (
    <Field label={label} help={help} width={width}>
      {(id) => (
        <input
          id={id}
          spellCheck={false}
          aria-invalid={isAtFault}
          {...input}
          onChange={(event) => onChange(event.target.value)}
        />
      )}
    </Field>
  );
}

export function DatasetNameField(props: Omit<TextProps, 'label'>): ReactNode {
  return <TextField label="Dataset name" width="full" {...props} />;
}

type SelectProps<Value extends string> = ValueProps<Value> & { choices: Choice<Value>[] };

function Select<Value extends string>({
  id,
  option,
  value,
  choices,
  onChange,
}: Omit<SelectProps<Value>, 'label'> & { id: string }): ReactNode {
  return (
    <select
      id={id}
      aria-invalid={useIsAtFault(option)}
      value={value}
      onChange={(event) => onChange(event.target.value as Value)}
    >
      {choices.map((choice) => (
        <option key={choice.value} value={choice.value}>
          {choice.label}
        </option>
      ))}
    </select>
  );
}

export function SelectField<Value extends string>(props: SelectProps<Value>): ReactNode {
  return <Field {...props}>{(id) => <Select id={id} {...props} />}</Field>;
}

/** A labelled select for a toolbar. */
export function InlineSelect<Value extends string>(props: SelectProps<Value>): ReactNode {
  const id = useId();
  return (
    <div className="inline-field">
      <label htmlFor={id}>{props.label}</label>
      <Select id={id} {...props} />
    </div>
  );
}

/** Picks the name that a view shows. One name alone needs no picker. */
export function NameSelect({ names, ...props }: ValueProps<string> & { names: string[] }): ReactNode {
  return names.length > 1 && <InlineSelect choices={choicesOf(names)} {...props} />;
}

export function CheckField({ option, label, help, value, onChange }: ValueProps<boolean>): ReactNode {
  return (
    <div className="check flag">
      <label className="check">
        <input
          type="checkbox"
          aria-invalid={useIsAtFault(option)}
          checked={value}
          onChange={(event) => onChange(event.target.checked)}
        />
        {label}
      </label>
      <span className="field-label">
        <Help label={label} help={help} />
      </span>
    </div>
  );
}

/** Several choices, kept in the order in which they were ticked. */
export function CheckListField({
  option,
  label,
  value,
  choices,
  inline,
  onChange,
}: ValueProps<string[]> & { choices: Choice[]; inline?: boolean }): ReactNode {
  return (
    <fieldset className="field full" aria-invalid={useIsAtFault(option)}>
      <legend className="field-label">{label}</legend>
      <div className={inline ? 'check-list inline' : 'check-list'}>
        {choices.map((choice) => (
          <label key={choice.value} className="check">
            <input
              type="checkbox"
              checked={value.includes(choice.value)}
              onChange={(event) =>
                onChange(
                  event.target.checked
                    ? [...value, choice.value]
                    : value.filter((other) => other !== choice.value),
                )
              }
            />
            {choice.label}
          </label>
        ))}
      </div>
    </fieldset>
  );
}

interface NumberRules {
  integer?: boolean;
  required?: boolean;
  min?: number;
  max?: number;
}

function numberFault(
  text: string,
  { integer, required, min = -Infinity, max = Infinity }: NumberRules,
): string {
  if (text.trim() === '') return required ? 'Enter a number.' : '';
  const value = Number(text);
  if (!Number.isFinite(value)) return 'Enter a number, with a dot for decimals and no thousands marks.';
  if (integer && !Number.isInteger(value)) return 'Enter a whole number.';
  if (value < min) return `Enter at least ${min}.`;
  return value > max ? `Enter at most ${max}.` : '';
}

type NumberProps = ValueProps<number | undefined> & NumberRules & { placeholder?: string };

/** Reports only valid numbers, or undefined when emptied. While its text is invalid, its form cannot be sent. */
export function NumberField({ value, placeholder, onChange, ...props }: NumberProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  // What was typed stands for as long as the value is the one that it left behind.
  const [typed, setTyped] = useState<{ text: string; value: number | undefined }>();
  const text = typed && typed.value === value ? typed.text : String(value ?? '');
  const fault = numberFault(text, props);
  useEffect(() => input.current?.setCustomValidity(fault), [fault]);

  function type(next: string): void {
    if (numberFault(next, props)) return setTyped({ text: next, value });
    const parsed = next.trim() === '' ? undefined : Number(next);
    setTyped({ text: next, value: parsed });
    onChange(parsed);
  }

  const isAtFault = useIsAtFault(props.option);
  const showsFault = fault !== '' && typed !== undefined;
  return (
    <Field {...props}>
      {(id) => (
        <>
          <input
            id={id}
            ref={input}
            inputMode="decimal"
            autoComplete="off"
            value={text}
            placeholder={placeholder}
            aria-invalid={showsFault || isAtFault}
            aria-describedby={showsFault ? `${id}-fault` : undefined}
            onChange={(event) => type(event.target.value)}
            // The browser can only point at a field that is not folded away.
            onInvalid={(event) => event.currentTarget.closest('details')?.setAttribute('open', '')}
          />
          {showsFault && (
            <span id={`${id}-fault`} className="field-error" role="alert">
              {fault}
            </span>
          )}
        </>
      )}
    </Field>
  );
}
