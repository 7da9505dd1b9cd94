/** ICS 213 as the server sends it. `app/api/messages.py` defines it. */

import type { Entry } from "../rules/shapes";

export interface Reply {
  id: string;
  at: string;
  from: string;
  reply: string;
}

export interface Message {
  id: string;
  at: string;
  to: string;
  from: string;
  subject: string;
  message: string;
  approved: string;
  /** This phone sent it. Any other is addressed to this phone. */
  mine: boolean;
  /** It was answered before this phone joined. */
  dealt_with: boolean;
  delivered: { by: string; at: string }[];
  replies: Reply[];
}

export interface Person {
  id: string;
  name: string;
  role: string;
  at_the_desk: boolean;
}

export const isOfAMessage = ({ kind }: Entry) => kind.startsWith("message_");
