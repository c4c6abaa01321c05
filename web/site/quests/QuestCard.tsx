// One quest: its task, the player's terms, and how they did on each case.

import { computed, signal } from "@preact/signals";
import {
  ArrowRight,
  Check,
  CircleCheck,
  CircleDashed,
  CircleX,
  Code,
  Footprints,
  Lightbulb,
  Link,
  Square,
} from "lucide-preact";
import { copy } from "../common/link";
import { count, sentence } from "../common/words";
import { report } from "../engine/clerk";
import { Engine } from "../engine/engine";
import type { Case, Outcome, Quest, Verdict } from "../engine/protocol";
import { Question } from "../engine/question";
import { Button, Dialog, ProblemLine, Prose } from "../ui/controls";
import { Editor } from "../ui/Editor";
import { Reduction } from "../ui/reduction";
import { ReductionView, Transport } from "../ui/ReductionView";
import { Html } from "./Html";
import { current, drafts, game, isEmbedded, origin, questLink, quests, solutions } from "./state";

const terms = computed(() => {
  const { key = "", inputs = [] } = current.value ?? {};
  return inputs.map((_, n) => drafts.value[key]?.[n] ?? "");
});

const answer = computed(
  () =>
    game.value &&
    current.value && { game: game.value, quest: current.value.key, terms: terms.value },
);

/** What is wrong with each term, as it is typed. */
const faults = new Question(answer, (engine, answer) => engine.call("read_answer", answer));

const judge = new Engine();
const isJudging = signal(false);
const judged = signal<{ key: string; terms: string[]; verdict: Verdict } | null>(null);
const hinted = signal<string | null>(null);
const replay = new Reduction();
const replayed = signal<number | null>(null);

function type(quest: Quest, typed: string[]): void {
  drafts.value = { ...drafts.value, [quest.key]: typed };
}

async function submit(): Promise<void> {
  const [{ value: problems }, request] = [await faults.settled(), answer.value];
  if (!request || isJudging.value || problems?.some(Boolean)) return;
  const blank = request.terms.findIndex((term) => !term.trim());
  if (blank >= 0)
    return document.querySelectorAll<HTMLElement>(".answer .cm-content")[blank]?.focus();
  isJudging.value = true;
  try {
    const [verdict, tidied] = await judge.call("judge", request);
    judged.value = { key: request.quest, terms: request.terms, verdict };
    if (verdict.score) solutions.value = { ...solutions.value, [request.quest]: tidied };
  } catch (error) {
    report(error);
  }
  isJudging.value = false;
}

function showReplay(index: number): void {
  if (!answer.value || !judged.value) return;
  const request = { answer: { ...answer.value, terms: judged.value.terms }, case: index };
  replayed.value = index;
  void replay.load((engine) => engine.call("open_case", request));
}

function Replay({ index, text }: { index: number; text: string }) {
  function close(): void {
    replayed.value = null;
    void replay.load();
  }
  return (
    <Dialog title={`Case ${index + 1}, step by step`} onClose={close}>
      <code>{text}</code>
      <div class="card">
        <div class="bar top">
          <Transport reduction={replay} />
        </div>
        <ReductionView reduction={replay} hasGraph />
      </div>
    </Dialog>
  );
}

function CaseRow({ text, note, outcome, index }: Case & { outcome?: Outcome; index: number }) {
  const [Icon, state] = !outcome
    ? [CircleDashed, "untried"]
    : outcome.failure
      ? [CircleX, "failed"]
      : [CircleCheck, "passed"];
  return (
    <li class={state}>
      <Icon aria-label={state} role="img" />
      <div>
        <code>{text}</code>
        {outcome?.failure && (
          <>
            <p>
              <Prose text={sentence(outcome.failure)} />
            </p>
            <dl>
              <dt>Found</dt>
              <dd>{outcome.found}</dd>
              {outcome.unfolded && <dt>That is</dt>}
              {outcome.unfolded && <dd>{outcome.unfolded}</dd>}
              {outcome.expected && <dt>Wanted</dt>}
              {outcome.expected && <dd>{outcome.expected}</dd>}
            </dl>
            {note && <Html html={note} />}
          </>
        )}
      </div>
      {outcome && outcome.steps > 0 && (
        <Button
          icon={Footprints}
          look="quiet"
          label={`Replay case ${index + 1}`}
          onClick={() => showReplay(index)}
        >
          Replay {count(outcome.steps, "step")}
        </Button>
      )}
    </li>
  );
}

function Inputs({ quest }: { quest: Quest }) {
  return quest.inputs.map((input, n) => {
    const problem = faults.answer.value.value?.[n];
    return (
      <div class="answer" key={`${quest.key} ${n}`}>
        <div class="answer-line">
          <span class="answer-name">
            {input.label ? <Html html={input.label} /> : <span>{input.name}</span>} =
          </span>
          <Editor
            label={input.name}
            text={terms.value[n] ?? ""}
            notation="ski"
            placeholder="your term"
            isOneLine
            error={problem}
            onChange={(text) => type(quest, terms.value.with(n, text))}
            onSubmit={submit}
          />
        </div>
        {problem && <ProblemLine problem={{ ...problem, place: null }} />}
        <small>
          May use <code>{input.allowed}</code>
        </small>
        {input.note && <Html html={input.note} />}
      </div>
    );
  });
}

function Result({ quest, verdict }: { quest: Quest; verdict: Verdict }) {
  const later = quests.value.slice(quests.value.indexOf(quest) + 1);
  const next = [...later, ...quests.value].find((other) => !other.score && other !== quest);
  if (!verdict.score) {
    const failed = verdict.cases.filter((outcome) => outcome.failure).length;
    return (
      <p class="status failed">
        <CircleX />
        <span>
          <b>Not yet.</b> {failed} of {count(verdict.cases.length, "case")} failed.
        </span>
      </p>
    );
  }
  return (
    <p class="status done">
      <CircleCheck />
      <span class="spacer">
        <b>Solved</b> with {count(verdict.score.size, "symbol")}, in{" "}
        {count(verdict.score.steps, "step")}.{" "}
        {quest.unlock && <Prose text={`Later quests may use \`${quest.unlock}\`. `} />}
        {!next && "That completes the course."}
      </span>
      {next && !isEmbedded.value && (
        <Button icon={ArrowRight} look="primary" onClick={() => location.assign(questLink(next))}>
          Next quest
        </Button>
      )}
    </p>
  );
}

function embedding(quest: Quest): string {
  const address = questLink(quest, { embed: "1" }).replaceAll("&", "&amp;");
  return `<iframe src="${address}" title="A quest" width="100%" height="560" style="border: 0"></iframe>`;
}

export function QuestCard({ quest }: { quest: Quest }) {
  const verdict = judged.value?.key === quest.key ? judged.value.verdict : undefined;
  const saved = quest.score ? solutions.value[quest.key] : undefined;
  const canShare = !isEmbedded.value && (!origin.value?.files.length || !!origin.value.url);
  return (
    <article class="card quest">
      <header>
        <span class="place">{quest.place}</span>
        <h1>{quest.name || "A quest"}</h1>
        {quest.score && (
          <span class="badge">
            <Check /> Solved
          </span>
        )}
        <span class="spacer" />
        {canShare && (
          <Button
            icon={Link}
            look="quiet"
            label="Copy a link to this quest"
            onClick={() => copy(questLink(quest), "Link")}
          />
        )}
        {canShare && (
          <Button
            icon={Code}
            look="quiet"
            label="Copy HTML that embeds this quest"
            onClick={() => copy(embedding(quest), "HTML")}
          />
        )}
      </header>
      <div class="quest-body">
        <Html html={quest.intro} />
        {quest.env.length > 0 && (
          <p class="aside">
            Given: <code>{quest.env.join("; ")}</code>
          </p>
        )}
        {quest.problem ? <ProblemLine problem={quest.problem} /> : <Inputs quest={quest} />}
        <div class="actions">
          <Button
            icon={isJudging.value ? Square : Check}
            look={verdict?.score ? undefined : "primary"}
            onClick={isJudging.value ? () => judge.restart() : submit}
          >
            {isJudging.value ? "Stop" : "Check"}
          </Button>
          {quest.hint && (
            <Button
              icon={Lightbulb}
              pressed={hinted.value === quest.key}
              onClick={() => (hinted.value = hinted.value === quest.key ? null : quest.key)}
            >
              Hint
            </Button>
          )}
          {saved && saved.join("\n") !== terms.value.join("\n") && (
            <Button onClick={() => type(quest, saved)}>Show my solution</Button>
          )}
          {quest.score && (
            <small>
              Saved: {count(quest.score.size, "symbol")}, {count(quest.score.steps, "step")}.
              Another that passes replaces it.
            </small>
          )}
        </div>
        {hinted.value === quest.key && (
          <div class="hint">
            <Html html={quest.hint} />
          </div>
        )}
      </div>
      <div role="status">{verdict && <Result quest={quest} verdict={verdict} />}</div>
      <ol class="cases" aria-label="Cases">
        {quest.cases.map((one, n) => (
          <CaseRow {...one} index={n} outcome={verdict?.cases[n]} />
        ))}
      </ol>
      {replayed.value !== null && (
        <Replay index={replayed.value} text={quest.cases[replayed.value]?.text ?? ""} />
      )}
    </article>
  );
}
