// The Terms page.

import { signal } from "@preact/signals";
import { BookOpen, CircleHelp, Link, Network, SquareDashed, Tv } from "lucide-preact";
import { exampleFiles, fetchExample } from "../common/examples";
import { acceptDrops, pickFiles } from "../common/files";
import { copy, followLinks, linkTo } from "../common/link";
import { catalogue, readProgram, report } from "../engine/clerk";
import { Button, Menu, MenuItem, ProblemLine, Segments, Select } from "../ui/controls";
import { Editor } from "../ui/Editor";
import { NotationChoice } from "../ui/NotationChoice";
import { ReductionView, Transport } from "../ui/ReductionView";
import { mount, TopBar } from "../ui/Shell";
import { ConsoleView } from "./ConsoleView";
import { ConvertControls, ConvertView } from "./Convert";
import { TO_CONVERT, TO_REDUCE, type Example } from "./examples";
import { Help } from "./Help";
import { Definitions, History } from "./Sidebar";
import {
  change,
  check,
  hasGraph,
  hasOutlines,
  link,
  openLink,
  prepare,
  program,
  reduction,
  replace,
  run,
  settings,
  showsConsole,
  source,
  text,
} from "./state";
import "../style/terms.css";

const STRATEGIES = [
  ["", "default"],
  ["normal", "normal order"],
  ["applicative", "applicative order"],
  ["name", "call by name"],
  ["value", "call by value"],
  ["machine", "graph machine"],
] as const;

const FORMATS = [
  ["", "default"],
  ["terse", "terse"],
  ["lambda", "as in a book"],
  ["full", "full brackets"],
  ["calls", "as calls"],
  ["debruijn", "de Bruijn"],
] as const;

const showsHelp = signal(false);

async function showExample(example: Example): Promise<void> {
  replace({ text: example.text, lang: example.lang ?? null, io: null }, example.settings);
  if ((await prepare()) && settings.value.mode === "reduce") await reduction.play();
}

async function openFile([file]: File[]): Promise<void> {
  if (file) replace(await readProgram(file));
}

/** A link to the Spectrum page, whose program has the saved definitions that it needs. */
function spectrumLink(): string {
  const { text, lang, io, definitions } = source.value;
  const used = definitions.filter(({ name }) => text.includes(name));
  const lines = used.map(({ name, term }) => `${name} = ${term};\n`);
  const program = check.answer.value.value?.kind === "term" ? lines.join("") + text : text;
  return linkTo("spectrum.html", { lang: lang ?? "", io: io ?? "", program });
}

function Examples() {
  const item = (example: Example) => <MenuItem {...example} onClick={() => showExample(example)} />;
  return (
    <Menu icon={BookOpen} name="Examples">
      <h3>Reduce</h3>
      {TO_REDUCE.map(item)}
      <h3>Convert</h3>
      {TO_CONVERT.map(item)}
      <h3>Programs</h3>
      {exampleFiles(catalogue.value?.notations ?? []).map((file) => (
        <MenuItem
          {...file}
          onClick={() =>
            fetchExample(file)
              .then((got) => openFile([got]))
              .then(run)
              .catch(report)
          }
        />
      ))}
      <MenuItem name="Open a file…" onClick={() => pickFiles().then(openFile).catch(report)} />
    </Menu>
  );
}

function Source() {
  const { value: checked, problem } = check.answer.value;
  return (
    <section class="card source" aria-label="Source">
      <div class="bar top">
        <Examples />
        <NotationChoice
          source={text.value}
          guess={checked?.lang}
          onChange={(changed) => (text.value = changed)}
        />
        <span class="spacer" />
        <Button
          icon={Tv}
          look="quiet"
          label="Run it on the Spectrum"
          onClick={() => location.assign(spectrumLink())}
        >
          On the Spectrum
        </Button>
        <Button
          icon={Link}
          look="quiet"
          label="Copy a link to this term"
          onClick={() => copy(link(), "Link")}
        >
          Share
        </Button>
      </div>
      <Editor
        label="Term"
        placeholder="Type a term, such as S K K x or (\x. x x) y"
        text={text.value.text}
        notation={checked?.lang ?? text.value.lang ?? ""}
        error={problem}
        notes={checked?.notes}
        onChange={(typed) => (text.value = { ...text.value, text: typed })}
        onSubmit={run}
      />
      {problem && <ProblemLine problem={problem} />}
      {checked?.notes.slice(0, 3).map((note) => (
        <ProblemLine problem={note} isNote />
      ))}
      <div class="chips">
        <span class="aside">Try</span>
        {[...TO_REDUCE.slice(0, 6), ...TO_CONVERT.slice(0, 1)].map((example) => (
          <button type="button" title={example.about} onClick={() => void showExample(example)}>
            {example.name}
          </button>
        ))}
      </div>
    </section>
  );
}

function Stage() {
  const { mode, strategy, format } = settings.value;
  const { value: checked, problem } = check.answer.value;
  const isTerm = !text.value.io && ["ski", "cl", "lc"].includes(checked?.lang ?? "ski");
  const wholeRun = { start: run, stop: () => program.stop(), isRunning: program.isActive };
  return (
    <section
      class={`card stage ${problem ? "stale" : check.isPending.value ? "pending" : ""}`}
      aria-label="Reduction"
    >
      <div class="bar top">
        {mode === "reduce" ? (
          <Transport reduction={reduction} run={wholeRun} onMove={prepare} />
        ) : (
          <ConvertControls />
        )}
        <span class="spacer" />
        <Segments
          label="What to do"
          value={mode}
          options={[
            ["reduce", "Reduce"],
            ["convert", "Convert"],
          ]}
          onChange={(mode) => {
            reduction.stop();
            program.stop();
            change({ mode });
          }}
        />
      </div>
      {mode === "convert" ? (
        <ConvertView />
      ) : showsConsole.value ? (
        <ConsoleView program={program} />
      ) : (
        <ReductionView
          reduction={reduction}
          hasOutlines={hasOutlines.value}
          hasGraph={hasGraph.value}
        />
      )}
      <div class="bar bottom sunken">
        {mode === "reduce" && isTerm && (
          <Select
            label="Strategy"
            value={strategy}
            options={STRATEGIES}
            onChange={(strategy) => change({ strategy })}
          />
        )}
        <Select
          label="Format"
          value={format}
          options={FORMATS}
          onChange={(format) => change({ format })}
        />
        <span class="spacer" />
        {mode === "reduce" && (
          <>
            <Button
              icon={SquareDashed}
              look="quiet"
              pressed={hasOutlines.value}
              onClick={() => (hasOutlines.value = !hasOutlines.value)}
            >
              Outlines
            </Button>
            <Button
              icon={Network}
              look="quiet"
              pressed={hasGraph.value}
              onClick={() => (hasGraph.value = !hasGraph.value)}
            >
              Graph
            </Button>
          </>
        )}
      </div>
    </section>
  );
}

function Page() {
  return (
    <>
      <TopBar page="Terms">
        <Button
          icon={CircleHelp}
          look="quiet"
          label="Help"
          onClick={() => (showsHelp.value = true)}
        >
          Help
        </Button>
      </TopBar>
      <main class="terms">
        <div class="stack">
          <Source />
          <Stage />
        </div>
        <aside class="stack">
          <Definitions />
          <History />
        </aside>
      </main>
      {showsHelp.value && <Help onClose={() => (showsHelp.value = false)} />}
    </>
  );
}

followLinks(openLink);
acceptDrops((files) => openFile(files).catch(report));
mount(<Page />);
