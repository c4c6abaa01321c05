// Saved definitions, and the history.

import { Plus, X } from "lucide-preact";
import type { Signal } from "@preact/signals";
import { announce } from "../common/notices";
import type { Definition } from "../engine/protocol";
import { Button } from "../ui/controls";
import { check, history, linked, replace, save, saved } from "./state";

/** Takes items out of a list, and offers to put them back. */
function remove<T>(list: Signal<T[]>, items: T[], said: string): void {
  const before = list.value;
  list.value = before.filter((item) => !items.includes(item));
  const undo = () =>
    (list.value = [
      ...list.value.filter((item) => !before.includes(item)),
      ...before.filter((item) => items.includes(item) || list.value.includes(item)),
    ]);
  announce(said, { label: "Undo", run: undo });
}

function Equation({ name, term }: Definition) {
  return (
    <code title={term}>
      <b>{name}</b> = {term.slice(0, 200)}
    </code>
  );
}

export function Definitions() {
  const isSaved = (one: Definition) =>
    saved.value.some(({ name, term }) => name === one.name && term === one.term);
  const offered = [
    ...(linked.value ?? []),
    ...(check.answer.value.value?.definitions ?? []),
  ].filter((one) => !isSaved(one));
  return (
    <section class="card" aria-label="Definitions">
      <div class="bar top">
        <h2>Definitions</h2>
        <span class="spacer" />
        {offered.length > 1 && (
          <Button look="quiet" onClick={() => save(offered)}>
            Save all
          </Button>
        )}
      </div>
      {linked.value && saved.value.length > 0 && (
        <div class="bar top sunken">
          <small class="spacer">Yours are set aside for this link.</small>
          <Button onClick={() => (linked.value = null)}>Use mine</Button>
        </div>
      )}
      <ul class="entries">
        {offered.slice(0, 100).map((one) => (
          <li class="offered">
            <Equation {...one} />
            <Button
              icon={Plus}
              label={`Save ${one.name}`}
              look="quiet"
              onClick={() => save([one])}
            />
          </li>
        ))}
        {saved.value.map((one) => (
          <li>
            <Equation {...one} />
            <Button
              icon={X}
              label={`Forget ${one.name}`}
              look="quiet"
              onClick={() => remove(saved, [one], `Forgot \`${one.name}\`.`)}
            />
          </li>
        ))}
      </ul>
      {offered.length + saved.value.length === 0 && (
        <p class="empty">
          Run <code>M = λx. x x</code>, and every later term can use <code>M</code>.
        </p>
      )}
    </section>
  );
}

export function History() {
  return (
    <section class="card" aria-label="History">
      <div class="bar top">
        <h2>History</h2>
        <span class="spacer" />
        {history.value.length > 0 && (
          <Button
            look="quiet"
            onClick={() => remove(history, history.value, "Cleared the history.")}
          >
            Clear
          </Button>
        )}
      </div>
      <ul class="entries">
        {history.value.map((entry) => (
          <li>
            <button type="button" class="recall" onClick={() => replace(entry.source)}>
              <code>{entry.source.text.trim().split("\n").at(-1)?.slice(0, 100)}</code>
              {entry.outcome && <code class="aside">→ {entry.outcome}</code>}
            </button>
            <Button
              icon={X}
              label="Remove from the history"
              look="quiet"
              onClick={() => remove(history, [entry], "Removed from the history.")}
            />
          </li>
        ))}
      </ul>
      {history.value.length === 0 && <p class="empty">The terms that you run are kept here.</p>}
    </section>
  );
}
