import { CircleCheck } from "lucide-preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { count, inWords } from "../common/words";
import { Button, ProblemLine, Prose } from "../ui/controls";
import type { Console } from "./console";

function Status({ program }: { program: Console }) {
  const [state, steps] = [program.state.value, count(program.steps.value, "step")];
  if (program.problem.value) return <ProblemLine problem={program.problem.value} />;
  if (state === "stopped") return <p class="status">Stopped after {steps}.</p>;
  if (state === "needs_input") return <p class="status">The program is waiting for input.</p>;
  if (state === "running") {
    return (
      <p class="status" aria-hidden>
        <span class="spinner" /> Running: {steps}
      </p>
    );
  }
  return (
    <p class="status done">
      <CircleCheck />
      <span>
        <b>Finished after {steps}.</b>{" "}
        {program.notes.value.map((note) => (
          <Prose text={`${inWords(note)} `} />
        ))}
      </span>
    </p>
  );
}

/** The output of a program, with a line for its input once it has asked for some. */
export function ConsoleView({ program }: { program: Console }) {
  const [screen, field] = [useRef<HTMLPreElement>(null), useRef<HTMLInputElement>(null)];
  const isAsking = program.state.value === "needs_input";
  useLayoutEffect(() => {
    screen.current?.scrollTo({ top: screen.current.scrollHeight });
    if (isAsking) field.current?.focus();
  }, [program.output.value, isAsking]);

  function submit(event: Event): void {
    event.preventDefault();
    if (!field.current || !isAsking) return;
    program.give(field.current.value);
    field.current.value = "";
  }

  return (
    <div class="reduction">
      <div class="trace console">
        <pre ref={screen} class="printed" aria-label="Output" tabIndex={0}>
          {program.output.value}
        </pre>
        {(isAsking || (field.current && program.isActive)) && (
          <form class="bar bottom sunken" onSubmit={submit}>
            <input
              ref={field}
              class="field"
              aria-label="Input"
              placeholder="Type a line, and press Enter"
              autocapitalize="off"
            />
            <Button disabled={!isAsking} onClick={() => program.give(null)}>
              End input
            </Button>
          </form>
        )}
      </div>
      <div class="status-bar" role="status">
        <Status program={program} />
      </div>
    </div>
  );
}
