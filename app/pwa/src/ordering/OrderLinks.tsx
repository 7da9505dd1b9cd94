/** What a resource's page says of its order. */

import { isPresent, type Resource } from "../rules/shapes";
import { Icon } from "../ui/Icon";
import { href } from "../ui/route";
import { may } from "../ui/words";
import { awaited } from "./arriving";
import { orderOf } from "./order";

export function OrderLinks({ about }: { about: Resource }) {
  const order = orderOf(about);
  if (!order) return null;
  const missing = awaited(about, order).length;
  return (
    <>
      <a class="button" href={href("order", about.id)}>
        <Icon name="file-text" /> Order {order.number}
        {order.cancelled && ", cancelled"}
      </a>
      {isPresent(about) && order.crew.length > 0 && may("checked_in") && (
        <a class="button" href={href("heads", about.id)}>
          <Icon name="users" /> {missing ? `Crew: ${missing} not checked in` : "Its crew"}
        </a>
      )}
    </>
  );
}
