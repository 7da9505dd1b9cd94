/** The steps that no task asks for, as far as this phone's roles allow. */

import { Fold } from "../forms/Inputs";
import { mustPassToLeave } from "../resources/gate/out";
import { isOnShift } from "../resources/on-shift";
import { head, holdsOf, party } from "../resources/teams";
import { isOnePerson, isVehicle } from "../rules/classes";
import { openFailures } from "../rules/defects";
import { signatures, tickedUnits } from "../rules/demob/sign-offs";
import type { StepName } from "../rules/names";
import { first, leftAtTheGate, missingReport, releaseList } from "../rules/progress";
import { isGone, isPresent, type Resource } from "../rules/shapes";
import { href, stepPath } from "../ui/route";
import { declared, holdsRole, kindOfStep, may, myUnits, roleLabel } from "../ui/words";
import { hasCheckOut } from "./check-out";

type Offer = [applies: unknown, step: StepName, label?: string, unit?: string];

function offers(about: Resource): Offer[] {
  const here = !isGone(about);
  const list = releaseList(about.steps);
  const hasFailed = openFailures(about.steps).length > 0;
  // The task list has its own button for an inspection that holds it.
  const isATask = holdsOf(about).includes("inspection") && (hasFailed || hasCheckOut(about) || mustPassToLeave());
  const lenders = myUnits().filter((unit) => declared().kinds.property_issued?.writers.includes(unit));
  return [
    ...lenders.map((unit): Offer => [here, "property_issued", `Issue ${roleLabel(unit)} property`, unit]),
    ...myUnits().map(
      (unit): Offer => [
        here && signatures(about.steps).has(unit),
        "sign_refused",
        `Withdraw ${roleLabel(unit)}'s signature`,
        unit,
      ],
    ),
    [isPresent(about), "status_changed", "Change status"],
    [isPresent(about), isOnShift(about) ? "shift_ended" : "shift_started"],
    [isOnePerson(about.fields) && !missingReport(about.steps), "missing"],
    [here, "shift_worked"],
    [here && list !== "kept_back", "kept_back"],
    [here && list === "kept_back", "no_longer_critical"],
    [
      here && isVehicle(about.fields) && !isATask,
      "inspected",
      first(about.steps, "inspected") ? "Inspect again" : "Inspect",
    ],
    [hasFailed, "repair_noted"],
    ...(hasCheckOut(about) && !leftAtTheGate(about.steps) ? checkOutOffers(about) : []),
  ];
}

function checkOutOffers(about: Resource): Offer[] {
  const here = !isGone(about);
  const list = releaseList(about.steps);
  const opened = first(about.steps, "checkout_opened");
  return [
    [here && !list, "declared_surplus"],
    [here && list !== "kept_back" && !opened, "listed"],
    [here && opened, "checkout_opened", "Change the ICS 221"],
    [about.stage !== "home", "travel_planned"],
    [about.stage !== "home", "reassigned"],
    [here && head(about).id !== about.id, "split"],
    [here && opened, "waived"],
    [here && !first(about.steps, "rating_asked"), "rating_asked"],
    [true, "rated"],
    [here && opened && !holdsRole("demob"), "arrived_home"],
    [here && holdsRole("demob") && party(about).flatMap(holdsOf).length, "left"],
  ];
}

export function MoreSteps({ about }: { about: Resource }) {
  const link = ([, step, label, unit = ""]: Offer) => (
    <a key={step + unit} class="button" href={href(...stepPath(about.id, step, unit))}>
      {label ?? declared().steps[step]?.[0]}
    </a>
  );
  const offered = offers(about).filter(([applies, step]) => applies && may(kindOfStep(step)));
  // The ICS 221 may be open on a phone that has not synced, so a unit can always sign.
  const asked = (unit: string) =>
    party(about).some(({ steps }) => tickedUnits(steps).includes(unit) || signatures(steps).has(unit));
  const unasked =
    holdsRole("demob") || isGone(about) || !hasCheckOut(about) ? [] : myUnits().filter((unit) => !asked(unit));
  return (
    <>
      {unasked.map((unit) => link([true, "signed_off", `Sign for ${roleLabel(unit)}`, unit]))}
      {may("activity_noted") && first(about.steps, "checked_in") && (
        <a class="button" href={href("log", about.id)}>
          ICS 214
        </a>
      )}
      {offered.length > 3 ? <Fold title="More steps">{offered.map(link)}</Fold> : offered.map(link)}
    </>
  );
}
