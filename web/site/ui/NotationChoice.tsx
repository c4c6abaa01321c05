import { catalogue } from "../engine/clerk";
import type { Text } from "../engine/protocol";
import { Select } from "./controls";

/** The notations in which programs on streams are usually written. */
const ON_STREAMS = ["lc", "blc", "blc8", "lazy"];

interface Props {
  source: Text;
  onChange: (source: Text) => unknown;
  /** The notation that the text has been taken for. */
  guess?: string;
}

/** Chooses the notation of a text, and for a program on streams, how those are encoded. */
export function NotationChoice({ source, guess, onChange }: Props) {
  const { lang, io } = source;
  const notations = catalogue.value?.notations ?? [lang ?? "ski"];
  const same = (name: string) => [name, name] as const;
  return (
    <>
      <Select
        label="Notation"
        value={lang ?? ""}
        options={[["", !lang && guess ? `auto (${guess})` : "auto"], ...notations.map(same)]}
        onChange={(name) => onChange({ ...source, lang: name || null, io: null })}
      />
      {(io || ON_STREAMS.includes(lang ?? "")) && (
        <Select
          label="Streams"
          value={io ?? ""}
          options={[["", "default"], ...(catalogue.value?.encodings ?? []).map(same)]}
          onChange={(name) => onChange({ ...source, io: name || null })}
        />
      )}
    </>
  );
}
