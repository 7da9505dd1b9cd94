/** The screens of an ordered resource, by the first part of their route. */

import type { ComponentChildren } from "preact";
import { RoadEntry } from "../claims/RoadEntry";
import { RoadLog } from "../claims/RoadLog";
import { ResourcePage } from "../resources/ResourcePage";
import type { Kind } from "../rules/names";
import type { Resource } from "../rules/shapes";
import { may } from "../ui/words";
import { AnotherVehicle, Checklist } from "./Checklist";
import { Heads, KindAndType } from "./Heads";
import { BackAtBase, Leave, OrderPage, type Props } from "./OrderPage";
import { orderOf } from "./order";
import { ScanCrew, Verify } from "./Verify";
import { ROAD_LOGS, type RoadKind } from "./words";

type Screen<T> = (about: T, ...path: string[]) => ComponentChildren;

/** With no order, or no role that may write that kind of entry, the resource's own page is shown. */
function needing(kind: Kind | "", screen: Screen<Props>): Screen<Resource> {
  return (about, ...path) => {
    const order = orderOf(about);
    return (order && (!kind || may(kind)) && screen({ about, order }, ...path)) || <ResourcePage about={about} />;
  };
}

const isRoadLog = (kind: string): kind is RoadKind => ROAD_LOGS.some((each) => each === kind);

export const OF_AN_ORDER: Record<string, Screen<Resource>> = {
  heads: (about) => <Heads about={about} />,
  typing: needing("corrected", ({ about }) => <KindAndType about={about} />),
  order: needing("", (props) => <OrderPage {...props} />),
  "crew-scan": needing("member_verified", (props) => <ScanCrew {...props} />),
  verify: needing("member_verified", (props, id, name) => <Verify {...props} id={id} name={name} />),
  checklist: needing("item_ticked", (props, key, name) => <Checklist {...props} checklist={key} vehicle={name} />),
  convoy: needing("item_ticked", (props) => <AnotherVehicle {...props} />),
  leave: needing("departed", (props) => <Leave {...props} />),
  "back-at-base": needing("back_at_base", (props) => <BackAtBase {...props} />),
  "road-log": needing("mileage_logged", ({ about }) => <RoadLog about={about} />),
  "road-entry": needing(
    "mileage_logged",
    (props, kind = "", finishing) => isRoadLog(kind) && <RoadEntry {...props} kind={kind} finishing={finishing} />,
  ),
};
