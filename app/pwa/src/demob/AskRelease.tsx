/** A member or leader asks for their release, and sees what has come of that. */

import { releaseList } from "../rules/progress";
import { type Resource, text } from "../rules/shapes";
import { gateSettings } from "../store/state";
import { href, stepPath } from "../ui/route";
import { may, when } from "../ui/words";
import { openRequest } from "./check-out";

export function AskRelease({ about }: { about: Resource }) {
  // Where people leave at the gate, nobody need ask.
  if (!gateSettings().by_ics221 || about.stage !== "checked_in") return null;
  const asked = openRequest(about);
  if (asked) {
    return (
      <p class="callout">
        <strong>Release asked for at {when(asked.at)}.</strong>{" "}
        {asked.received ? "No answer yet." : "Not sent yet: this phone has had no signal."}
        {Boolean(asked.data.wanted_at) && ` To leave at ${when(text(asked.data.wanted_at))}.`}
        {Boolean(asked.data.reason) && ` Reason: ${text(asked.data.reason)}`}
      </p>
    );
  }
  return may("release_asked") && !releaseList(about.steps) ? (
    <a class="button" href={href(...stepPath(about.id, "release_asked"))}>
      Ask for release
    </a>
  ) : null;
}
