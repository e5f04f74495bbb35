import AxeBuilder from "@axe-core/playwright";
import { expect } from "@playwright/test";
import { jsonFile, oneDayDesign, test } from "./app";

test("the first visit shows a solar node that has already run", async ({ app, page }) => {
  await expect(app.part("panel")).toBeVisible();
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(app.figure("Peak load")).toHaveText("32.0 mA");
  await expect(app.figure("Biggest consumer")).toContainText("radio");
  await expect.poll(() => app.drawnShare("State of charge")).toBeGreaterThan(0.95);
  await app.tab("Checks");
  await expect(page.getByLabel("passed")).toHaveCount(1);
});

test("both themes have no serious accessibility finding", async ({ app, page }) => {
  await app.part("mcu").click();
  for (let theme = 0; theme < 2; theme++) {
    const { violations } = await new AxeBuilder({ page }).analyze();
    expect(violations.filter(({ impact }) => impact === "serious" || impact === "critical")).toEqual([]);
    await app.menu("Edit", "Switch between light and dark");
  }
});

test("an empty canvas leads to a battery life", async ({ app, page }) => {
  await app.menu("File", "New");
  await app.dragFromPalette("Power bus", { x: 600, y: 150 });
  await app.dragFromPalette("Battery", { x: 400, y: 150 });
  await app.dragFromPalette("Core", { x: 800, y: 150 });
  await app.button("Run").click();
  await expect(page.getByRole("tabpanel")).toContainText('"cell" has no power');
  await app.wire("cell", "power", "mcu");
  await expect(page.getByRole("status").filter({ hasText: "cannot be wired" })).toContainText(
    "a power bus or a converter",
  );
  await app.wire("cell", "power", "rail");
  await app.wire("rail", "power", "mcu");
  await app.button("Run").click();
  await expect(app.outcome()).toHaveText("Simulated 1.00 d");
  // 5 ms at 3 mA and 995 ms at 3 µA is 17.985 µA; 200 mAh at 3.7 V gives that at 3.3 V for 1.42 years.
  await expect(app.figure("Mean load")).toHaveText("18.0 µA");
  await expect(app.figure("Battery life")).toHaveText("1.42 y");
});

test("an edit in the inspector marks the result, changes the next run and is saved as typed", async ({ app }) => {
  await app.open(jsonFile("day.json", oneDayDesign()));
  await app.field("Speed").selectOption("Flat out");
  await app.button("Run").click();
  await expect(app.outcome()).toHaveText('Ended at 1.00 d. "cell" is empty.');
  await app.part("mcu").click();
  await app.type("active current", "20000µA");
  await expect(app.outcome()).toContainText("has changed");
  await app.button("Run").click();
  await expect(app.figure("Battery life")).toHaveText("12.0 h");
  expect((await app.save()).design.parts.mcu.states.active.current).toBe("20000µA");
});

test("moving, renaming and deleting are each one undo step", async ({ app, page }) => {
  const { design: before } = await app.save();
  const radio = await app.centre(app.part("radio"));
  await app.drag(radio, { x: radio.x - 60, y: radio.y + 20 });
  await app.type("Part name", "lora");
  await app.part("buck").click();
  await page.keyboard.press("Delete");
  await expect(app.part("buck")).toHaveCount(0);
  const { design } = await app.save();
  expect(design.layout.lora.x).toBeLessThan(before.layout.radio.x - 30);
  expect(design.parts.mcu.workload.steps[3].write).toBe("lora");
  expect(design.parts.mcu.power).toBe("rail");
  for (let step = 0; step < 3; step++) await page.keyboard.press("Control+z");
  expect((await app.save()).design).toEqual(before);
});

test("a long run can be paused, resumed and stopped", async ({ app, page }) => {
  const design = oneDayDesign();
  design.simulation.duration = "1000 y";
  design.parts.cell.capacity = "1e9 mAh";
  await app.open(jsonFile("long.json", design));
  await app.field("Speed").selectOption("Flat out");
  await app.button("Run").click();
  await expect(app.outcome()).toContainText("Running");
  await app.button("Pause").click();
  const standsStill = async () => {
    const seconds = await app.simulatedSeconds();
    await page.waitForTimeout(400);
    return seconds === (await app.simulatedSeconds());
  };
  await expect.poll(standsStill).toBe(true);
  const paused = await app.simulatedSeconds();
  await app.button("Resume").click();
  await expect.poll(() => app.simulatedSeconds()).toBeGreaterThan(paused);
  await app.button("Stop").click();
  await expect(app.outcome()).toContainText("Stopped");
  expect(await standsStill()).toBe(true);
  await expect(app.figure("Mean load")).toHaveText("1.00 mA");
});

test("zooming in resolves a pulse that the overview only averages", async ({ app, page }) => {
  const design = oneDayDesign();
  design.simulation.duration = "20 h";
  design.parts.mcu.workload = { type: "steps", period: "1 h", steps: [{ run: "10 s" }] };
  await app.open(jsonFile("pulses.json", design));
  await app.button("Run").click();
  await expect(app.outcome()).toHaveText("Simulated 20.0 h");
  const box = await page.locator(".u-over").first().boundingBox();
  const at = (share) => ({ x: box.x + box.width * share, y: box.y + 20 });
  // 9.9 h to 10.1 h, which has the pulse of the tenth hour near its middle.
  await app.drag(at(0.495), at(0.505));
  await expect(page.getByRole("button", { name: /From 9\.\d+ h/ })).toBeVisible();
  const readings = new Set();
  for (let share = 0.4; share < 0.65; share += 0.005) {
    await page.mouse.move(at(share).x, at(share).y);
    readings.add(await page.locator('[data-signal="mcu.current"]').textContent());
  }
  expect([...readings]).toEqual(expect.arrayContaining(["0 A", "10.0 mA"]));
});
