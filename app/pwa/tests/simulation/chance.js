// Every choice comes from the seed. Each name has a stream of its own, so one more draw there changes no other.
import { createHash } from "node:crypto";

export class Chance {
  constructor(name) {
    this.name = name;
    this.drawn = 0;
  }

  of = (part) => new Chance(`${this.name}/${part}`);
  bytes = () =>
    createHash("sha256")
      .update(`${this.name}#${this.drawn++}`)
      .digest();
  fraction = () => this.bytes().readUInt32BE() / 2 ** 32;
  between = (least, most) => least + Math.floor(this.fraction() * (most - least + 1));
  pick = (choices) => choices[this.between(0, choices.length - 1)];
  uuid = () =>
    this.bytes()
      .toString("hex")
      .replace(/(.{8})(.{4}).(...).(...)(.{12}).*/, "$1-$2-4$3-8$4-$5");

  shuffled(items) {
    const left = [...items];
    return items.map(() => left.splice(this.between(0, left.length - 1), 1)[0]);
  }

  /** Deals each name as often as its count, then shuffles again. Unlike dice, a deck cannot leave one out. */
  deck(counts) {
    const all = Object.entries(counts).flatMap(([name, count]) => Array(count).fill(name));
    let cards = [];
    return () => {
      if (!cards.length) cards = this.shuffled(all);
      return cards.pop();
    };
  }
}
