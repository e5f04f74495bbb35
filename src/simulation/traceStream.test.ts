import { expect, test } from "vitest";
import { bus, cell, converter, core, load, source } from "../testing/parts";
import { designOf, start } from "../testing/simulate";
import { messyTraces } from "./messyTraces";
import { streamTrace } from "./traceStream";

const EVIL = "$end\n#9 x";
const parts = {
  main: bus(4),
  io: { kind: "functional_bus", base: "0x80000000" },
  cell: cell({ soc_init: 50 }),
  radio: load(0, {
    vref: 4,
    bus: "io",
    register_memory: 8,
    initial_state: "off",
    states: { write: { current: 2, delay: "1 us", next: EVIL }, [EVIL]: { current: 1 } },
  }),
  mcu: core(
    { period: "2 s", steps: [{ run: "1 s" }, { write: "radio", offset: 2, data: [1, 2] }] },
    { vref: 4, bus: "io" },
  ),
};

function textOf(request, design = designOf(parts, "6 s")) {
  let text = "";
  Array.from(streamTrace(start(design), request, (piece) => (text += piece)));
  return text;
}

/** Each variable's changes as `tick=value`, by its dotted name. */
function readVcd(text) {
  const [scopes, names, changes] = [[], {}, {}];
  let tick;
  for (const line of text.trim().split("\n")) {
    const words = line.split(" ");
    if (words[0] === "$scope") scopes.push(words[2]);
    else if (words[0] === "$upscope") scopes.pop();
    else if (words[0] === "$var") names[words[3]] = [...scopes, words[4]].join(".");
    else if (line[0] === "#") tick = line.slice(1);
    else if (line[0] !== "$") {
      const value =
        line[0] === "b" ? `0x${BigInt(`0${words[0]}`).toString(16)}` : line[0] === "r" ? words[0].slice(1) : line[0];
      (changes[names[words[1] ?? line.slice(1)]] ??= []).push(`${tick}=${value}`);
    }
  }
  return changes;
}

test("a VCD has reals, named states and the bus's lines, at exact times", () => {
  const text = textOf({ format: "vcd", toSeconds: 1.5 });
  const [begin, end] = ["1000000000000", "1000001000000"];
  expect(text).toContain("$timescale 1 ps $end");
  expect(readVcd(text)).toMatchObject({
    "radio.current": ["0=0", `${begin}=2`, `${end}=1`],
    "radio.in_state._end_9_x": ["0=0", `${end}=1`],
    "mcu.state": expect.arrayContaining([`0=0x${Buffer.from("active").toString("hex")}`]),
    "io.busy": ["0=0", `${begin}=1`, `${end}=0`],
    "io.address": ["0=0x0", `${begin}=0x80000002`],
    "io.size": ["0=0x0", `${begin}=0x2`],
    "io.direction": ["0=0", `${begin}=1`],
    "io.data": ["0=0x0", `${begin}=0x201`],
  });
});

test("a VCD of years takes a tick that keeps its times within 63 bits", () => {
  const text = textOf({ format: "vcd" }, designOf({ main: bus(), cell: cell() }, "20 y"));
  expect(text).toContain("$timescale 100 ps $end");
  expect(text.trim().split("\n").at(-1)).toBe("#6307200000000000000");
});

test.each([
  [{}, "2.5,10 3,1 3.000001,0 4,10 4.5,10"],
  [{ everySeconds: 1 }, "3,1 4,10"],
])("a window has only its own rows, with %o", (keys, rows) => {
  const text = textOf({ format: "csv", signals: ["mcu.current"], fromSeconds: 2.5, toSeconds: 4.5, ...keys });
  expect(text.trim().split("\n").slice(1).join(" ")).toBe(rows);
});

test("a window that lies outside the run is refused", () => {
  expect(() => textOf({ format: "csv", fromSeconds: 7 })).toThrow(/start at 7 s and end at 6 s/);
});

test("a log gives the charge as a fraction and a state as its number", () => {
  expect(textOf({ format: "log", signals: ["cell.soc", "mcu.state"], everySeconds: 9 })).toBe(
    "%time cell.soc mcu.state\n0 0.5 0\n",
  );
});

function tracing(trace) {
  const ask = (columns) => ({ messy: { tracing: { t: columns } } });
  const traced = {
    ...parts,
    main: { ...parts.main, ...ask({ bus_I: "current" }) },
    cell: { ...parts.cell, ...ask({ "the\ncell": "SoC" }) },
    boost: converter({ efficiency: 50 }),
    pv: { ...source(2, 4, "boost"), ...ask({ I: "current", V: "voltage" }) },
    mcu: { ...parts.mcu, ...ask({ I: "current" }) },
  };
  const design = designOf(traced, "6 s", ask({ filename: "t.log", resolution: { unit: "SC_SEC", mult: 3 }, ...trace }));
  return { design, ...messyTraces(design, start(design).plan) };
}

test("MESSY's tracing gives its columns in its order, with a harvester's current on the bus side", () => {
  const { design, files, warnings } = tracing({});
  expect(textOf(files[0].request, design)).toMatch(/^%time I the_cell I V\n0 10 0\.5 1 2\n3 1 0\.49\d+ 1 2\n$/);
  expect(warnings.map(({ path }) => path[1])).toEqual(["main"]);
});

test.each(["../t.log", "a/../../t.log", "/t.log", "..\\t.log", "C:t.log", "", "a/"])(
  "the file name %j is refused",
  (filename) => {
    expect(() => tracing({ filename })).toThrow(/messy\.tracing\.t\.filename: .*inside the folder/);
  },
);

test.each([
  [{ unit: "SC_MIN" }, /resolution\.unit: "SC_MIN"/],
  [{ unit: { toString: 1 } }, /resolution\.unit: /],
  [{ unit: "SC_MS", mult: { toString: 1 } }, /resolution\.mult: /],
  [{ unit: "SC_MS", mult: 0 }, /resolution\.mult: .*above zero/],
])("the resolution %o is refused", (resolution, message) => {
  expect(() => tracing({ resolution })).toThrow(message);
});
