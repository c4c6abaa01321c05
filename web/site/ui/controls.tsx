// Buttons, choices, menus, dialogs and messages.

import { ChevronDown, CircleAlert, Info, X, type LucideIcon } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import { inWords } from "../common/words";
import type { Problem } from "../engine/protocol";

interface ButtonProps {
  icon?: LucideIcon;
  /** The name of a button that shows only an icon, or else a longer explanation. */
  label?: string;
  look?: "primary" | "quiet";
  pressed?: boolean;
  disabled?: boolean;
  submit?: boolean;
  onClick?: () => unknown;
  children?: ComponentChildren;
}

/** A disabled button can still hold the focus, so a keyboard's user does not lose their place. */
export function Button({ icon: Icon, label, look, children, ...props }: ButtonProps) {
  return (
    <button
      type={props.submit && !props.disabled ? "submit" : "button"}
      class={`button ${look ?? ""} ${children ? "" : "icon"}`}
      title={label}
      aria-label={children ? undefined : label}
      aria-pressed={props.pressed}
      aria-disabled={props.disabled}
      onClick={() => props.disabled || props.onClick?.()}
    >
      {Icon && <Icon />}
      {children && <span>{children}</span>}
    </button>
  );
}

interface ChoiceProps<T> {
  label: string;
  value: T;
  /** Each value, and what it is called. */
  options: readonly (readonly [T, string])[];
  onChange: (value: T) => unknown;
}

export function Select<T extends string>({ label, value, options, onChange }: ChoiceProps<T>) {
  const id = useId();
  return (
    <span class="select">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value as T)}>
        {options.map(([option, name]) => (
          <option key={option} value={option}>
            {name}
          </option>
        ))}
      </select>
      <ChevronDown />
    </span>
  );
}

export function Segments<T extends string>({ label, value, options, onChange }: ChoiceProps<T>) {
  return (
    <div class="segments" role="group" aria-label={label}>
      {options.map(([option, name]) => (
        <button type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {name}
        </button>
      ))}
    </div>
  );
}

/** A button that opens a list of others. */
export function Menu(props: { icon: LucideIcon; name: string; children: ComponentChildren }) {
  const id = useId();
  const opener = useRef<HTMLButtonElement>(null);
  function place(list: HTMLElement): void {
    const button = opener.current?.getBoundingClientRect();
    if (!button) return;
    const width = Math.min(300, innerWidth - 16);
    const isAbove = innerHeight - button.bottom < Math.min(320, button.top);
    list.style.width = `${width}px`;
    list.style.left = `${Math.max(8, Math.min(button.left, innerWidth - width - 8))}px`;
    list.style.top = isAbove ? "auto" : `${button.bottom + 6}px`;
    list.style.bottom = isAbove ? `${innerHeight - button.top + 6}px` : "auto";
    list.style.maxHeight = `${(isAbove ? button.top : innerHeight - button.bottom) - 14}px`;
  }
  return (
    <>
      <button type="button" class="button" ref={opener} popovertarget={id}>
        <props.icon />
        <span>{props.name}</span>
        <ChevronDown />
      </button>
      <div
        id={id}
        class="menu"
        popover="auto"
        onBeforeToggle={(event) => place(event.currentTarget)}
        onClick={(event) => event.currentTarget.hidePopover()}
      >
        {props.children}
      </div>
    </>
  );
}

export function MenuItem(props: { name: string; about?: string; onClick: () => unknown }) {
  return (
    <button type="button" onClick={() => props.onClick()}>
      {props.name}
      {props.about && <small>{props.about}</small>}
    </button>
  );
}

/** A modal dialog, which is open for as long as it is rendered. */
export function Dialog(props: { title: string; onClose: () => void; children: ComponentChildren }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  const close = () => dialog.current?.close();
  return (
    <dialog
      ref={dialog}
      aria-label={props.title}
      onClose={props.onClose}
      onMouseDown={(event) => event.target === event.currentTarget && close()}
    >
      <header>
        <h2>{props.title}</h2>
        <Button icon={X} label="Close" look="quiet" onClick={close} />
      </header>
      <div class="dialog-body">{props.children}</div>
    </dialog>
  );
}

/** Text in which backquotes mark code, as in the driver's messages. */
export function Prose({ text }: { text: string }) {
  return <>{text.split(/`([^`]+)`/).map((piece, n) => (n % 2 ? <code>{piece}</code> : piece))}</>;
}

export function ProblemLine({ problem, isNote }: { problem: Problem; isNote?: boolean }) {
  return (
    <p class={isNote ? "problem note" : "problem"} role={isNote ? "note" : "alert"}>
      {isNote ? <Info /> : <CircleAlert />}
      <span>
        {problem.place && <b>Line {problem.place.line}: </b>}
        <Prose text={inWords(problem)} />
      </span>
    </p>
  );
}
