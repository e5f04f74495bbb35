import { expect, test } from "vitest";
import { designOf } from "../testing/simulate";
import { packDesign, unpackDesign } from "./shareLink";

const design = designOf({ rail: { kind: "power_bus", vref: "3,3 V", description: "µ <b>" } });

test("a link gives its design back, also when a mail program has wrapped it", () => {
  const link = packDesign(design);
  expect(link).toMatch(/^1\.[\w-]+$/);
  expect(unpackDesign(`${link.slice(0, 40)}%20\n${link.slice(40)}).`)).toEqual(design);
});

test("a link of version 1 stays readable", () => {
  expect(unpackDesign("1.eJyrVsrNzMnJLE8sKVGyMtRRykvMTVWyUvLPSVHSUSpILCopVrKqrq0FAARmDPk")).toEqual({
    milliwatt: 1,
    name: "Old",
    parts: {},
  });
});

test("no cut or changed letter opens as another design", () => {
  const link = packDesign(design);
  for (let at = 2; at < link.length - 1; at++) {
    expect(() => unpackDesign(link.slice(0, at))).toThrow("cut short or damaged");
    const changed = link.slice(0, at) + (link[at] === "A" ? "B" : "A") + link.slice(at + 1);
    const outcome = (() => {
      try {
        return unpackDesign(changed);
      } catch (cause) {
        return cause.name;
      }
    })();
    expect([design, "InputError"]).toContainEqual(outcome);
  }
});

test("a newer link, and one that swells past the limit, are refused by name", () => {
  expect(() => unpackDesign("2.abc")).toThrow("version 2");
  expect(() => unpackDesign(packDesign({ ...design, name: "a".repeat(30e6) }))).toThrow("limit");
});
