/** Each member at the point of departure. Whoever lacks anything, or did not come, is to be replaced. */

import { FormPage, type Outcome } from "../forms/FormPage";
import { Input, Tick } from "../forms/Inputs";
import { toggled } from "../forms/typed";
import { type Form, useForm } from "../forms/useForm";
import { isVehicle } from "../rules/classes";
import { coming, lacks, type Member, people } from "../rules/crew";
import { samePerson } from "../rules/person-names";
import { plain } from "../rules/search";
import { type Data, type Field, nameOf, text } from "../rules/shapes";
import { DOUBTS, identify } from "../scanner/identify";
import { Viewfinder } from "../scanner/Viewfinder";
import { state } from "../store/state";
import { Icon } from "../ui/Icon";
import { NoticeCard } from "../ui/NoticeCard";
import { announce } from "../ui/notice";
import { back, go, href } from "../ui/route";
import { declared } from "../ui/words";
import type { Props } from "./OrderPage";
import type { Order } from "./order";
import { checklists } from "./tasks";

const ABSENT = "Did not come";
/** The most that an entry's list holds. */
const MOST = 40;

function lineOf(order: Order, id: string, name: string): Member | undefined {
  const crew = people(order.crew);
  return crew.find((each) => each.id === id) ?? crew.find((each) => samePerson(each.name, name));
}

/** So that their own tag finds the same person at the incident. */
function onRoster(order: Order, name: string): string | undefined {
  const agency = plain(text(order.fields.agency));
  const found = [...state.holders.values()].filter(
    ({ stage, fields }) =>
      stage !== "retired" && samePerson(text(fields.name), name) && plain(text(fields.agency)) === agency,
  );
  return found.length === 1 ? found[0]?.id : undefined;
}

export function ScanCrew({ about, order }: Props) {
  const warn = (title: string, detail = "Tap their name on the list, or type it.") =>
    announce({ tone: "warn", title, detail });

  function open(id: string, name: string) {
    const line = lineOf(order, id, name);
    const act = () => go("verify", about.id, id, name);
    if (!line?.verified) return act();
    const title = lacks(line).length ? "To be replaced" : "Verified";
    announce({ tone: lacks(line).length ? "warn" : "info", title, name, offer: { label: "Verify again", act } });
  }

  async function onCode(code: string) {
    const scanned = await identify(code);
    if (!scanned) return;
    if ("name" in scanned) return open("", scanned.name);
    if ("badge" in scanned) return warn("That badge is linked to nobody");
    const { subject, fields, doubt, paper } = scanned.who;
    if (doubt) return warn(DOUBTS[doubt][0]);
    if (paper) return warn("That is an order", "Scan each member's tag, licence or badge.");
    if (isVehicle(fields)) return go("checklist", about.id, "vehicle", nameOf({ fields }));
    open(subject, text(fields.name));
  }

  const verified = coming(order.crew).filter((member) => member.verified).length;
  return (
    <>
      <div class="page-head bar">
        <div>
          <h1>{nameOf(order)}</h1>
          <p class="quiet">{verified} verified so far</p>
        </div>
      </div>
      <div class="scanning">
        <Viewfinder prompt="Scan a tag, licence or badge" onCode={onCode} />
        <NoticeCard />
      </div>
      <div class="thumb">
        <div class="row">
          <a class="button tall" href={href("verify", about.id)}>
            <Icon name="user-plus" /> No tag
          </a>
          <button type="button" class="main" onClick={back}>
            <Icon name="check" /> Done
          </button>
        </div>
      </div>
    </>
  );
}

/** A licence gives a name and no id, and a blank tag an id and no name. */
export function Verify({ about, order, id = "", name = "" }: Props & { id?: string; name?: string }) {
  const given = lineOf(order, id, name);
  const form = useForm(`verify:${about.id}:${id}:${name}`, { name, lacks: given ? lacks(given) : [] });
  const nameField = declared().kinds.member_verified?.fields.find((field) => field.name === "name") as Field;
  const items = checklists("member").flatMap(([, list]) => list.items);
  const missing = (form.typed.lacks as string[]).filter((item) => [ABSENT, ...items].includes(item));
  const tick = (item: string) => (
    <Tick
      key={item}
      label={item}
      on={missing.includes(item)}
      onChange={(on) => form.set({ lacks: toggled(missing, item, on) })}
    />
  );

  function submit(): Outcome | undefined {
    const typed = text(form.read([nameField])?.name);
    if (!typed) return undefined;
    const line = lineOf(order, text(form.typed.listed) || id, typed);
    if (!name && line?.verified)
      return void form.fail({ name: `${line.name} is on the list already. If this is someone else, add an initial.` });
    const member = id || line?.id || onRoster(order, typed) || crypto.randomUUID();
    const has = missing.includes(ABSENT) ? [] : items.filter((item) => !missing.includes(item));
    const listed = line && line.id !== member && { listed: line.id };
    const data: Data = { member, name: typed, ...listed, has: has.slice(0, MOST), lacks: missing.slice(0, MOST) };
    const said = missing.length ? { tone: "warn" as const, title: "To be replaced" } : { title: "Verified" };
    return { drafts: [{ kind: "member_verified", subject: about.id, data }], notice: { ...said, name: typed } };
  }

  const button = missing.length ? "Mark to be replaced" : "Has everything";
  return (
    <FormPage title={name || "Add a member"} subtitle={nameOf(order)} button={button} form={form} submit={submit}>
      {!name && <Input field={nameField} form={form} focus />}
      {!given && name && <ListedAs order={order} form={form} />}
      {given && tick(ABSENT)}
      {checklists("member").map(([key, list]) => (
        <fieldset key={key} class="field lacking">
          <legend>{list.title}: tick only what is missing</legend>
          {list.items.map(tick)}
        </fieldset>
      ))}
    </FormPage>
  );
}

/** A tag may say Samuel where the list says Sam. */
function ListedAs({ order, form }: { order: Order; form: Form }) {
  const lines = people(order.crew).filter(({ verified }) => !verified);
  return lines.length ? (
    <fieldset class="field">
      <legend>That name is not on the list. Who is it?</legend>
      <div class="tiles">
        {[{ id: "", name: "Someone new" }, ...lines].map(({ id, name }) => (
          <button
            key={id}
            type="button"
            aria-pressed={text(form.typed.listed) === id}
            onClick={() => form.set({ listed: id })}
          >
            {name}
          </button>
        ))}
      </div>
    </fieldset>
  ) : null;
}
