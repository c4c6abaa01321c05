// Keys and a stick on the screen, for a phone. A shift stays down until the next key is let go.

import { useSignal } from "@preact/signals";
import { ChevronDown, ChevronLeft, ChevronRight, ChevronUp } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { CAPS_SHIFT, ROWS, SYMBOL_SHIFT, type SpectrumKey } from "./keys";
import type { Spectrum } from "./spectrum";

interface HoldProps {
  label: string;
  look: string;
  isDown: boolean;
  /** Only one key of a group is a stop for Tab; the arrows reach the others. */
  isFirst?: boolean;
  onChange: (isDown: boolean) => void;
  children: ComponentChildren;
}

/** A button that is down for as long as a finger, the mouse, Enter or the space bar holds it. */
function Hold({ label, look, isDown, isFirst, onChange, children }: HoldProps) {
  function onKey(event: KeyboardEvent): void {
    if (![" ", "Enter"].includes(event.key)) return;
    event.preventDefault();
    if (!event.repeat) onChange(event.type === "keydown");
  }
  return (
    <button
      type="button"
      class={look}
      aria-label={label}
      aria-pressed={isDown}
      tabIndex={isFirst ? 0 : -1}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        onChange(true);
      }}
      onLostPointerCapture={() => onChange(false)}
      onMouseDown={(event) => event.preventDefault()}
      onContextMenu={(event) => event.preventDefault()}
      onKeyDown={onKey}
      onKeyUp={onKey}
    >
      {children}
    </button>
  );
}

function moveFocus(event: KeyboardEvent & { currentTarget: HTMLElement }, columns: number): void {
  const by = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
  if (!by) return;
  event.preventDefault();
  const keys = [...event.currentTarget.querySelectorAll("button")];
  keys[keys.findIndex((key) => key === event.target) + by]?.focus();
}

const isShift = (key: SpectrumKey) => key.label === CAPS_SHIFT || key.label === SYMBOL_SHIFT;

export function Keyboard({ spectrum }: { spectrum: Spectrum }) {
  const down = useSignal<SpectrumKey[]>([]);

  function change(key: SpectrumKey, isDown: boolean): void {
    const others = down.value.filter((other) => other !== key);
    if (isShift(key)) {
      if (isDown) down.value = down.value.includes(key) ? others : [...others, key];
    } else {
      down.value = isDown ? [...others, key] : others.filter((other) => !isShift(other));
    }
    // The two shifts together are a key in themselves, which starts extended mode.
    const bits = down.value.reduce((all, { bit }) => all | bit, 0n);
    spectrum.holdKeys(bits);
    if (down.value.filter(isShift).length === 2) {
      down.value = [];
      spectrum.holdKeys(0n);
    }
  }

  return (
    <div
      class="keyboard"
      role="group"
      aria-label="The Spectrum's keys"
      onKeyDown={(event) => moveFocus(event, 10)}
    >
      {ROWS.flat().map((key, n) => (
        <Hold
          label={key.label}
          look={`key ${key.label.length > 1 ? "word" : ""} ${key.label === SYMBOL_SHIFT ? "red" : ""}`}
          isFirst={n === 0}
          isDown={down.value.includes(key)}
          onChange={(isDown) => change(key, isDown)}
        >
          {key.caps && <span class="caps">{key.caps}</span>}
          {key.label.replace("SYMBOL", "SYM")}
          {key.symbol && <span class="symbol">{key.symbol}</span>}
        </Hold>
      ))}
    </div>
  );
}

/** The bits of a Kempston stick. */
const STICK = [
  ["Left", 2, <ChevronLeft />],
  ["Up", 8, <ChevronUp />],
  ["Down", 4, <ChevronDown />],
  ["Right", 1, <ChevronRight />],
  ["Fire", 16, "FIRE"],
] as const;

export function Stick({ spectrum }: { spectrum: Spectrum }) {
  const bits = spectrum.stick.value;
  return (
    <div
      class="keyboard stick"
      role="group"
      aria-label="The stick"
      onKeyDown={(event) => moveFocus(event, 1)}
    >
      {STICK.map(([label, bit, face], n) => (
        <Hold
          label={label}
          look={`key ${label.toLowerCase()}`}
          isFirst={n === 0}
          isDown={(bits & bit) !== 0}
          onChange={(isDown) =>
            (spectrum.stick.value = isDown
              ? spectrum.stick.value | bit
              : spectrum.stick.value & ~bit)
          }
        >
          {face}
        </Hold>
      ))}
    </div>
  );
}
