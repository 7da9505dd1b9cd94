import type { Kind } from "../rules/names";
import type { Table } from "../rules/shapes";

/** The title and the button of each form from the point of departure on. */
export const STEPS = {
  departed: ["Leave for the incident", "Leave now"],
  back_at_base: ["Back at base", "Everyone is back"],
  mileage_logged: ["Log mileage", "Save the mileage"],
  expense_logged: ["Log an expense", "Save the expense"],
  loss_reported: ["Make a report", "Save the report"],
} as const satisfies Table<Kind, [title: string, button: string]>;

export const ROAD_LOGS = ["mileage_logged", "expense_logged", "loss_reported"] as const satisfies Kind[];
export type RoadKind = (typeof ROAD_LOGS)[number];
