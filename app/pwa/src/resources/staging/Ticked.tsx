/** What the screens that act on the ticked cards share. */

import { isAtTheIncident, nameOf } from "../../rules/shapes";
import { resource } from "../../store/state";
import { Page } from "../../ui/Page";
import { statusWords } from "../../ui/words";
import { placeWords } from "../scene/places";
import { overtaken } from "./chosen";

/** Names those that a sync has moved since they were ticked. */
export function LeftOut() {
  const moved = overtaken().map(resource);
  if (!moved.length) return null;
  return (
    <div class="callout warn" role="alert">
      <strong>Left out, because of news that has just come in:</strong>
      {moved.map((each) => (
        <p key={each.id}>
          {nameOf(each)}: {isAtTheIncident(each) ? placeWords(each) : statusWords(each)}
        </p>
      ))}
    </div>
  );
}

export function NothingTicked({ title, least = "one" }: { title: string; least?: string }) {
  return (
    <Page title={title}>
      <LeftOut />
      <p class="callout">Go back, and tick at least {least}.</p>
    </Page>
  );
}
