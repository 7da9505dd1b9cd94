import type { ComponentChildren } from "preact";
import { href } from "../route";
import { isOffSite, missingReport } from "../rules/progress";
import { isPresent, nameOf, type Resource, type Values } from "../rules/shapes";
import { describe, look, stageLabel } from "../words";
import { Icon } from "./Icon";

export function Summary({ fields, children }: { fields: Values; children?: ComponentChildren }) {
  const { card, icon } = look(fields);
  return (
    <>
      <span class={`t-card ${card}`}>
        <Icon name={icon} />
      </span>
      <span class="grow">
        <strong>{nameOf({ fields })}</strong>
        <span class="quiet">{describe(fields)}</span>
        {children}
      </span>
    </>
  );
}

export function Stage({ resource }: { resource: Resource }) {
  if (missingReport(resource.steps)) return <span class="stage bad">Reported missing</span>;
  return (
    <span class={`stage ${resource.stage}`}>
      {stageLabel(resource)}
      {isPresent(resource) && isOffSite(resource.steps) && ", off site"}
    </span>
  );
}

export function ResourceRow({ resource, depth = 0 }: { resource: Resource; depth?: number }) {
  return (
    <li class={depth > 1 ? "nested" : ""}>
      <a class="item" href={href("resource", resource.id)}>
        <Summary fields={resource.fields}>
          <Stage resource={resource} />
        </Summary>
        <Icon name="chevron-right" />
      </a>
    </li>
  );
}
