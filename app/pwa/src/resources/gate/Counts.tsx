import { state } from "../../store/state";
import { href, route } from "../../ui/route";
import { headCount } from "./head-count";

const COUNTED = [
  ["in", "on_site"],
  ["out", "off_site"],
  ["expected", "expected"],
] as const;

/** "61 in · 4 out · 12 expected", in people. Each opens its list. */
export function Counts() {
  const people = state.isOpening ? undefined : headCount();
  const [screen, shown] = route();
  return (
    <p class="counts">
      {COUNTED.map(([list, presence], place) => [
        place > 0 && " · ",
        <a key={list} href={href("search", list)} aria-current={screen === "search" && shown === list}>
          <span>
            <strong>{people?.[presence] ?? "…"}</strong> {list}
          </span>
        </a>,
      ])}
    </p>
  );
}
