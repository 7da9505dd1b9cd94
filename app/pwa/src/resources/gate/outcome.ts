import type { Draft } from "../../store/outbox";
import type { Said } from "../../ui/notice";

/** The entries of one scan or tap, and the words that will answer it. */
export interface Outcome {
  drafts: Draft[];
  said: Said;
}
