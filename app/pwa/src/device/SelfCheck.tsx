import { useEffect, useState } from "preact/hooks";
import { state } from "../store/state";
import { Icon } from "../ui/Icon";
import { Page } from "../ui/Page";
import { replace } from "../ui/route";
import { type Check, selfCheck } from "./self-check";

export function SelfCheck() {
  const [checks, setChecks] = useState<Check[]>();
  const run = () => selfCheck().then(setChecks);
  useEffect(() => void run(), [state.offlineReady]);
  const wanting = checks?.filter(({ good }) => !good).length;
  const action = (
    <button type="button" class="main" onClick={() => replace()}>
      {state.session ? "Start work" : "Go on to join"}
    </button>
  );
  return (
    <Page
      title="Check this phone"
      subtitle={
        !checks ? "Checking…" : wanting ? `${wanting} of ${checks.length} need a look` : "It is ready for the field"
      }
      top
      action={action}
    >
      <ul class="list">
        {checks?.map(({ name, good, advice }) => (
          <li key={name} class={`item task ${good ? "done" : "open"}`}>
            <Icon name={good ? "circle-check" : "triangle-alert"} />
            <span class="grow">
              <strong>
                {name}: {good ? "yes" : "no"}
              </strong>
              {!good && <span class="quiet">{advice}</span>}
            </span>
          </li>
        ))}
      </ul>
      <button type="button" onClick={run}>
        Check again
      </button>
    </Page>
  );
}
