// The Spectrum page.

import { BookOpen, Link, Play } from "lucide-preact";
import { exampleFiles, fetchExample } from "../common/examples";
import { acceptDrops, pickFiles } from "../common/files";
import { copy, followLinks } from "../common/link";
import { catalogue, report } from "../engine/clerk";
import { Button, Menu, MenuItem, ProblemLine, Select } from "../ui/controls";
import { Editor } from "../ui/Editor";
import { NotationChoice } from "../ui/NotationChoice";
import { mount, TopBar } from "../ui/Shell";
import { Jobs } from "./Jobs";
import { Machine } from "./Machine";
import {
  backend,
  BACKENDS,
  check,
  edit,
  link,
  openFile,
  openLink,
  program,
  replace,
  run,
  setAside,
  target,
} from "./state";
import "../style/spectrum.css";

function Examples() {
  const aside = setAside.value;
  return (
    <Menu icon={BookOpen} name="Examples">
      {aside && (
        <MenuItem
          name={`Your ${aside.name}`}
          about="the program that was set aside"
          onClick={() => replace(aside)}
        />
      )}
      {exampleFiles(catalogue.value?.notations ?? []).map((file) => (
        <MenuItem
          {...file}
          onClick={() =>
            fetchExample(file)
              .then((got) => openFile([got]))
              .catch(report)
          }
        />
      ))}
      <MenuItem name="Open a file…" onClick={() => pickFiles().then(openFile).catch(report)} />
    </Menu>
  );
}

function Program() {
  const { value: checked, problem } = check.answer.value;
  const { source } = program.value;
  const targets = catalogue.value?.targets.map(({ name }) => name) ?? [target.value];
  return (
    <section class="card program" aria-label="Program">
      <div class="bar top">
        <Button
          icon={Play}
          look="primary"
          label="Build it, and run it on the Spectrum (Ctrl+Enter)"
          onClick={run}
        >
          Run
        </Button>
        <Examples />
        <NotationChoice source={source} guess={checked?.lang} onChange={edit} />
        <Select
          label="For"
          value={target.value}
          options={targets.map((name) => [name, name])}
          onChange={(name) => (target.value = name)}
        />
        {["fun", "hs"].includes(checked?.lang ?? source.lang ?? "") && (
          <Select
            label="Back end"
            value={backend.value}
            options={BACKENDS.map((name) => [name, name])}
            onChange={(name) => (backend.value = name)}
          />
        )}
        <span class="spacer" />
        <Button
          icon={Link}
          look="quiet"
          label="Copy a link to this program"
          onClick={() => copy(link(), "Link")}
        />
      </div>
      <Editor
        label="Program"
        text={source.text}
        notation={checked?.lang ?? source.lang ?? ""}
        isProgram
        error={problem}
        notes={checked?.notes}
        onChange={(text) => edit({ ...program.value.source, text })}
        onSubmit={run}
      />
      {problem && <ProblemLine problem={problem} />}
      {checked?.notes.slice(0, 2).map((note) => (
        <ProblemLine problem={note} isNote />
      ))}
      <Jobs />
    </section>
  );
}

followLinks(openLink);
acceptDrops((files) => openFile(files).catch(report));
mount(
  <>
    <TopBar page="Spectrum" />
    <main class="spectrum">
      <Program />
      <Machine />
    </main>
  </>,
);
