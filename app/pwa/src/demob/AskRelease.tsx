/** A member or leader asks for their release, and sees what has come of that. */

import { last, releaseList } from "../rules/progress";
import type { Resource } from "../rules/shapes";
import { gateSettings } from "../store/state";
import { href, stepPath } from "../ui/route";
import { may, when } from "../ui/words";

export function AskRelease({ about }: { about: Resource }) {
  // Where people leave at the gate, nobody need ask.
  if (!gateSettings().by_ics221 || about.stage !== "checked_in") return null;
  const latest = last(about.steps, "release_asked", "kept_back");
  if (latest?.kind === "release_asked") {
    return (
      <p class="callout">
        <strong>Release asked for at {when(latest.at)}.</strong>{" "}
        {latest.received ? "No answer yet." : "Not sent yet: this phone has had no signal."}
      </p>
    );
  }
  return may("release_asked") && !releaseList(about.steps) ? (
    <a class="button" href={href(...stepPath(about.id, "release_asked"))}>
      Ask for release
    </a>
  ) : null;
}
