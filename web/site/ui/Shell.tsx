// What every page has: the bar at the top, the theme, and the notices.

import { CircleCheck, Moon, Sun, TriangleAlert, X } from "lucide-preact";
import { render, type ComponentChildren } from "preact";
import * as v from "valibot";
import { dismiss, notices } from "../common/notices";
import { stored } from "../common/storage";
import { Button, Prose } from "./controls";
import "../style/base.css";

const PAGES = { Terms: "./", Quests: "quests.html", Spectrum: "spectrum.html" };

const theme = stored("theme", v.picklist(["system", "light", "dark"]), "system", { shared: true });
theme.subscribe((name) => (document.documentElement.dataset.theme = name));

function ThemeButton() {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const other = (theme.value === "system" ? system : theme.value) === "dark" ? "light" : "dark";
  return (
    <Button
      icon={other === "dark" ? Moon : Sun}
      label={`Use the ${other} theme`}
      look="quiet"
      onClick={() => (theme.value = other === system ? "system" : other)}
    />
  );
}

export function TopBar(props: { page: keyof typeof PAGES; children?: ComponentChildren }) {
  return (
    <header class="top-bar">
      <a class="brand" href="./">
        <img src="icon.svg" alt="" width="26" height="26" />
        <span>zxski</span>
      </a>
      <nav aria-label="Pages">
        {Object.entries(PAGES).map(([name, address]) => (
          <a href={address} aria-current={name === props.page ? "page" : undefined}>
            {name}
          </a>
        ))}
      </nav>
      <div class="top-bar-tools">
        {props.children}
        <ThemeButton />
      </div>
    </header>
  );
}

function Notices() {
  return (
    <div class="notices" aria-live="polite">
      {notices.value.map((notice) => (
        <div key={notice.text} class={`notice ${notice.tone}`}>
          {notice.tone === "done" ? <CircleCheck /> : <TriangleAlert />}
          <p>
            <Prose text={notice.text} />
          </p>
          {notice.action && (
            <Button
              onClick={() => {
                notice.action?.run();
                dismiss(notice);
              }}
            >
              {notice.action.label}
            </Button>
          )}
          <Button icon={X} label="Dismiss" look="quiet" onClick={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
}

/** Puts `page` in place of the words that show until the script runs. */
export function mount(page: ComponentChildren): void {
  document.body.replaceChildren();
  render(
    <>
      {page}
      <Notices />
    </>,
    document.body,
  );
}
