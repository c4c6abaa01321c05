// What can be done with the program besides running it: a file, a sound, and a comparison.

import { signal } from "@preact/signals";
import { CircleCheck, CircleX, Download, GitCompareArrows, Speaker, Square } from "lucide-preact";
import { bytesOf, download, pickFiles } from "../common/files";
import { announce } from "../common/notices";
import { count } from "../common/words";
import { catalogue, report } from "../engine/clerk";
import { Budget } from "../engine/budget";
import { Engine, problemOf } from "../engine/engine";
import type { Comparison, Problem } from "../engine/protocol";
import { Button, Dialog, Menu, MenuItem, ProblemLine } from "../ui/controls";
import { isSound, machine, program, source, target } from "./state";

const FORMATS: Partial<Record<string, string>> = {
  tap: "a tape, for any emulator",
  tzx: "a tape, with its timings",
  wav: "a tape, as sound",
  sna: "a snapshot",
  z80: "a snapshot",
  rom: "an Interface 2 cartridge",
  nex: "a program for the Next",
  com: "a program for CP/M",
  bin: "the bare code",
  elf: "the code, with its symbols",
  lst: "the assembler's listing",
  asm: "the whole Z80 source",
};

const TAPES = ["tap", "tzx", "wav"];

const [builder, comparer] = [new Engine(), new Engine()];
/** The address of the tape's sound, while its dialog is open. */
const sound = signal<string | null>(null);
const comparison = signal<{ value?: Comparison; problem?: Problem; wasStopped?: boolean } | null>(
  null,
);
/** What a tape shows while it loads. */
const picture = signal<{ name: string; bytes: Uint8Array } | null>(null);
const isComparing = signal(false);

/** Builds the program, or the prompt. */
async function build(extension: string, isPrompt = false) {
  if (!isPrompt && !(await isSound())) return undefined;
  const load = isPrompt ? { prompt: null } : { program: source.value };
  const name = isPrompt ? "prompt" : program.value.name;
  const screen = TAPES.includes(extension) ? picture.value : null;
  const { value, bytes } = await builder.callForBytes(
    "build",
    { boot: { load, ...machine.value }, name, extension, screen: screen?.name },
    screen?.bytes,
  );
  return { file: `${name}.${extension}`, bytes, free_cells: value.free_cells };
}

async function save(extension: string, isPrompt = false): Promise<void> {
  const built = await build(extension, isPrompt);
  if (!built) return;
  download(built.file, built.bytes);
  announce(
    `${built.file}: ${count(built.bytes.length, "byte")}, ${count(built.free_cells, "cell")} free.`,
  );
}

async function choosePicture(): Promise<void> {
  const [file] = await pickFiles();
  if (!file) return;
  picture.value = { name: file.name, bytes: await bytesOf(file) };
  announce(`Tapes will show ${file.name} while they load.`);
}

async function record(): Promise<void> {
  const built = await build("wav");
  if (built) sound.value = URL.createObjectURL(new Blob([built.bytes], { type: "audio/wav" }));
}

async function compare(): Promise<void> {
  if (!(await isSound())) return;
  [isComparing.value, comparison.value] = [true, {}];
  try {
    await comparer.call("start_diff", { source: source.value, ...machine.value });
    const budget = new Budget(5000);
    while (!comparison.value.value?.has_ended) {
      comparison.value = {
        value: await budget.spend((budget) => comparer.call("advance_diff", { budget })),
      };
    }
  } catch (error) {
    const problem = problemOf(error);
    comparison.value =
      problem.kind === "stopped" ? { ...comparison.value, wasStopped: true } : { problem };
  }
  isComparing.value = false;
}

// A comparison is of one program, on one machine.
for (const part of [source, machine]) {
  part.subscribe(() => {
    comparer.restart({ kind: "stopped", message: "stopped" });
    setTimeout(() => (comparison.value = null));
  });
}

function Outcome() {
  if (!comparison.value) return null;
  const { value, problem, wasStopped } = comparison.value;
  const steps = count(value?.steps ?? 0, "step");
  if (problem) return <ProblemLine problem={problem} />;
  if (value?.difference) {
    return (
      <p class="status failed">
        <CircleX />
        <span>
          <b>The machines differ.</b> {value.difference}
        </span>
      </p>
    );
  }
  if (!value?.has_ended && !wasStopped) {
    return (
      <p class="status" aria-hidden>
        <span class="spinner" /> Comparing the Z80 with its twin: {steps}
      </p>
    );
  }
  return (
    <p class="status done">
      <CircleCheck />
      <span>
        <b>No difference in {wasStopped ? `the first ${steps}` : steps}.</b> The Z80 and its twin in
        Rust hold the same cells.
        {value?.ending && ` Both ended early: ${value.ending}.`}
      </span>
    </p>
  );
}

function Player({ address }: { address: string }) {
  function close(): void {
    URL.revokeObjectURL(address);
    sound.value = null;
  }
  return (
    <Dialog title="Play the tape into a Spectrum" onClose={close}>
      <ol class="steps">
        <li>Connect the headphone socket to the Spectrum's EAR socket.</li>
        <li>
          Turn the volume right up, and any equaliser off. The sound is harsh, so take your
          headphones off.
        </li>
        <li>
          On the Spectrum, type <code>LOAD ""</code> and press ENTER.
        </li>
        <li>Press play.</li>
      </ol>
      <audio src={address} controls aria-label="The tape" />
      <small>These tapes are tested on simulators, and not on hardware.</small>
    </Dialog>
  );
}

export function Jobs() {
  const formats = catalogue.value?.targets.find(({ name }) => name === target.value)?.formats ?? [];
  const [usual = "tap"] = formats;
  return (
    <>
      <div role="status">
        <Outcome />
      </div>
      <div class="bar bottom sunken">
        <Menu icon={Download} name="Download">
          {formats.map((extension) => (
            <MenuItem
              name={`${program.value.name}.${extension}`}
              about={FORMATS[extension]}
              onClick={() => save(extension).catch(report)}
            />
          ))}
          <MenuItem
            name={`prompt.${usual}`}
            about="the prompt, in place of the program"
            onClick={() => save(usual, true).catch(report)}
          />
          {picture.value ? (
            <MenuItem
              name={`Leave out ${picture.value.name}`}
              onClick={() => (picture.value = null)}
            />
          ) : (
            <MenuItem
              name="A loading screen…"
              about="a .scr or a .png, for the tapes above"
              onClick={() => choosePicture().catch(report)}
            />
          )}
        </Menu>
        <Button
          icon={Speaker}
          label="Play the tape as sound, into a real Spectrum"
          disabled={!formats.includes("wav")}
          onClick={() => record().catch(report)}
        >
          Play to EAR
        </Button>
        <Button
          icon={isComparing.value ? Square : GitCompareArrows}
          label="Compare the Z80 with the native reducer, cell for cell"
          onClick={isComparing.value ? () => comparer.restart() : compare}
        >
          {isComparing.value ? "Stop" : "Diff"}
        </Button>
      </div>
      {sound.value && <Player address={sound.value} />}
    </>
  );
}
