/** Radios and other property, listed until they are returned or accounted for. */

import { useLayoutEffect, useRef } from "preact/hooks";
import { FormPage } from "../forms/FormPage";
import { Inputs, Mistake, Tick } from "../forms/Inputs";
import { toggled, withoutBlanks } from "../forms/typed";
import { useForm } from "../forms/useForm";
import { convoy } from "../resources/teams";
import { clashesOf, itemWords, type Loan, loans } from "../rules/demob/lent-property";
import { type Data, isPresent, nameOf, type Resource, text } from "../rules/shapes";
import { identify } from "../scanner/identify";
import { useScanner } from "../scanner/useScanner";
import type { Draft } from "../store/outbox";
import { state } from "../store/state";
import { Icon } from "../ui/Icon";
import { announce } from "../ui/notice";
import { once } from "../ui/once";
import { href, replace, route, stepPath } from "../ui/route";
import { flagWords, formFields, plural, roleLabel, when } from "../ui/words";
import { isMine, issuedNotice, loansOf, oneItem, returns, takeBack } from "./counter";

function out(about: Resource, unit: string): Loan[] {
  return loans(convoy(about)).filter(({ issue }) => issue.data.unit === unit);
}

/** Who else was issued a resource's items. It also lists those that no task asks for: it left with them. */
export function PropertyHeld({ about }: { about: Resource }) {
  const isInTasks = ({ issue }: Loan) => isPresent(about) && about.steps.includes(issue);
  const mine = loans([about]).filter((loan) => isMine(loan) && !isInTasks(loan));
  return (
    <>
      {clashesOf(about, state.resources).map(({ issue, other }) => (
        <p key={issue.id + other} class="callout bad">
          <strong>
            {itemWords(issue)} is also issued to {other}.
          </strong>{" "}
          {isMine({ holder: about, issue })
            ? flagWords("issued_twice")[1]
            : `Tell the ${roleLabel(text(issue.data.unit))}.`}
        </p>
      ))}
      {mine.length > 0 && (
        <ul class="list">
          {mine.map((loan) => (
            <LoanRow key={loan.issue.id} loan={loan} />
          ))}
        </ul>
      )}
    </>
  );
}

function LoanRow({ loan }: { loan: Loan }) {
  const words = itemWords(loan.issue);
  return (
    <li class="item">
      <span class="grow">
        <strong>{words}</strong>
        <span class="quiet">Issued {when(loan.issue.at)}</span>
      </span>
      <button type="button" aria-label={`Take back ${words}`} onClick={once(() => takeBack([loan]))}>
        Take back
      </button>
    </li>
  );
}

/** The address may give a number and a kind after the unit. */
export function IssueProperty({ about, unit }: { about: Resource; unit: string }) {
  const [number = "", item = ""] = route().slice(4);
  const form = useForm(`issue:${about.id}:${unit}:${number}`, { number, item });
  const fields = formFields("property_issued");
  const held = loansOf(oneItem(unit, text(form.typed.item), text(form.typed.number)));
  const others = held.filter(({ holder }) => holder.id !== about.id);
  const hasItAlready = others.length < held.length;
  useScanner(async (code) => {
    const scanned = await identify(code);
    if (scanned && "badge" in scanned) form.set({ number: code.trim() });
    else if (scanned) announce({ tone: "warn", title: "That is not an item", detail: "Save this first, or go back." });
  });

  function submit(leavesOthers: boolean) {
    const typed = form.read(fields);
    if (!typed) return undefined;
    const data: Data = { ...withoutBlanks(typed), unit };
    if (data.number) data.quantity ??= 1;
    if (data.quantity === 0) return void form.fail({ quantity: "It must be 1 or more." });
    if (data.number && data.quantity !== 1)
      return void form.fail({ quantity: "An item with a number is one item. Clear this, or clear the number." });
    const takenBack = leavesOthers ? [] : others;
    if (hasItAlready && !takenBack.length) return void form.fail({ number: `${nameOf(about)} has it already.` });
    const issue: Draft[] = hasItAlready ? [] : [{ kind: "property_issued", subject: about.id, data }];
    return { drafts: [...returns(takenBack), ...issue], notice: issuedNotice(data, about, takenBack) };
  }

  return (
    <FormPage
      title="Issue property"
      subtitle={`To ${nameOf(about)}`}
      button={others.length ? "Take back and issue" : "Issue it"}
      secondButton={others.length && !hasItAlready ? "Both have one" : undefined}
      form={form}
      submit={submit}
    >
      <Inputs fields={fields.filter(({ name }) => name !== "quantity")} form={form} />
      {others.length > 0 && <WhoHasIt others={others} />}
      <Inputs fields={fields.filter(({ name }) => name === "quantity")} form={form} />
      {!number && (
        <button type="button" onClick={() => replace("property", about.id)}>
          <Icon name="scan-line" /> Scan it with the camera
        </button>
      )}
    </FormPage>
  );
}

function WhoHasIt({ others }: { others: Loan[] }) {
  const box = useRef<HTMLParagraphElement>(null);
  useLayoutEffect(() => box.current?.scrollIntoView({ block: "nearest" }), []);
  return (
    <p class="callout warn" role="alert" ref={box}>
      {others.map(({ holder, issue }) => (
        <strong key={issue.id}>
          {itemWords(issue)} is with {nameOf(holder)}, since {when(issue.at)}.{" "}
        </strong>
      ))}
    </p>
  );
}

export function PropertyOut({ about, unit }: { about: Resource; unit: string }) {
  const items = out(about, unit);
  return items.length ? (
    <a class="callout warn" href={href(...stepPath(about.id, "property_settled", unit))}>
      Still out: {items.map(({ issue }) => itemWords(issue)).join(", ")}. Take it back.
    </a>
  ) : null;
}

export function SettleProperty({ about, unit }: { about: Resource; unit: string }) {
  const items = out(about, unit);
  const form = useForm(`settle:${about.id}:${unit}`, {
    outcome: "Returned",
    issues: items.length === 1 ? [items[0]?.issue.id] : [],
  });
  const issues = form.typed.issues as string[];
  const fields = formFields("property_settled");

  function submit() {
    const chosen = items.filter(({ issue }) => issues.includes(issue.id));
    if (!chosen.length) return void form.fail({ issues: "Tick at least one item." });
    const data = form.read(fields);
    if (!data) return undefined;
    const drafts = chosen.map(
      ({ holder, issue }): Draft => ({
        kind: "property_settled",
        subject: holder.id,
        data: { ...withoutBlanks(data), issue: issue.id },
      }),
    );
    return { drafts, notice: { title: `${data.outcome}: ${plural(chosen.length, "item")}`, name: nameOf(about) } };
  }

  return (
    <FormPage title="Take back property" subtitle={nameOf(about)} button="Save" form={form} submit={submit}>
      <div id="field-issues">
        <Mistake form={form} name="issues" />
        {items.map(({ holder, issue }) => (
          <Tick
            key={issue.id}
            label={itemWords(issue)}
            hint={nameOf(holder)}
            on={issues.includes(issue.id)}
            onChange={(on) => form.set({ issues: toggled(issues, issue.id, on) })}
          />
        ))}
      </div>
      <Inputs fields={fields} form={form} />
    </FormPage>
  );
}
