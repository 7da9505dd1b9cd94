import type { ComponentChildren } from "preact";
import { Icon } from "./Icon";
import { NoticeCard } from "./NoticeCard";
import { back } from "./route";

interface Props {
  title: string;
  /** Whom it is about, large enough to check against the vehicle or the tag. */
  name?: string;
  subtitle?: string;
  /** One of the three screens on the tab bar, which has no Back. */
  top?: boolean;
  /** The main action, held at the thumb. */
  action?: ComponentChildren;
  children: ComponentChildren;
}

export function Page({ title, name, subtitle, top, action, children }: Props) {
  return (
    <>
      <div class="page">
        <div class="page-head">
          {!top && (
            <button type="button" class="plain" aria-label="Back" onClick={back}>
              <Icon name="arrow-left" />
            </button>
          )}
          <div>
            <h1>{title}</h1>
            {name && <p class="subject">{name}</p>}
            {subtitle && <p class="quiet">{subtitle}</p>}
          </div>
        </div>
        {children}
      </div>
      <div class="thumb">
        <NoticeCard brief />
        {action}
      </div>
    </>
  );
}
