// The editor: CodeMirror, showing the text that it is given, with problems underlined.

import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { Annotation, Compartment, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Problem } from "../engine/protocol";
import { highlight } from "./highlight";

interface Props {
  label: string;
  text: string;
  notation: string;
  placeholder?: string;
  /** Whether it holds a program, whose lines are numbered. */
  isProgram?: boolean;
  /** Whether Enter alone submits. Ctrl-Enter always does. */
  isOneLine?: boolean;
  error?: Problem | null;
  notes?: Problem[];
  onChange: (text: string) => void;
  onSubmit: () => unknown;
}

const colouring = new Compartment();
/** Marks a change that came from the page, and so is not reported back to it. */
const fromPage = Annotation.define<true>();

function underline(problem: Problem, severity: "error" | "warning", doc: Text): Diagnostic[] {
  const { place, message } = problem;
  if (!place || place.line > doc.lines) return [];
  const line = doc.line(place.line);
  const characters = [...line.text];
  // What is missing at the end of a line is marked on its last character.
  const start = Math.max(0, Math.min(place.column, characters.length) - 1);
  const offset = (count: number) => line.from + characters.slice(0, count).join("").length;
  return [{ from: offset(start), to: offset(start + (place.length || 1)), severity, message }];
}

export function Editor(props: Props) {
  const parent = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | null>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const submit = () => (latest.current.onSubmit(), true);
    const submitKeys = props.isOneLine ? ["Mod-Enter", "Enter"] : ["Mod-Enter"];
    const editor = new EditorView({
      parent: parent.current ?? undefined,
      doc: props.text,
      extensions: [
        history(),
        bracketMatching(),
        colouring.of([]),
        props.isProgram ? lineNumbers() : [],
        EditorView.lineWrapping,
        placeholder(props.placeholder ?? ""),
        keymap.of(submitKeys.map((key) => ({ key, run: submit }))),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ "aria-label": props.label }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          const isTyped = !transactions.some((change) => change.annotation(fromPage));
          if (docChanged && isTyped) latest.current.onChange(state.doc.toString());
        }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, []);

  useLayoutEffect(() => {
    const doc = view.current?.state.doc;
    if (!doc || doc.toString() === props.text) return;
    const changes = { from: 0, to: doc.length, insert: props.text };
    view.current?.dispatch({ changes, selection: { anchor: 0 }, annotations: fromPage.of(true) });
  }, [props.text]);

  useLayoutEffect(() => {
    view.current?.dispatch({ effects: colouring.reconfigure(highlight(props.notation)) });
  }, [props.notation]);

  useLayoutEffect(() => {
    if (!view.current) return;
    const { state } = view.current;
    const diagnostics = [
      ...(props.error ? underline(props.error, "error", state.doc) : []),
      ...(props.notes ?? []).flatMap((note) => underline(note, "warning", state.doc)),
    ];
    view.current.dispatch(setDiagnostics(state, diagnostics));
  }, [props.error, props.notes]);

  return <div class="editor" ref={parent} />;
}
