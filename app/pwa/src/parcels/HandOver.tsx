/** Shows this phone's whole queue to a runner. It stays here too, until the server itself confirms it. */

import { useState } from "preact/hooks";
import { NAME } from "../device/Join";
import { Input } from "../forms/Inputs";
import { useForm } from "../forms/useForm";
import { text } from "../rules/shapes";
import { local } from "../rules/times";
import { recall, remember } from "../store/drafts";
import { briefing, myName, now, state, unsent } from "../store/state";
import { announce } from "../ui/notice";
import { once } from "../ui/once";
import { Page } from "../ui/Page";
import { back } from "../ui/route";
import { plural } from "../ui/words";
import { ParcelCode, ShareFile, usePacked } from "./ParcelCode";
import { handOver, noteHanded } from "./packing";

const RUNNER = { ...NAME, label: "Who has it?" };

export function HandOver() {
  // Packed once: a code that changed under the reader would have to be read from its start.
  const { packed, fault } = usePacked(handOver, "");
  const [count] = useState(unsent() - state.photosWaiting);
  const form = useForm("hand-over", { name: recall("runner") });
  const submit = once(async () => {
    const name = text(form.read([RUNNER])?.name);
    if (!name || !packed) return form.fail({ name: "Give the runner's name, or “the desk”." });
    try {
      await noteHanded(packed.entries, name);
    } catch {
      const detail = "This phone could not note who has them. They still wait here. Free some space.";
      return announce({ tone: "bad", title: "Not saved", detail });
    }
    remember("runner", name);
    form.finish();
    await back();
    announce({
      tone: "good",
      title: `Handed to ${name}`,
      detail: "They stay here too, until the server confirms them.",
    });
  });
  const own = Boolean(packed?.entries.length);
  const action = own ? (
    <button type="submit" form="form" class="main">
      Their screen says they have it all
    </button>
  ) : (
    <button type="button" class="main" onClick={back}>
      Done
    </button>
  );
  const { day, clock } = local(now(), briefing().incident.zone);
  return (
    <Page
      title="Hand over"
      subtitle={count ? plural(count, "entry", "entries") : "Asks for the latest records"}
      action={action}
    >
      {fault && <p class="callout warn">{fault}</p>}
      {packed && (
        <>
          <ParcelCode bundled={packed.bundled} label="Hand-over" />
          {packed.left > 0 && (
            <p class="callout warn">
              {plural(packed.left, "entry", "entries")} did not fit. Hand over again for those.
            </p>
          )}
          {own && (
            <form id="form" noValidate onSubmit={submit}>
              <Input field={RUNNER} form={form} />
            </form>
          )}
          <p>On the runner's phone: Sync, then Receive. At the desk: Set-up, Phones, then By runner.</p>
          {state.photosWaiting > 0 && <p class="quiet">Photos wait for coverage.</p>}
          <ShareFile bundled={packed.bundled} label={`hand-over ${myName()} ${day} ${clock}`} />
        </>
      )}
    </Page>
  );
}
