import type { Design } from "../design/document";
import { isObject, type Json } from "../design/json";

/** A design on its way to the worker. A file that the worker already has travels as its number alone. */
export interface Parcel {
  design: Design;
  files: { name: string; id: number; content?: Json }[];
}

/** Packs designs for one worker, so that an edit does not copy a large data file again. */
export class Packer {
  private sent = new Map<Json | undefined, number>();
  private nextId = 0;

  pack(design: Design): Parcel {
    if (!isObject(design.files)) return { design, files: [] };
    const known = this.sent;
    this.sent = new Map();
    const files = Object.entries(design.files).map(([name, content]) => {
      const id = known.get(content) ?? this.nextId++;
      this.sent.set(content, id);
      return known.has(content) ? { name, id } : { name, id, content };
    });
    return { design: { ...design, files: {} }, files };
  }
}

/** The other end. A file keeps its identity from parcel to parcel, so that what was read from it can be cached. */
export class Unpacker {
  private received = new Map<number, Json | undefined>();

  unpack({ design, files }: Parcel): Design {
    if (!isObject(design.files)) return design;
    const known = this.received;
    this.received = new Map(files.map(({ id, content }) => [id, known.has(id) ? known.get(id) : content]));
    return { ...design, files: Object.fromEntries(files.map(({ name, id }) => [name, this.received.get(id)])) };
  }
}
