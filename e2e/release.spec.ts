// What version 0.1.0 left with its users. docs/architecture.md says how the fixtures were made.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect } from "@playwright/test";
import { App, test } from "./app";
import { blankTab, expectKept, kept } from "./tabs";

const fixture = (name, reviver?) => JSON.parse(readFileSync(`src/testing/release/${name}`, "utf8"), reviver);
const unpack = (packed) => gunzipSync(Buffer.from(packed, "base64")).toString();

const STORAGE = fixture("storage.json", (key, value) => (key === "$blob" ? unpack(value) : value));
const WITH_TEXTS = fixture("storage.json", (_, value) => (value?.$blob ? unpack(value.$blob) : value));
const recordsOf = (database, store) => new Map(WITH_TEXTS.databases[database].stores[store].records);

function storedDesign(name) {
  const { id } = [...recordsOf("milliwatt", "entries").values()].find((entry) => entry.name === name);
  const designs = recordsOf("milliwatt", "designs");
  return { ...designs.get(id), files: designs.get(`${id}/files`) };
}

/** Runs in the page. */
async function restore(json) {
  const stored = JSON.parse(json, (_, value) => (value?.$blob ? new Blob([value.$blob]) : value));
  Object.assign(localStorage, stored.localStorage);
  for (const [name, { version, stores }] of Object.entries(stored.databases)) {
    const request = indexedDB.open(name, version);
    request.onupgradeneeded = () => {
      for (const [storeName, { records, ...options }] of Object.entries(stores)) {
        const store = request.result.createObjectStore(storeName, options);
        for (const [key, value] of records) store.put(value, options.keyPath ? undefined : key);
      }
    };
    await new Promise((resolve, reject) => Object.assign(request, { onsuccess: resolve, onerror: reject }));
    request.result.close();
  }
}

async function appWithReleasedStorage(page, address) {
  const blank = await blankTab(page.context(), address);
  await blank.evaluate(restore, JSON.stringify(STORAGE));
  await blank.close();
  await page.goto(address);
  return new App(page);
}

async function openKept(app, name) {
  await app.menu("File", "Your designs");
  await kept(app.page, name).getByRole("button", { name: "Open" }).click();
  await expect(app.field("Design name")).toHaveValue(name);
}

test("a link that the release made opens whole", async ({ page, address }) => {
  const { fragment, design } = fixture("link.json");
  const app = new App(page);
  await page.goto(address + fragment);
  await expect(app.outcome()).toHaveText("Simulated 1.00 min");
  expect((await app.save()).design).toEqual(design);
});

test("the release's last edit, held script and theme come back", async ({ page, address }) => {
  const app = await appWithReleasedStorage(page, address);
  await expect(app.message("wait for Run")).toBeVisible();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  const design = storedDesign("Closed in a run");
  expect(design.parts.cell.capacity).toBe("24 mAh");
  const cell = { ...design.parts.cell, capacity: "77 mAh" };
  expect((await app.save()).design).toEqual({ ...design, parts: { ...design.parts, cell } });
});

test("the release's designs open whole, with their files and unfinished JSON", async ({ page, address }) => {
  const app = await appWithReleasedStorage(page, address);
  const names = ["Every feature of format 1", "Long file", "Solar node, µ edition"];
  await expectKept(app, ["Closed in a run", ...names]);
  for (const name of names) {
    await openKept(app, name);
    if (name.startsWith("Solar")) {
      await expect(page.locator(".view-lines")).toContainText("halftyped{");
      await app.button("Discard my typing").click();
    }
    expect((await app.save()).design).toEqual(storedDesign(name));
  }
});

test("the parts saved in the release can be added, with their files", async ({ page, address }) => {
  const app = await appWithReleasedStorage(page, address);
  const [radio, panel] = [...recordsOf("milliwatt-parts", "parts").values()].map(({ fragment }) => fragment);
  await app.paletteItem("radio").click();
  await app.paletteItem("panel").click();
  const { parts, files } = (await app.save()).design;
  const unwired = (part) => ({ ...part, power: undefined, bus: undefined });
  expect([parts.radio, parts.panel].map(unwired)).toEqual([radio.parts.radio, panel.parts.panel].map(unwired));
  expect(files["light.csv"]).toEqual(panel.files["light.csv"]);
});
