import { h, type ComponentChildren } from 'preact';
import { useId, useState } from 'preact/hooks';
import { wallTime } from '../time/calendar';
import type { UnixMs } from '../time/moments';

interface FieldProps {
  label: string;
  name?: string;
  hint?: ComponentChildren;
  required?: boolean;
}

interface InputProps extends FieldProps {
  type?: 'text' | 'email' | 'password' | 'number' | 'url' | 'time' | 'date' | 'datetime-local' | 'search';
  initial?: string | number | null;
  onChange?: (value: string) => void;
  suggestions?: readonly string[];
  autocomplete?: string;
  placeholder?: string;
  pattern?: string;
  min?: number | string;
  max?: number | string;
  step?: number | 'any';
  minLength?: number;
  maxLength?: number;
}

export type Options = readonly (readonly [value: string, name: string])[];

/** The attributes that tie a control to its label and hint. */
interface Link {
  id: string;
  'aria-describedby'?: string;
}

function Field({ label, hint, control }: FieldProps & { control: (link: Link) => ComponentChildren }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {control({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function Input({ label, hint, initial, onChange, suggestions, ...attributes }: InputProps) {
  const list = useId();
  const onInput = (event: Event) => onChange?.((event.currentTarget as HTMLInputElement).value);
  return (
    <Field
      label={label}
      hint={hint}
      control={(link) => (
        <>
          {h('input', { autocomplete: 'off', ...attributes, ...link, defaultValue: initial ?? '', list: suggestions && list, onInput })}
          {suggestions && (
            <datalist id={list}>
              {suggestions.map((value) => (
                <option value={value} />
              ))}
            </datalist>
          )}
        </>
      )}
    />
  );
}

/** Shows a moment in a zone's time. `Entries.moment` reads it back. */
export function DateTimeInput({ initial, zone, ...field }: FieldProps & { initial: UnixMs; zone: string }) {
  return <Input {...field} type="datetime-local" step={1} initial={wallTime(initial, zone)} required />;
}

export function TextArea({ label, hint, initial, ...attributes }: FieldProps & { initial?: string; rows?: number; maxLength?: number }) {
  return <Field label={label} hint={hint} control={(link) => <textarea {...attributes} {...link} defaultValue={initial} />} />;
}

interface SelectProps extends FieldProps {
  options: Options;
  initial?: string | null;
  onChange?: (value: string) => void;
}

export function Select({ label, hint, options, initial, onChange, ...attributes }: SelectProps) {
  const [chosen, choose] = useState(initial ?? options[0]?.[0]);
  return (
    <Field
      label={label}
      hint={hint}
      control={(link) => (
        <select
          {...attributes}
          {...link}
          value={chosen}
          onChange={({ currentTarget: { value } }) => {
            choose(value);
            onChange?.(value);
          }}
        >
          {options.map(([value, name]) => (
            <option key={value} value={value}>
              {name}
            </option>
          ))}
        </select>
      )}
    />
  );
}

interface CheckProps extends FieldProps {
  type?: 'checkbox' | 'radio';
  value?: string;
  initial?: boolean;
  onChange?: (checked: boolean) => void;
}

export function Check({ label, hint, type = 'checkbox', initial, onChange, ...attributes }: CheckProps) {
  const report = (event: Event) => onChange?.((event.currentTarget as HTMLInputElement).checked);
  return (
    <label class="check">
      {h('input', { ...attributes, type, defaultChecked: initial, onChange: report })}
      <span>
        {label}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

export function Choices({ legend, children }: { legend: string; children: ComponentChildren }) {
  return (
    <fieldset>
      <legend>{legend}</legend>
      {children}
    </fieldset>
  );
}
