import { course, questLink, quests } from "./state";

/** A link to `#quest-ID` or `#chapter-ID` stays in the course. */
function follow(event: MouseEvent): void {
  const written = (event.target as Element).closest("a")?.getAttribute("href");
  if (!written?.startsWith("#")) return;
  event.preventDefault();
  const chapter = course.answer.value.value?.find(({ id }) => written === `#chapter-${id}`);
  const quest = chapter?.quests[0] ?? quests.value.find(({ key }) => written === `#quest-${key}`);
  if (quest) location.assign(questLink(quest));
}

/** A course's prose. The driver has sanitised it, and the page's policy forbids scripts besides. */
export function Html({ html }: { html: string }) {
  return <div class="prose" onClick={follow} dangerouslySetInnerHTML={{ __html: html }} />;
}
