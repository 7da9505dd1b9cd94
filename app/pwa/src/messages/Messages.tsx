/** The list of messages, one message with its replies, and the band that tells of a new one. */

import { useEffect } from "preact/hooks";
import { state } from "../store/state";
import { Icon } from "../ui/Icon";
import { Page } from "../ui/Page";
import { href, route } from "../ui/route";
import { plural, when } from "../ui/words";
import { isUnread, mailbox, markRead, type Progress, progress } from "./mailbox";
import type { Message } from "./shapes";

const asOf = () => (state.session?.syncedAt ? `As of ${when(state.session.syncedAt)}` : "Not synced yet");

export function MessageBand() {
  const [only, ...others] = state.messages.filter(isUnread);
  if (!only || route()[0]?.startsWith("message")) return null;
  return (
    <a class="band mail" href={others.length ? href("messages") : href("message", only.id)}>
      <Icon name="mail" />
      <span>
        {others.length
          ? plural(others.length + 1, "new message")
          : `${only.mine ? "Reply" : "Message"}: ${only.subject}`}
      </span>
    </a>
  );
}

export function Messages() {
  const all = mailbox();
  const action = (
    <a class="button main" href={href("message-new")}>
      <Icon name="pen-line" /> Write a message
    </a>
  );
  return (
    <Page title="Messages" subtitle={asOf()} action={action}>
      {!all.length && <p>None yet. Write an ICS 213 to a position or a person, with or without a signal.</p>}
      <ul class="list">
        {all.map((message) => (
          <Row key={message.id} message={message} />
        ))}
      </ul>
    </Page>
  );
}

function Row({ message }: { message: Message }) {
  const { tone, words } = progress(message);
  return (
    <li>
      <a class="item" href={href("message", message.id)}>
        <span class="grow">
          <strong>{message.subject}</strong>
          <span class="quiet">
            {message.mine ? `To ${message.to}` : `From ${message.from}`} · {when(message.at)}
          </span>
          <span class="facts">
            {isUnread(message) && <span class="stage new">New</span>}
            <span class={`stage ${tone}`}>{words}</span>
          </span>
        </span>
        <Icon name="chevron-right" />
      </a>
    </li>
  );
}

export function OneMessage({ id }: { id: string }) {
  const message = mailbox().find((each) => each.id === id);
  useEffect(() => message && markRead(message));
  if (!message) return <Messages />;
  const action = !message.mine && (
    <a class="button main" href={href("message-reply", id)}>
      <Icon name="pen-line" /> Reply
    </a>
  );
  return (
    <Page title={message.subject} subtitle={asOf()} action={action}>
      {(message.mine || message.replies.length > 0) && <MessageStatus {...progress(message)} />}
      <Letter message={message} />
      {message.replies.map(({ id, from, at, reply }) => (
        <section key={id} class="letter">
          <h2>Reply, {when(at)}</h2>
          <p class="quiet">From {from}</p>
          <p class="written">{reply}</p>
        </section>
      ))}
    </Page>
  );
}

export function Letter({ message }: { message: Message }) {
  return (
    <section class="letter">
      <h2>Message, {when(message.at)}</h2>
      <p class="quiet">
        From {message.from}
        <br />
        To {message.to}
      </p>
      <p class="written">{message.message}</p>
      {message.approved && <p class="quiet">Approved by {message.approved}</p>}
    </section>
  );
}

function MessageStatus({ tone, words, detail }: Progress) {
  return (
    <p class={`callout standing ${tone}`}>
      <strong>{words}</strong> {detail}
    </p>
  );
}
