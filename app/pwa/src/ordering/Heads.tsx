/** What the recorder checks after an order's scan: who is really there, and what the resource really is. */

import { walk } from "../resources/teams";
import { isOnePerson } from "../rules/classes";
import { lacks } from "../rules/crew";
import type { DataName, FieldName } from "../rules/names";
import { stepsOf } from "../rules/progress";
import { type Data, isPresent, nameOf, type Resource, text } from "../rules/shapes";
import { fallsShort } from "../rules/typing";
import { correction, type Draft } from "../store/outbox";
import { Icon } from "../ui/Icon";
import { announce } from "../ui/notice";
import { once } from "../ui/once";
import { Page } from "../ui/Page";
import { record, trySave } from "../ui/record";
import { back, href } from "../ui/route";
import { describe, formFields, heads, look, may } from "../ui/words";
import { admitCrew, awaited, peopleWith } from "./arriving";
import { type Order, orderOf } from "./order";
import { wanted } from "./warning";

const done = (
  <button type="button" class="main" onClick={back}>
    <Icon name="check" /> Done
  </button>
);

export function Heads({ about }: { about: Resource }) {
  const order = orderOf(about);
  const named = peopleWith(about).length;
  const count = Math.max(named, Number(about.fields.personnel ?? 0));
  const here = walk(about).flatMap(([each, depth]) => (depth && isPresent(each) ? [each] : []));
  if (!isPresent(about)) return <Page title={nameOf(about)}>It is not checked in.</Page>;
  return (
    <Page title={`${heads(count)} checked in`} subtitle={nameOf(about)} action={done}>
      {named < count && <p class="callout">{named || "None"} of them by name.</p>}
      <ul class="list">
        {here.map((member) => (
          <Aboard key={member.id} member={member} about={about} />
        ))}
      </ul>
      {order && <NotIn about={about} order={order} />}
      <a class="button" href={href("members", about.id)}>
        <Icon name="user-plus" /> Add someone
      </a>
      {order && may("corrected") && (
        <a class="button" href={href("typing", about.id)}>
          <Icon name="pencil" /> Correct kind or type
        </a>
      )}
    </Page>
  );
}

function Aboard({ member, about }: { member: Resource; about: Resource }) {
  // Someone who was here before it arrived was not checked in on the order's word.
  const onItsWord = text(member.fields.checked_in_at) >= text(about.fields.checked_in_at);
  return (
    <li class="item">
      <Icon name={look(member.fields).icon} />
      <strong class="grow">{nameOf(member)}</strong>
      {onItsWord && may("corrected") && (
        <button type="button" aria-label={`Not here: ${nameOf(member)}`} onClick={once(() => notHere(member, about))}>
          Not here
        </button>
      )}
    </li>
  );
}

async function notHere(member: Resource, about: Resource): Promise<void> {
  const strikes = stepsOf(member.steps, "checked_in").map(
    ({ id }): Draft => ({
      kind: "struck",
      subject: member.id,
      data: { entry: id, reason: "On the crew list, but did not arrive" },
    }),
  );
  const personnel = Math.max(Number(about.fields.personnel ?? 0), peopleWith(about).length) - 1;
  const riders = peopleWith(member).map(nameOf).join(", ");
  const detail = riders && `Its riders are still checked in: ${riders}. Tap Not here for any who did not come.`;
  if (await trySave([...strikes, ...(isOnePerson(member.fields) ? [correction(about.id, { personnel })] : [])]))
    announce({ tone: riders ? "warn" : "info", title: "Check-in voided", name: nameOf(member), detail });
}

function NotIn({ about, order }: { about: Resource; order: Order }) {
  const absent = [...awaited(about, order), ...order.crew.filter((member) => lacks(member).length)];
  const missing = absent.filter(({ id }) => !peopleWith(about).some((each) => each.id === id));
  return missing.length ? (
    <section>
      <h2>Listed, not checked in with it</h2>
      <ul class="list">
        {missing.map((member) => (
          <li key={member.id} class="item">
            <span class="grow">
              <strong>{member.name}</strong>
              {lacks(member).length > 0 && <span class="mistake">To be replaced: {lacks(member).join(", ")}</span>}
            </span>
            {may("checked_in") && !lacks(member).length && (
              <button
                type="button"
                aria-label={`Check in: ${member.name}`}
                onClick={once(() => admitCrew(about, order, [member]))}
              >
                Check in
              </button>
            )}
          </li>
        ))}
      </ul>
    </section>
  ) : null;
}

const TYPING: FieldName[] = ["type", "kind"];

/** Each tap is saved as it is made. */
export function KindAndType({ about }: { about: Resource }) {
  const order = orderOf(about);
  const short = order && fallsShort(about.fields, order.terms);
  const known: Data = about.fields;
  const choose = (name: DataName, value: string) =>
    record([correction(about.id, { [name]: value })], { title: "Corrected", name: nameOf(about) });
  const offered = (name: DataName, choices: string[][]) => [
    ...new Set([order?.terms[name], known[name], ...choices.map(([value]) => value)].map(text).filter(Boolean)),
  ];
  const fields = TYPING.flatMap((name) => formFields("corrected").filter((field) => field.name === name));
  return (
    <Page title={nameOf(about)} subtitle={describe(about.fields)} action={done}>
      {order && (
        <p class={short ? "callout warn" : "callout good"}>
          <strong>{short ? "Below the order." : "It meets the order."}</strong> Ordered: {wanted(order)}.
        </p>
      )}
      {fields.map(({ name, label, choices }) => (
        <fieldset key={name} class="field">
          <legend>{label}</legend>
          <div class="tiles">
            {offered(name, choices)
              .sort()
              .map((value) => (
                <button
                  key={value}
                  type="button"
                  aria-pressed={value === known[name]}
                  onClick={once(() => choose(name, value))}
                >
                  {value}
                </button>
              ))}
          </div>
        </fieldset>
      ))}
    </Page>
  );
}
