/** The resources by id, with indexes, so that a scan takes no longer in a large incident than in a small one. */

import type { Resource } from "../rules/shapes";

/** Gives the keys to file a resource under. It may look at nothing but the resource. */
export type Index = (resource: Resource) => string[];
type Drawers = Map<string, Set<Resource>>;

export class Catalogue extends Map<string, Resource> {
  private readonly indexes = new Map<Index, Drawers>();
  private readonly touched = new Set<string>();

  /** The ids that were set or deleted since this was last asked. The head count is the one that asks. */
  takeTouched(): string[] {
    const ids = [...this.touched];
    this.touched.clear();
    return ids;
  }

  /** An index is built when it is first used, and kept up from then on. */
  under(index: Index, key: string): Resource[] {
    let drawers = this.indexes.get(index);
    if (!drawers) {
      drawers = new Map();
      for (const resource of this.values()) file(resource, index, drawers);
      this.indexes.set(index, drawers);
    }
    return [...(drawers.get(key) ?? [])];
  }

  override set(id: string, resource: Resource): this {
    this.unfile(id);
    for (const [index, drawers] of this.indexes) file(resource, index, drawers);
    return super.set(id, resource);
  }

  override delete(id: string): boolean {
    this.unfile(id);
    return super.delete(id);
  }

  override clear(): void {
    for (const id of this.keys()) this.touched.add(id);
    this.indexes.clear();
    super.clear();
  }

  private unfile(id: string): void {
    this.touched.add(id);
    const old = this.get(id);
    if (old) for (const [index, drawers] of this.indexes) for (const key of index(old)) drawers.get(key)?.delete(old);
  }
}

function file(resource: Resource, index: Index, drawers: Drawers): void {
  for (const key of index(resource)) drawers.set(key, (drawers.get(key) ?? new Set<Resource>()).add(resource));
}
