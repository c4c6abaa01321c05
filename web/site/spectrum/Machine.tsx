// The Spectrum on the page: its screen, its keys, its tape deck and its switches.

import { signal } from "@preact/signals";
import {
  CassetteTape,
  FastForward,
  Save,
  Pause,
  Play,
  Power,
  Rewind,
  SkipBack,
  SkipForward,
  Square,
  Volume2,
  VolumeX,
} from "lucide-preact";
import { download, pickFiles } from "../common/files";
import { report } from "../engine/clerk";
import type { Deck as DeckState, DeckButton } from "../engine/protocol";
import { Button, Menu, MenuItem, ProblemLine, Select } from "../ui/controls";
import { Keyboard, Stick } from "./Keyboard";
import { fitRom, openFile, spectrum, startPrompt } from "./state";

const hasFocus = signal(false);

const KEY_MODES = [
  ["typing", "typing"],
  ["game", "game keys"],
  ["stick", "stick: arrows, Ctrl"],
] as const;

function onKey(event: KeyboardEvent): void {
  // Tab leaves the screen, and the browser keeps its shortcuts, paste among them.
  const isShortcut =
    event.metaKey ||
    (event.ctrlKey && !event.altKey && event.key !== "c" && spectrum.keyMode.value === "typing");
  if (event.type === "keyup") return spectrum.send({ up: event.code });
  if (event.key === "Tab" || /^F([2-9]|1\d)$/.test(event.key) || isShortcut) return;
  event.preventDefault();
  spectrum.send({ down: event.code });
  if ([...event.key].length === 1) spectrum.send({ text: event.key });
}

/** A paste goes to the document, since the screen is no text field. */
addEventListener("paste", (event) => {
  if (hasFocus.value) spectrum.send({ paste: event.clipboardData?.getData("text") ?? "" });
});

function Screen() {
  return (
    <div
      class="screen"
      role="application"
      aria-label="The Spectrum's screen. Type here; Escape is BREAK."
      tabIndex={0}
      onKeyDown={onKey}
      onKeyUp={onKey}
      onFocus={() => (hasFocus.value = true)}
      onBlur={() => {
        hasFocus.value = false;
        spectrum.send("release_all");
      }}
    >
      <canvas ref={(canvas) => void (spectrum.canvas = canvas)} width={320} height={240} />
      <pre aria-label="The text on the screen">{spectrum.television.value?.text}</pre>
      <span class="screen-hint">
        {hasFocus.value ? "Esc is BREAK, and F1 is EDIT" : "Click the screen to type"}
      </span>
    </div>
  );
}

function Deck({ deck }: { deck: DeckState }) {
  const press = (button: DeckButton) => () => spectrum.pressDeck(button).catch(report);
  return (
    <>
      <span class="joined" role="group" aria-label="Tape deck">
        <Button icon={Rewind} label="Rewind the tape" onClick={press("rewind")} />
        <Button icon={SkipBack} label="Previous block" onClick={press("back")} />
        {deck.is_playing ? (
          <Button icon={Square} label="Stop the tape" onClick={press("stop")} />
        ) : (
          <Button icon={Play} label="Play the tape" onClick={press("play")} />
        )}
        <Button icon={SkipForward} label="Next block" onClick={press("forward")} />
      </span>
      <span class="readout">
        {deck.block <= deck.blocks ? `Block ${deck.block} of ${deck.blocks}` : "End of tape"}
      </span>
    </>
  );
}

function Speed() {
  const rate = spectrum.framesPerSecond.value;
  return (
    <span class="readout wide-only">
      {rate > 0 && !spectrum.isPaused.value && `${rate.toLocaleString("en")} frames/s`}
    </span>
  );
}

export function Machine() {
  const [media, television] = [spectrum.media.value, spectrum.television.value];
  const problem = spectrum.problem.value ?? television?.problem;
  const { isFast, isPaused, hasSound, keyMode, rom, recording } = spectrum;
  const record = (extension: string) => () => spectrum.record(extension).catch(report);
  const save = (extension: string) => () =>
    spectrum.save(extension).then((bytes) => download(`spectrum.${extension}`, bytes), report);
  return (
    <section class="card machine" aria-label="Spectrum">
      <div class="bar top">
        <Menu icon={CassetteTape} name="Load">
          <MenuItem
            name="The ski prompt"
            about="lambdas and definitions, typed at the Spectrum"
            onClick={() => startPrompt("ski")}
          />
          <MenuItem
            name="The msk prompt"
            about="Mini-SK's notation"
            onClick={() => startPrompt("msk")}
          />
          <MenuItem
            name="A tape or a snapshot…"
            about="or drop one on the page"
            onClick={() => pickFiles().then(openFile).catch(report)}
          />
          {rom.value ? (
            <MenuItem
              name={`Take out ${rom.value.name}`}
              onClick={() => fitRom([]).catch(report)}
            />
          ) : (
            <MenuItem
              name="A ROM of your own…"
              about="for tapes that need Sinclair's BASIC"
              onClick={() => pickFiles().then(fitRom).catch(report)}
            />
          )}
        </Menu>
        <h2 class="wide-only">{media?.name}</h2>
        <span class="spacer" />
        <Speed />
        <Button
          icon={FastForward}
          look="quiet"
          label="Full speed"
          pressed={isFast.value}
          onClick={() => (isFast.value = !isFast.value)}
        />
        <Button
          icon={Pause}
          look="quiet"
          label="Pause"
          pressed={isPaused.value}
          onClick={() => (isPaused.value = !isPaused.value)}
        />
        <Button
          icon={hasSound.value ? Volume2 : VolumeX}
          look="quiet"
          label={hasSound.value ? "Turn the sound off" : "Turn the sound on"}
          onClick={() => (hasSound.value = !hasSound.value)}
        />
        <Button
          icon={Power}
          look="quiet"
          label="Start again"
          onClick={() => media && spectrum.start(media).catch(report)}
        />
      </div>
      <Screen />
      {problem && <ProblemLine problem={problem} />}
      {keyMode.value === "stick" && <Stick spectrum={spectrum} />}
      <Keyboard spectrum={spectrum} />
      <div class="bar sunken">
        <Select
          label="Keys"
          value={keyMode.value}
          options={KEY_MODES}
          onChange={(mode) => (keyMode.value = mode)}
        />
        {television?.deck && media?.image && <Deck deck={television.deck} />}
        <span class="spacer" />
        {recording.value && (
          <Button
            icon={Square}
            label="End the recording, and save it"
            onClick={save(recording.value)}
          >
            Stop recording
          </Button>
        )}
        <Menu icon={Save} name="Save">
          <MenuItem name="A snapshot" about="the whole machine, as .z80" onClick={save("z80")} />
          <MenuItem name="A picture" about="the screen, as .png" onClick={save("png")} />
          {!recording.value && (
            <>
              <MenuItem name="An animation" about="from now on, as .gif" onClick={record("gif")} />
              <MenuItem name="The sound" about="from now on, as .wav" onClick={record("wav")} />
            </>
          )}
        </Menu>
      </div>
    </section>
  );
}
