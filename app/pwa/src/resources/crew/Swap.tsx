/** Swap crew: tick who leaves, scan who arrives, and save once. */

import { useRef, useState } from "preact/hooks";
import { FormPage } from "../../forms/FormPage";
import { Fold, Input, Inputs, Mistake, Tick } from "../../forms/Inputs";
import type { TypedField } from "../../forms/typed";
import { useForm } from "../../forms/useForm";
import { cameAt } from "../../rules/changes";
import { crewSize } from "../../rules/headcount";
import { isAtTheIncident, nameOf, type Resource, text } from "../../rules/shapes";
import type { Identity } from "../../scanner/identify";
import { useScanner } from "../../scanner/useScanner";
import { Viewfinder } from "../../scanner/Viewfinder";
import { gateSettings, resource } from "../../store/state";
import { Icon } from "../../ui/Icon";
import { NoticeCard } from "../../ui/NoticeCard";
import { dismiss } from "../../ui/notice";
import { formFields, heads, may } from "../../ui/words";
import { parentOf, peopleOf, teamsOf, walk } from "../teams";
import { type Arrivals, Arriving, addScanned, ByName } from "./Arriving";
import { mayRegroup } from "./moves";
import { draftsOf, missingAmong, peopleAfter, type Swap, whyNot } from "./swapping";

/** What this phone may do with those who leave, the likeliest first. */
function waysToLeave(): [string, string][] {
  const ways: [string, string][] = [];
  if (may("checked_out") && !gateSettings().by_ics221) ways.push(["home", "Go home"]);
  if (mayRegroup()) ways.push(["stay", "Stay here"]);
  return ways;
}

export function SwapCrew({ top }: { top: Resource }) {
  const ways = waysToLeave();
  const form = useForm(`swap:${top.id}`, { going: ways[0]?.[0] });
  const [isScanning, setScanning] = useState(false);
  const arriving = useRef<Identity[]>([]);
  arriving.current = (form.typed.arriving ?? []) as Identity[];
  const arrivals: Arrivals = {
    top,
    list: () => arriving.current,
    set(list) {
      arriving.current = list;
      form.set({ arriving: list });
    },
  };
  const onCode = useScanner(async (code) => (mayRegroup() ? addScanned(arrivals, code) : undefined));

  const members = walk(top).flatMap(([each, depth]) => (depth && isAtTheIncident(each) ? [each] : []));
  const ticked = (form.typed.leaving ?? []) as string[];
  const unnamed = peopleOf([top]);
  const swap: Swap = {
    top,
    leaving: members.filter(({ id }) => ticked.includes(id)),
    arriving: arriving.current,
    goingHome: form.typed.going === "home",
    unnamedGained: Math.max(-unnamed, Number(form.typed.unnamedGained ?? 0)),
  };
  const time = formFields("crew_changed").filter(({ name }) => name === "happened_at");
  const going = { ...time[0], name: "going", label: "Those who leave", shape: "choice", choices: ways } as TypedField;

  function submit() {
    const data = form.read(swap.leaving.length ? [...time, { ...going, required: true }] : time);
    if (!data) return undefined;
    const happenedAt = text(data.happened_at) || undefined;
    if (happenedAt && happenedAt < cameAt(top)) return void form.fail({ happened_at: "That is before it came." });
    if (text(form.typed.name).trim()) return void form.fail({ name: "Tap a button to add them, or clear the name." });
    const obstacle = obstacleTo(swap);
    if (obstacle) return void form.fail({ leaving: obstacle });
    const people = peopleAfter(swap);
    const drafts = draftsOf({ ...swap, happenedAt });
    return { drafts, notice: { title: `Now ${heads(people)}`, name: nameOf(top), detail: aboutLeavers(swap) } };
  }

  if (isScanning) return <Camera onCode={onCode} names={swap.arriving.map(nameOf)} done={() => setScanning(false)} />;
  return (
    <FormPage title="Swap crew" subtitle={nameOf(top)} button="Save the swap" form={form} submit={submit}>
      <p class="callout" id="field-leaving">
        {heads(crewSize(teamsOf(top), top))} now, <strong>{peopleAfter(swap)} after this</strong>. Hours already worked
        stay as they are.
      </p>
      <Mistake form={form} name="leaving" />
      {members.length > 0 && <h2>Who leaves</h2>}
      {members.length > 0 && !ways.length && <p class="quiet">A recorder or Staging takes a named member off it.</p>}
      {ways.length > 0 &&
        members.map((member) => (
          <Tick
            key={member.id}
            label={nameOf(member)}
            hint={parentOf(member)?.id === top.id ? undefined : nameOf(parentOf(member) ?? top)}
            on={ticked.includes(member.id)}
            onChange={(on) =>
              form.set({ leaving: on ? [...ticked, member.id] : ticked.filter((id) => id !== member.id) })
            }
          />
        ))}
      {swap.leaving.length > 0 && ways.length > 1 && <Input field={going} form={form} />}
      {swap.leaving.length > 0 && gateSettings().by_ics221 && (
        <p class="quiet">They stay counted until Demobilization checks them out. The team will not hold them.</p>
      )}
      <Unnamed before={unnamed} gained={swap.unnamedGained} set={(unnamedGained) => form.set({ unnamedGained })} />
      <h2>Who arrives</h2>
      {mayRegroup() ? (
        <>
          {swap.arriving.length > 0 && <Arriving arrivals={arrivals} />}
          <button type="button" onClick={() => setScanning(true)}>
            <Icon name="scan-line" /> Scan who arrives
          </button>
          <Mistake form={form} name="name" />
          <ByName arrivals={arrivals} name={text(form.typed.name)} setName={(name) => form.set({ name })} />
        </>
      ) : (
        <p class="quiet">Add them above as not listed by name, or send them to the recorder to be scanned.</p>
      )}
      <Fold title="It happened earlier">
        <Inputs fields={time} form={form} />
      </Fold>
    </FormPage>
  );
}

function obstacleTo({ top, leaving, arriving, unnamedGained }: Swap): string | undefined {
  if (!leaving.length && !arriving.length && !unnamedGained) return "Tick who leaves, or add who arrives.";
  return missingAmong(leaving) ?? arriving.map(({ subject }) => whyNot(top, resource(subject))).find(Boolean);
}

function aboutLeavers({ leaving, goingHome }: Swap): string | undefined {
  if (!leaving.length) return undefined;
  return `${goingHome ? "Checked out" : "Still here, on their own"}: ${leaving.map(nameOf).join(", ")}`;
}

function Unnamed({ before, gained, set }: { before: number; gained: number; set: (gained: number) => void }) {
  return (
    <fieldset class="field">
      <legend>
        Not listed by name: {before + gained}
        {gained !== 0 && ` (was ${before})`}
      </legend>
      <div class="row">
        <button type="button" onClick={() => set(Math.max(-before, gained - 1))}>
          One leaves
        </button>
        <button type="button" onClick={() => set(gained + 1)}>
          One arrives
        </button>
      </div>
    </fieldset>
  );
}

function Camera({
  onCode,
  names,
  done,
}: {
  onCode: (code: string) => Promise<void>;
  names: string[];
  done: () => void;
}) {
  const finish = () => {
    dismiss();
    done();
  };
  return (
    <>
      <div class="page-head bar">
        <div>
          <h1>Who arrives</h1>
          <p class="quiet">{names.length ? `${names.length} so far: ${names.join(", ")}` : "Nobody yet"}</p>
        </div>
      </div>
      <div class="scanning">
        <Viewfinder prompt="Scan each newcomer's tag" onCode={onCode} />
        <NoticeCard />
      </div>
      <div class="thumb">
        <button type="button" class="main" onClick={finish}>
          <Icon name="check" /> Back to the swap
        </button>
      </div>
    </>
  );
}
