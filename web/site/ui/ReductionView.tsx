// The controls, the rows and the graph of a reduction.

import {
  CircleCheck,
  Pause,
  Play,
  Repeat,
  RotateCcw,
  Square,
  StepBack,
  StepForward,
  TriangleAlert,
  Zap,
} from "lucide-preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { count, inWords, sentence } from "../common/words";
import type { Ending } from "../engine/protocol";
import { Button, ProblemLine, Prose, Select } from "./controls";
import { GraphView } from "./GraphView";
import { pace, PACES, type Reduction, type Row } from "./reduction";
import { TermView } from "./TermView";
import "../style/reduction.css";

interface TransportProps {
  reduction: Reduction;
  /** What Run does, and whether that is under way, for a program that is not run by its steps. */
  run?: { start: () => unknown; stop: () => unknown; isRunning: boolean };
  /** Called before each move, which is made only if this gives something. */
  onMove?: () => Promise<unknown>;
}

export function Transport({ reduction, run, onMove }: TransportProps) {
  const [last, activity] = [reduction.last.value, reduction.activity.value];
  const isRunning = run?.isRunning || activity === "running";
  const isPlaying = activity === "playing";
  const move = (work: () => unknown) => async () => {
    if (!onMove || (await onMove())) work();
  };
  return (
    <div class="transport">
      <Button
        icon={isRunning ? Square : Zap}
        look="primary"
        label={isRunning ? undefined : "Run to the end (Ctrl+Enter)"}
        onClick={
          isRunning
            ? () => (run?.isRunning ? run.stop() : reduction.stop())
            : (run?.start ?? move(() => reduction.run()))
        }
      >
        {isRunning ? "Stop" : "Run"}
      </Button>
      <Button
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? undefined : "Show the steps one after another"}
        onClick={isPlaying ? () => reduction.stop() : move(() => reduction.play())}
      >
        {isPlaying ? "Pause" : "Animate"}
      </Button>
      <span class="joined">
        <Button
          icon={RotateCcw}
          label="Back to the start"
          disabled={!last?.step}
          onClick={move(() => reduction.returnTo(0))}
        />
        <Button
          icon={StepBack}
          label="Step back"
          disabled={!last?.step}
          onClick={move(() => reduction.back())}
        />
        <Button icon={StepForward} disabled={!!last?.ending} onClick={move(() => reduction.step())}>
          Step
        </Button>
      </span>
      <Select
        label="Pace"
        value={pace.value}
        options={Object.keys(PACES).map((name) => [name as keyof typeof PACES, name])}
        onChange={(name) => (pace.value = name)}
      />
    </div>
  );
}

function Conclusion({ ending, step }: { ending: Ending; step: number }) {
  const steps = count(step, "step");
  if (ending.kind === "failed") {
    return (
      <p class="status failed">
        <TriangleAlert />
        <span>
          <b>Stopped after {steps}.</b> <Prose text={inWords(ending.problem)} />
        </span>
      </p>
    );
  }
  if (ending.kind === "loop") {
    return (
      <p class="status loop">
        <Repeat />
        <span>
          <b>This term loops.</b> It comes back to itself after {count(ending.period, "step")}.
        </span>
      </p>
    );
  }
  return (
    <p class="status done">
      <CircleCheck />
      <span>
        <b>{ending.is_normal ? `Normal form after ${steps}.` : `Finished after ${steps}.`}</b>{" "}
        {ending.notes.map((note) => (
          <Prose text={`${sentence(note)} `} />
        ))}
      </span>
    </p>
  );
}

function Status({ reduction }: { reduction: Reduction }) {
  const [last, activity] = [reduction.last.value, reduction.activity.value];
  if (reduction.problem.value) return <ProblemLine problem={reduction.problem.value} />;
  if (activity === "running") {
    return (
      <p class="status" aria-hidden>
        <span class="spinner" /> Running: {count(reduction.reached.value, "step")}
      </p>
    );
  }
  if (!last) return null;
  if (last.ending) return <Conclusion ending={last.ending} step={last.step} />;
  if (reduction.wasStopped.value) {
    return <p class="status">Stopped after {count(last.step, "step")}. Run goes on from here.</p>;
  }
  const hasRedex = last.outline.parts.some((part) => part.redex);
  return (
    <p class="status">
      {last.rule && (
        <span>
          Next: <Prose text={last.rule} />.{" "}
          {hasRedex && <span class="aside">Or click any redex to reduce it.</span>}
        </span>
      )}
    </p>
  );
}

function StepRow({ row, isLast, reduction }: { row: Row; isLast: boolean; reduction: Reduction }) {
  const { step, outline, chosen } = row;
  return useMemo(
    () => (
      <li class={isLast ? "current" : undefined}>
        <button
          type="button"
          class="step-number"
          tabIndex={-1}
          title={`Go back to step ${step}`}
          onClick={() => void reduction.returnTo(step)}
        >
          {step.toLocaleString("en")}
        </button>
        <div>
          <TermView
            outline={{ ...outline, next: chosen ?? outline.next }}
            onRedex={isLast ? (part) => reduction.choose(part) : undefined}
          />
          {outline.is_cut && <small>This is the start of a long term.</small>}
        </div>
      </li>
    ),
    [row, isLast],
  );
}

interface Props {
  reduction: Reduction;
  hasOutlines?: boolean;
  hasGraph?: boolean;
}

export function ReductionView({ reduction, hasOutlines, hasGraph }: Props) {
  const [rows, last] = [reduction.rows.value, reduction.last.value];
  const list = useRef<HTMLOListElement>(null);
  const hadFocus = list.current?.contains(document.activeElement);
  useLayoutEffect(() => {
    const current = list.current?.querySelector<HTMLElement>(".current");
    list.current?.scrollTo({ top: (current?.offsetTop ?? 0) - 60 });
    // The redex that had the focus has gone, so the next one takes it.
    if (hadFocus)
      (current?.querySelector<HTMLElement>("button.head") ?? list.current)?.focus({
        preventScroll: true,
      });
  }, [rows]);

  return (
    <div class={hasGraph && last ? "reduction beside" : "reduction"}>
      <div class="trace">
        <ol ref={list} class={hasOutlines ? "outlined" : undefined} aria-label="Steps" tabIndex={0}>
          {rows.flatMap((row, n) => {
            const skipped = row.step - (rows[n - 1]?.step ?? -1) - 1;
            return [
              skipped > 0 && <li class="gap">{count(skipped, "more step")}</li>,
              <StepRow key={row.step} row={row} isLast={row === last} reduction={reduction} />,
            ];
          })}
          {!last && (
            <li class="empty">
              {reduction.activity.value === "reading" ? "Reading…" : "The steps will appear here."}
            </li>
          )}
        </ol>
        {last?.output && (
          <pre class="printed" aria-label="Output">
            {last.output}
          </pre>
        )}
      </div>
      {hasGraph && last && <GraphView graph={last.graph} />}
      <div class="status-bar" role="status">
        <Status reduction={reduction} />
      </div>
    </div>
  );
}
