// Conversion to combinators or to lambdas, with the working.

import { computed } from "@preact/signals";
import { Copy, CornerLeftUp, Square } from "lucide-preact";
import { copy } from "../common/link";
import { count } from "../common/words";
import { catalogue } from "../engine/clerk";
import { Question } from "../engine/question";
import { Button, ProblemLine, Select } from "../ui/controls";
import { TermView } from "../ui/TermView";
import { change, check, replace, settings, source } from "./state";

const target = computed(() =>
  catalogue.value?.conversions.find(({ name }) => name === settings.value.to),
);

const request = computed(() => {
  const { mode, to, algorithm, variable, format } = settings.value;
  if (mode !== "convert" || !check.answer.value.value) return undefined;
  return {
    source: source.value,
    to,
    algorithm,
    variable: variable.trim() || null,
    format: format || null,
  };
});

const conversion = new Question(request, (engine, request) => engine.call("convert", request));

/** The notation that reads what a conversion writes. Null leaves it to be guessed. */
function notationOf(to: string): string | null {
  if (to === "iota" || to === "jot") return "lazy";
  return to !== "ski" && catalogue.value?.notations.includes(to) ? to : null;
}

export function ConvertControls() {
  const { to, algorithm, variable } = settings.value;
  const { conversions = [], algorithms = [] } = catalogue.value ?? {};
  return (
    <>
      <Select
        label="To"
        value={to}
        options={conversions.map(({ name }) => [name, name])}
        onChange={(to) => change({ to })}
      />
      {target.value?.abstracts && (
        <>
          <Select
            label="Algorithm"
            value={algorithm}
            options={algorithms.map((name) => [name, name])}
            onChange={(algorithm) => change({ algorithm })}
          />
          <input
            class="field variable"
            aria-label="The one variable to remove"
            placeholder="all variables"
            autocapitalize="off"
            value={variable}
            onInput={(event) => change({ variable: event.currentTarget.value })}
          />
        </>
      )}
    </>
  );
}

function Sizes({ sizes }: { sizes: [string, number | null][] }) {
  const most = Math.max(...sizes.map(([, size]) => size ?? 0));
  return (
    <div class="sizes">
      <h3>Symbols in the result, by algorithm</h3>
      {sizes.map(([algorithm, size]) => (
        <button
          type="button"
          aria-pressed={algorithm === settings.value.algorithm}
          onClick={() => change({ algorithm })}
        >
          <span>{algorithm}</span>
          <b>{size?.toLocaleString("en") ?? "over the limit"}</b>
          <i style={{ width: `${(100 * (size ?? most)) / most}%` }} />
        </button>
      ))}
    </div>
  );
}

export function ConvertView() {
  const { value, problem } = conversion.answer.value;
  return (
    <div class={value?.sizes.length ? "reduction beside" : "reduction"}>
      <div class="trace">
        <ol aria-label="Steps" tabIndex={0}>
          {value?.steps.map((outline, n) => (
            <li>
              <span class="step-number">{n}</span>
              <TermView outline={outline} />
            </li>
          ))}
          {value?.has_more_steps && <li class="gap">more steps</li>}
          {value && (
            <li class="current">
              <span class="step-number">=</span>
              <TermView outline={value.result} />
            </li>
          )}
        </ol>
      </div>
      {!!value?.sizes.length && <Sizes sizes={value.sizes} />}
      <div class="status-bar" role="status">
        {conversion.isPending.value ? (
          <div class="bar">
            <span class="spinner" /> Converting… <span class="spacer" />
            <Button icon={Square} onClick={() => conversion.stop()}>
              Stop
            </Button>
          </div>
        ) : problem ? (
          <ProblemLine problem={problem} />
        ) : (
          value && (
            <div class="bar">
              <span class="aside spacer">
                {value.note ?? (value.size && `The result has ${count(value.size, "symbol")}.`)}
              </span>
              <Button icon={Copy} onClick={() => copy(value.text, "Result")}>
                Copy
              </Button>
              {value.size && (
                <Button
                  icon={CornerLeftUp}
                  onClick={() =>
                    replace({ text: value.text, lang: notationOf(settings.value.to), io: null })
                  }
                >
                  Edit the result
                </Button>
              )}
            </div>
          )
        )}
      </div>
    </div>
  );
}
