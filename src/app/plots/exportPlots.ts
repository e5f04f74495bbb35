import { downloadPng, fileStem } from "../files/download";
import { showTab } from "../store/view";
import { FONT, token } from "./useDrawing";

const SCALE = 2;
const FOOT = 22;

function drawText(context: CanvasRenderingContext2D, element: Element, origin: { x: number; y: number }): void {
  const { left, top, height } = element.getBoundingClientRect();
  const { color, fontWeight, fontSize, fontFamily } = getComputedStyle(element);
  Object.assign(context, { fillStyle: color, font: `${fontWeight} ${fontSize} ${fontFamily}` });
  context.fillText(element.textContent, left - origin.x, top - origin.y + height / 2, element.clientWidth || undefined);
}

/** The plots as they stand on the screen, with the lanes that are scrolled out of sight. */
export async function exportPng(): Promise<void> {
  if (!document.querySelector(".lanes")) {
    showTab("traces");
    for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
  }
  const lanes = document.querySelector(".lanes > div")!;
  const axis = document.querySelector(".time-axis")!;
  const box = lanes.getBoundingClientRect();
  const size = { width: box.width * SCALE, height: (box.height + FOOT) * SCALE };
  const canvas = Object.assign(document.createElement("canvas"), size);
  const context = canvas.getContext("2d")!;
  context.scale(SCALE, SCALE);
  Object.assign(context, { fillStyle: token("--surface"), textBaseline: "middle", font: FONT });
  context.fillRect(0, 0, size.width, size.height);
  for (const element of lanes.querySelectorAll<HTMLElement>("canvas, .part-name i, .lane, .state-lanes")) {
    const { left, top, width, height } = element.getBoundingClientRect();
    const [x, y] = [left - box.x, top - box.y];
    context.fillStyle = element.style.background || token("--line");
    if (element instanceof HTMLCanvasElement) context.drawImage(element, x, y, width, height);
    else if (element.matches("i")) context.fillRect(x, y, width, height);
    else context.fillRect(x, y + height, width, 1);
  }
  for (const label of lanes.querySelectorAll("h3, .part-name span")) drawText(context, label, box);
  const foot = { x: box.x, y: axis.getBoundingClientRect().y - box.height };
  for (const label of axis.querySelectorAll("span:not(.hint)")) drawText(context, label, foot);
  await downloadPng(`${fileStem()}-plots.png`, canvas);
}
