/** Asks, before one member of a team is released, whether they leave alone. */

import { head, teamsOf } from "../resources/teams";
import { here } from "../rules/headcount";
import type { StepName } from "../rules/names";
import { nameOf, type Resource } from "../rules/shapes";
import { once } from "../ui/once";
import { Page } from "../ui/Page";
import { record } from "../ui/record";
import { replace, stepPath } from "../ui/route";
import { heads } from "../ui/words";

export function OneOrAll({ about, step }: { about: Resource; step: StepName }) {
  const team = head(about);
  const data = { reason: "Checked out ahead of its team" };
  // Once it is split off, this address shows the step's own form.
  const alone = () =>
    record([{ kind: "split", subject: about.id, data }], { title: "Leaves alone", name: nameOf(about) });
  return (
    <Page title="Who is leaving?">
      <p>
        <strong>{nameOf(about)}</strong> is with <strong>{nameOf(team)}</strong>, which has{" "}
        {heads(here(teamsOf(team), team))}.
      </p>
      <button type="button" onClick={once(alone)}>
        Only {nameOf(about)}
      </button>
      <button type="button" onClick={() => replace(...stepPath(team.id, step))}>
        All of {nameOf(team)}
      </button>
    </Page>
  );
}
