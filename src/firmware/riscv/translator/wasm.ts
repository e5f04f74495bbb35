/** WebAssembly's opcodes, by their names in its specification. They work on i32 unless named otherwise. */
// prettier-ignore
export const OP = {
  block: 0x02, loop: 0x03, if: 0x04, else: 0x05, end: 0x0b, br: 0x0c, br_if: 0x0d, br_table: 0x0e,
  call_indirect: 0x11, local_get: 0x20, local_set: 0x21, local_tee: 0x22,
  load: 0x28, load8_s: 0x2c, load8_u: 0x2d, load16_s: 0x2e, load16_u: 0x2f, store: 0x36, store8: 0x3a, store16: 0x3b,
  const: 0x41, i64_const: 0x42, eqz: 0x45, eq: 0x46, ne: 0x47, lt_s: 0x48, lt_u: 0x49, ge_s: 0x4e, ge_u: 0x4f,
  add: 0x6a, sub: 0x6b, mul: 0x6c, div_s: 0x6d, div_u: 0x6e, rem_s: 0x6f, rem_u: 0x70,
  and: 0x71, or: 0x72, xor: 0x73, shl: 0x74, shr_s: 0x75, shr_u: 0x76,
  i64_mul: 0x7e, i64_shr_u: 0x88, wrap_i64: 0xa7, i64_extend_s: 0xac, i64_extend_u: 0xad,
} as const;

const I32 = 0x7f;
const NO_RESULT = 0x40;

/** Every function here takes and gives one i32. */
export type WasmFunction = (argument: number) => number;

function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7)];
}

const name = (text: string): number[] => [text.length, ...Array.from(text, (letter) => letter.charCodeAt(0))];
const section = (id: number, content: number[]): number[] => [id, ...unsigned(content.length)].concat(content);

type Label = string | number;

/** Writes the body of one function. Branches name their targets, and this works out the depths. */
export class Assembler {
  private readonly code: number[] = [];
  private readonly labels: (Label | undefined)[] = [];

  op(...bytes: number[]): this {
    this.code.push(...bytes);
    return this;
  }

  constant(value: number): this {
    this.code.push(OP.const);
    let rest = value | 0;
    for (; rest < -0x40 || rest >= 0x40; rest >>= 7) this.code.push((rest & 0x7f) | 0x80);
    return this.op(rest & 0x7f);
  }

  get(local: number): this {
    return this.op(OP.local_get, local);
  }

  set(local: number): this {
    return this.op(OP.local_set, local);
  }

  tee(local: number): this {
    return this.op(OP.local_tee, local);
  }

  /** Adds a constant to a local. */
  increase(local: number, amount: number): this {
    return amount === 0 ? this : this.get(local).constant(amount).op(OP.add).set(local);
  }

  /** A load or store, `offset` bytes past the address on the stack. */
  memory(opcode: number, offset = 0): this {
    return this.op(opcode, 0, ...unsigned(offset));
  }

  loadWord(place: number): this {
    return this.constant(0).memory(OP.load, place);
  }

  storeWord(place: number, local: number): this {
    return this.constant(0).get(local).memory(OP.store, place);
  }

  /** Opens a `block`, `loop` or `if`. */
  open(opcode: number, label?: Label): this {
    this.labels.push(label);
    return this.op(opcode, NO_RESULT);
  }

  /** Opens an `if` whose two arms each leave an i32. */
  choose(): this {
    this.labels.push(undefined);
    return this.op(OP.if, I32);
  }

  end(): this {
    this.labels.pop();
    return this.op(OP.end);
  }

  branch(label: Label, opcode: number = OP.br): this {
    return this.op(opcode, ...this.depthOf(label));
  }

  /** Branches to the label whose index is on the stack. */
  branchTable(labels: readonly Label[]): this {
    return this.op(OP.br_table, ...unsigned(labels.length - 1), ...labels.flatMap((label) => this.depthOf(label)));
  }

  /** Compiles the function, which has `locals` besides its argument. Without a table it cannot call. */
  instantiate(locals: number, memory: WebAssembly.Memory, table?: WebAssembly.Table): WasmFunction {
    const imports = [[...name("core"), ...name("memory"), 0x02, 0x00, ...unsigned(memory.buffer.byteLength >>> 16)]];
    if (table) imports.push([...name("core"), ...name("table"), 0x01, 0x70, 0x00, 0x00]);
    const body = [1, locals, I32].concat(this.code, OP.end);
    const bytes = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, [1, 0x60, 1, I32, 1, I32]),
      section(2, [imports.length, ...imports.flat()]),
      section(3, [1, 0]),
      section(7, [1, ...name("run"), 0x00, 0]),
      section(10, [1, ...unsigned(body.length)].concat(body)),
    );
    const module = new WebAssembly.Module(Uint8Array.from(bytes));
    return new WebAssembly.Instance(module, { core: table ? { memory, table } : { memory } }).exports
      .run as WasmFunction;
  }

  private depthOf(label: Label): number[] {
    return unsigned(this.labels.length - 1 - this.labels.lastIndexOf(label));
  }
}
