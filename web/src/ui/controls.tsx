/** The small controls that every feature uses. */
import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import "./controls.css";

interface Face {
  /** Always the accessible name; it is also drawn if there is no icon or `showsLabel` is set. */
  label: string;
  icon?: LucideIcon;
  showsLabel?: boolean;
  primary?: boolean;
  quiet?: boolean;
}

function classOf({ icon, showsLabel, primary, quiet }: Face): string {
  const names = ["button", primary && "primary", quiet && "quiet", icon && !showsLabel && "icon-only"];
  return names.filter(Boolean).join(" ");
}

function Content({ label, icon: Icon }: Face): JSX.Element {
  return (
    <>
      {Icon && <Icon aria-hidden />}
      <span>{label}</span>
    </>
  );
}

type ButtonProps = Face & { onClick: () => unknown; disabled?: boolean; pressed?: boolean };

export function Button({ onClick, disabled, pressed, ...face }: ButtonProps): JSX.Element {
  return (
    <button
      type="button"
      class={classOf(face)}
      title={face.icon && face.label}
      disabled={disabled}
      aria-pressed={pressed}
      onClick={() => onClick()}
    >
      <Content {...face} />
    </button>
  );
}

export function LinkButton({ href, target, ...face }: Face & { href: string; target?: string }): JSX.Element {
  return (
    <a class={classOf(face)} href={href} target={target} title={face.icon && face.label}>
      <Content {...face} />
    </a>
  );
}

type FileButtonProps = Face & {
  accept?: string;
  /** One file, unless this says otherwise. */
  takes?: "files" | "folder" | "photo";
  onFiles: (files: [File, ...File[]]) => void;
};

export function FileButton({ accept, takes, onFiles, ...face }: FileButtonProps): JSX.Element {
  const capture = takes === "photo";
  const choose = (input: HTMLInputElement): void => {
    const [first, ...more] = Array.from(input.files ?? []);
    if (first) onFiles([first, ...more]);
    input.value = ""; // so that the same file can be chosen again
  };
  return (
    <label
      class={`${classOf(face)}${capture ? " touch-only" : ""}`}
      title={face.showsLabel ? undefined : face.label}
    >
      <Content {...face} />
      <input
        type="file"
        class="visually-hidden"
        accept={accept}
        multiple={takes === "files"}
        {...(takes === "folder" && { webkitdirectory: true })}
        capture={capture ? "environment" : undefined}
        onChange={(event) => choose(event.currentTarget)}
      />
    </label>
  );
}

export interface ChoiceProps<T extends string> {
  label: string;
  value: T;
  options: readonly (readonly [value: T, label: string, icon?: LucideIcon])[];
  onChange: (value: T) => unknown;
}

export function Segmented<T extends string>({
  label,
  value,
  options,
  onChange,
}: ChoiceProps<T>): JSX.Element {
  const name = useId();
  return (
    <div class="segmented" role="radiogroup" aria-label={label}>
      {options.map(([option, text, icon]) => (
        <label key={option} title={icon && text}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          <Content label={text} icon={icon} />
        </label>
      ))}
    </div>
  );
}

export function Select<T extends string>({ label, value, options, onChange }: ChoiceProps<T>): JSX.Element {
  return (
    <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value as T)}>
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}

interface CheckboxProps {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => unknown;
}

export function Checkbox({ label, checked, onChange }: CheckboxProps): JSX.Element {
  return (
    <label class="checkbox">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.currentTarget.checked)} />
      {label}
    </label>
  );
}

/** A caption over a control, which names itself. */
export function Field(props: { label: string; help?: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="field">
      {props.label && <span aria-hidden>{props.label}</span>}
      {props.children}
      {props.help && <small>{props.help}</small>}
    </div>
  );
}

export function Thumbnail({ source }: { source: string | undefined }): JSX.Element {
  return <span class="thumbnail">{source && <img src={source} alt="" />}</span>;
}
