/** How a leader gets to their order: by its code or from a list once, and from the Me tab after that. */

import { scanAtCheckOut } from "../demob/check-out";
import { Stage, Summary } from "../resources/ResourceRow";
import { last } from "../rules/progress";
import { nameOf, type Resource } from "../rules/shapes";
import { Viewfinder } from "../scanner/Viewfinder";
import { recall, remember } from "../store/drafts";
import { briefing, resource, state } from "../store/state";
import { Icon } from "../ui/Icon";
import { Page } from "../ui/Page";
import { href, route } from "../ui/route";
import { asOf, holdsRole } from "../ui/words";
import { hasLeft, ordering, orderOf } from "./order";

const REMEMBERED = 3;
const key = () => `my-orders:${briefing().incident.id}`;
export const mine = () => recall<string[]>(key()) ?? [];

export const noteMine = (id: string) => remember(key(), [...new Set([id, ...mine()])].slice(0, REMEMBERED));

const latestChange = (id: string) => last(orderOf(resource(id))?.steps ?? [], "order_amended", "order_cancelled");
export const noteRead = (id: string) => remember(`order-read:${id}`, latestChange(id)?.id);

/** Until the leader has opened the order since it changed. */
export function OrderBand() {
  const id =
    holdsRole("leader") &&
    mine().find((each) => latestChange(each) && latestChange(each)?.id !== recall(`order-read:${each}`));
  return id && route()[0] !== "order" ? (
    <a class="band alarm" href={href("order", id)}>
      Your order {latestChange(id)?.kind === "order_cancelled" ? "is cancelled" : "has changed"}: read it
    </a>
  ) : null;
}

export function MyOrders() {
  if (!holdsRole("leader")) return null;
  return (
    <>
      <Orders resources={mine().map(resource)} />
      {ordering() && (
        <a class="button" href={href("orders")}>
          <Icon name="file-text" /> {mine().length ? "Find another order" : "Find my order"}
        </a>
      )}
    </>
  );
}

export function FindOrder() {
  const open = [...state.resources.values()].filter((each) => each.stage !== "home" && orderOf(each));
  open.sort((a, b) => nameOf(a).localeCompare(nameOf(b), "en", { numeric: true }));
  return (
    <Page title="Find an order" subtitle={asOf()}>
      <Viewfinder prompt="Scan the code on the order" onCode={scanAtCheckOut} />
      <Orders resources={open} />
      {!open.length && (
        <p class="quiet">No order has reached this phone. The code on a printed one works without it.</p>
      )}
    </Page>
  );
}

function Orders({ resources }: { resources: Resource[] }) {
  const found = resources.flatMap((about) => [orderOf(about)].flatMap((order) => (order ? [{ about, order }] : [])));
  return (
    <ul class="list">
      {found.map(({ about, order }) => (
        <li key={about.id}>
          <a class="item" href={href("order", about.id)}>
            <Summary fields={{ ...order.fields, order_number: `Order ${order.number}` }}>
              {order.cancelled ? (
                <span class="stage struck">Cancelled</span>
              ) : about.stage === "expected" ? (
                <span class="stage">{hasLeft(order) ? "En route" : "Not left yet"}</span>
              ) : (
                <Stage resource={about} />
              )}
            </Summary>
            <Icon name="chevron-right" />
          </a>
        </li>
      ))}
    </ul>
  );
}
