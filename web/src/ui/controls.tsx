/** The small controls that every feature uses. */
import type { LucideIcon } from "lucide-preact";
import { createContext, type ComponentChildren, type JSX } from "preact";
import { useContext, useId } from "preact/hooks";
import { isHandheld } from "./layout";
import "./controls.css";

/** Inside an open menu, what closes it. */
export const CloseMenu = createContext<(() => void) | null>(null);

interface Face {
  /** Always the accessible name. An icon stands without it only where there are tooltips. */
  label: string;
  icon?: LucideIcon;
  showsLabel?: boolean;
  /** On a phone: a short name, which goes under the icon. */
  caption?: string;
  primary?: boolean;
  quiet?: boolean;
}

/** How a button looks in its place, and what it must do there after it is pressed. */
function useFace({ label, icon, showsLabel, caption, primary, quiet }: Face): {
  outside: { class: string; title?: string; "aria-label"?: string };
  inside: JSX.Element;
  done: () => void;
} {
  const closeMenu = useContext(CloseMenu);
  const [short, isBare] = [isHandheld.value && !closeMenu ? caption : undefined, icon && !showsLabel];
  const form = short ? "captioned" : isBare && !isHandheld.value && "icon-only";
  return {
    outside: {
      class: ["button", primary && "primary", (quiet || closeMenu) && "quiet", form]
        .filter(Boolean)
        .join(" "),
      title: icon && label,
      "aria-label": short === label ? undefined : short && label,
    },
    inside: <Content label={short ?? label} icon={icon} />,
    done: () => closeMenu?.(),
  };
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
  const { outside, inside, done } = useFace(face);
  return (
    <button
      type="button"
      {...outside}
      disabled={disabled}
      aria-pressed={pressed}
      onClick={() => {
        done();
        onClick();
      }}
    >
      {inside}
    </button>
  );
}

export function LinkButton({ href, target, ...face }: Face & { href: string; target?: string }): JSX.Element {
  const { outside, inside } = useFace(face);
  return (
    <a {...outside} href={href} target={target}>
      {inside}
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
  const { outside, inside, done } = useFace(face);
  const choose = (input: HTMLInputElement): void => {
    const [first, ...more] = Array.from(input.files ?? []);
    if (first) onFiles([first, ...more]);
    input.value = ""; // so that the same file can be chosen again
    done();
  };
  return (
    <label
      class={`${outside.class}${capture ? " touch-only" : ""}`}
      title={face.showsLabel ? undefined : face.label}
    >
      {inside}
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
