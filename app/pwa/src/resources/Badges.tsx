/** Giving someone who is already checked in something to scan next time. */

import { useEffect, useState } from "preact/hooks";
import { shortCode } from "../rules/search";
import { nameOf, type Resource, text } from "../rules/shapes";
import { walkUpTag } from "../rules/tag";
import { badgeOf, identify } from "../scanner/identify";
import { Viewfinder } from "../scanner/Viewfinder";
import { recall, remember } from "../store/drafts";
import { announce } from "../ui/notice";
import { Page } from "../ui/Page";
import { QrCode } from "../ui/QrCode";
import { record, trySave } from "../ui/record";
import { back } from "../ui/route";
import { describe } from "../ui/words";

export function LinkBadge({ about }: { about: Resource }) {
  async function onCode(code: string) {
    const scanned = await identify(code);
    if (!scanned) return;
    if ("name" in scanned)
      return announce({ tone: "warn", title: "A licence cannot be a badge", detail: "Muster keeps nothing from one." });
    if ("who" in scanned && scanned.who.fields.name)
      return announce({ tone: "warn", title: "That already belongs to", name: nameOf(scanned.who) });
    await back();
    await record([{ kind: "badge_linked", subject: about.id, data: { badge: await badgeOf(code) } }], {
      title: "Linked",
      name: nameOf(about),
    });
  }
  return (
    <Page title="Link a badge" subtitle={nameOf(about)}>
      <Viewfinder prompt="Scan their badge, or a blank tag" onCode={onCode} />
      <p>Any barcode will do. Muster will know it again, but does not keep what it says.</p>
    </Page>
  );
}

export function TagOnScreen({ about }: { about: Resource }) {
  const [tag, setTag] = useState<string>();
  useEffect(() => void tagFor(about).then(setTag), []);
  return (
    <Page title={nameOf(about)} subtitle={describe(about.fields)}>
      {tag && <QrCode text={tag} label="The tag" />}
      <p class="callout">Photograph this screen, and show the photo at any gate. Short code {shortCode(about.id)}.</p>
    </Page>
  );
}

/** One that was not a phone's walk-up has no seed, so its tag is linked as a badge is, and is known after a sync. */
async function tagFor({ id, fields }: Resource): Promise<string | undefined> {
  if (fields.seed) return walkUpTag(text(fields.seed), fields);
  const made = recall<string>(`shown:${id}`);
  if (made) return made;
  const tag = walkUpTag(crypto.randomUUID(), fields);
  if (!(await trySave([{ kind: "badge_linked", subject: id, data: { badge: await badgeOf(tag) } }]))) return undefined;
  remember(`shown:${id}`, tag);
  return tag;
}
