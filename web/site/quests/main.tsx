// The Quests page.

import { signal } from "@preact/signals";
import { Circle, CircleCheck, FolderOpen, List, Save } from "lucide-preact";
import { acceptDrops, pickFiles } from "../common/files";
import { followLinks } from "../common/link";
import { count } from "../common/words";
import { report } from "../engine/clerk";
import type { Chapter, Quest } from "../engine/protocol";
import { Button, Dialog, Menu, MenuItem, ProblemLine } from "../ui/controls";
import { mount, TopBar } from "../ui/Shell";
import { Html } from "./Html";
import { QuestCard } from "./QuestCard";
import {
  changeCourse,
  course,
  current,
  eraseProgress,
  exportProgress,
  fromBuiltIn,
  fromFiles,
  fromUrl,
  importProgress,
  isEmbedded,
  openLink,
  questLink,
  quests,
} from "./state";
import "../style/quests.css";

const asksAddress = signal(false);
/** On a narrow screen the list of quests is folded away. */
const showsList = signal(false);

function AddressDialog() {
  function submit(event: SubmitEvent & { currentTarget: HTMLFormElement }): void {
    event.preventDefault();
    asksAddress.value = false;
    void changeCourse(fromUrl(event.currentTarget.querySelector("input")?.value.trim() ?? ""));
  }
  return (
    <Dialog title="Open a course from an address" onClose={() => (asksAddress.value = false)}>
      <p>Give the address of an index, a chapter or a quest, in ski-interpreter's JSON format.</p>
      <form class="address" onSubmit={submit}>
        <input
          class="field"
          aria-label="Address"
          placeholder="https://…/index.json"
          required
          autofocus
        />
        <Button look="primary" submit>
          Open
        </Button>
      </form>
    </Dialog>
  );
}

const solved = (list: Quest[]) => list.filter((quest) => quest.score).length;

function Score() {
  const total = (of: "size" | "steps") =>
    quests.value.reduce((sum, { score }) => sum + (score?.[of] ?? 0), 0);
  const done = solved(quests.value);
  return (
    <div class="score">
      <p>
        <b>
          {done} of {quests.value.length} solved
        </b>
        {done > 0 && (
          <small title="Your score. Fewer is better.">
            {count(total("size"), "symbol")}, {count(total("steps"), "step")}
          </small>
        )}
      </p>
      <progress aria-label="Progress" value={done} max={quests.value.length || 1} />
    </div>
  );
}

function ChapterList({ chapter, number }: { chapter: Chapter; number: number }) {
  return (
    <details open={chapter.quests.some((quest) => quest === current.value)}>
      <summary>
        <span>{chapter.name || `Chapter ${number}`}</span>
        <small>
          {solved(chapter.quests)}/{chapter.quests.length}
        </small>
      </summary>
      {chapter.quests.map((quest) => (
        <a
          href={questLink(quest)}
          aria-current={quest === current.value ? "page" : undefined}
          onClick={() => (showsList.value = false)}
        >
          {quest.score ? (
            <CircleCheck class="solved" role="img" aria-label="Solved:" />
          ) : (
            <Circle />
          )}
          {quest.name || quest.place}
        </a>
      ))}
    </details>
  );
}

function Contents() {
  const json = { accept: ".json,application/json" };
  return (
    <aside class={showsList.value ? "card contents unfolded" : "card contents"}>
      <Score />
      <div class="bar top">
        <Menu icon={FolderOpen} name="Course">
          <MenuItem name="The built-in course" onClick={() => changeCourse(fromBuiltIn)} />
          <MenuItem
            name="Open files…"
            about="an index with its chapters, a chapter, or a quest"
            onClick={async () =>
              changeCourse(fromFiles(await pickFiles({ ...json, multiple: true })))
            }
          />
          <MenuItem name="Open an address…" onClick={() => (asksAddress.value = true)} />
        </Menu>
        <Menu icon={Save} name="Progress">
          <MenuItem
            name="Export"
            about="as the command line's quests.json"
            onClick={() => exportProgress().catch(report)}
          />
          <MenuItem
            name="Import…"
            about="adds the solutions in such a file"
            onClick={() => pickFiles(json).then(importProgress).catch(report)}
          />
          <MenuItem
            name="Erase"
            about="forgets your solutions to this course"
            onClick={eraseProgress}
          />
        </Menu>
        <span class="spacer" />
        <Button
          icon={List}
          label="All quests"
          pressed={showsList.value}
          onClick={() => (showsList.value = !showsList.value)}
        />
      </div>
      <nav aria-label="Quests">
        {course.answer.value.value?.map((chapter, n) => (
          <ChapterList chapter={chapter} number={n + 1} />
        ))}
      </nav>
    </aside>
  );
}

function Page() {
  const { value, problem } = course.answer.value;
  const quest = current.value;
  const chapter = value?.find((chapter) => chapter.quests.some((one) => one === quest));
  const isEmpty = value && quests.value.length === 0;
  const card = problem ? (
    <ProblemLine problem={problem} />
  ) : quest ? (
    <QuestCard quest={quest} />
  ) : (
    <p class="empty">{isEmpty ? "This course has no quests." : "Opening the course…"}</p>
  );
  if (isEmbedded.value) return <main class="embedded">{card}</main>;
  return (
    <>
      <TopBar page="Quests" />
      <main class="quests">
        <Contents />
        <div class="stack">
          {chapter?.intro && (
            <details key={quest?.key} class="card chapter" open={chapter.quests[0] === quest}>
              <summary>{chapter.name || "About this chapter"}</summary>
              <Html html={chapter.intro} />
            </details>
          )}
          {card}
        </div>
      </main>
      {asksAddress.value && <AddressDialog />}
    </>
  );
}

followLinks(openLink);
acceptDrops((files) => changeCourse(fromFiles(files)));
mount(<Page />);
