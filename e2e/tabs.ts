import { expect } from "@playwright/test";
import { App } from "./app";

export const kept = (page, name) => page.getByRole("dialog").getByRole("listitem", { name, exact: true });

export async function expectKept(app, names) {
  await app.menu("File", "Your designs");
  const listed = () =>
    app.page
      .getByRole("dialog")
      .getByRole("listitem")
      .evaluateAll((all) => all.map((each) => each.ariaLabel).sort());
  await expect.poll(listed).toEqual(names);
  await app.button("Close").click();
}

export async function newTab(page, address) {
  const app = new App(await page.context().newPage());
  await app.page.goto(address);
  return app;
}

/** An empty page of the app's origin, which shares its storage. */
export async function blankTab(context, address) {
  const page = await context.newPage();
  await page.route("**/blank", (route) => route.fulfill({ contentType: "text/html", body: "" }));
  await page.goto(new URL("blank", address).href);
  return page;
}
