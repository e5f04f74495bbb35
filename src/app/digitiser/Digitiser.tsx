import { Image as ImageIcon } from "lucide-react";
import { useCallback, useEffect, useState, type ReactNode } from "react";
import { formatQuantity, plural } from "../../design/format";
import { InputError } from "../../design/problems";
import { bareUnit, type Dimension } from "../../design/quantity";
import type { Pair } from "../../formats/digitise";
import { LinkButton, RemoveButton, Segmented } from "../controls";
import { usesIn } from "../data/uses";
import { pickFiles } from "../files/pick";
import { useIncoming } from "../files/supply";
import { nthColour } from "../colours";
import { SCALES } from "../plots/PlotTools";
import { Dialog } from "../shell/Dialog";
import { currentDesign, edit } from "../store/design";
import { attempt } from "../store/messages";
import { fitCanvas, showDialog } from "../store/view";
import { Picture, type Loaded, type Mark } from "./Picture";
import { MARK_NAMES, addPanel, curvesOf, powerPointsOf, type Tracing } from "./reading";

const PANELS = ["A new solar panel, from I-V curves by W/m²", "A new indoor cell, from I-V curves by lux"];
const ZOOMS = [
  [1, "Fit"],
  [2, "2×"],
  [4, "4×"],
] as const;
const BLANK: Tracing = {
  marks: [],
  values: ["", "", "", ""],
  isLog: [false, false],
  curves: [{ level: "", pixels: [] }],
};
const AXIS_COLOUR = "#c22b2b";

async function loadPicture(file: File): Promise<Loaded> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(file) });
  await image
    .decode()
    .catch(() =>
      Promise.reject(
        InputError.of("This is no PNG, JPEG or other picture. Of a PDF, take a screenshot.", { file: file.name }),
      ),
    );
  return { url: image.src, width: image.naturalWidth, height: image.naturalHeight };
}

function marksOf({ marks, curves }: Tracing): Mark[] {
  return [
    ...marks.flatMap((at, index) =>
      at ? [{ id: `axis ${index}`, at, colour: AXIS_COLOUR, label: MARK_NAMES[index] }] : [],
    ),
    ...curves.flatMap(({ pixels }, curve) =>
      pixels.map((at, index) => ({ id: `${curve} ${index}`, at, colour: nthColour(curve + 2) })),
    ),
  ];
}

export default function Digitiser(): ReactNode {
  const [{ target, picture: given }] = useState(useIncoming.getState);
  const [uses] = useState(() => usesIn(currentDesign()).filter(({ dimensions }) => dimensions.length === 2));
  const [choice, setChoice] = useState(() =>
    Math.max(
      0,
      uses.findIndex(({ path }) => path?.join() === target?.join()),
    ),
  );
  const [picture, setPicture] = useState<Loaded>();
  const [zoom, setZoom] = useState<number>(1);
  const [tracing, setTracing] = useState(BLANK);
  const [active, setActive] = useState(0);
  const show = useCallback(
    (file: File | undefined) =>
      file && void attempt("The picture could not be opened.", async () => setPicture(await loadPicture(file))),
    [],
  );
  useEffect(() => {
    show(given);
    const paste = ({ clipboardData }: ClipboardEvent): void => show(clipboardData?.files[0]);
    document.addEventListener("paste", paste);
    return () => document.removeEventListener("paste", paste);
  }, [show, given]);
  useEffect(() => () => picture && URL.revokeObjectURL(picture.url), [picture]);

  const use = uses[choice];
  const dimensions: Dimension[] = use?.dimensions ?? ["voltage", "current"];
  const shown = use ? { ...tracing, curves: tracing.curves.slice(0, 1) } : tracing;
  const change = (changed: Partial<Tracing>): void => setTracing({ ...tracing, ...changed });
  const changeCurve = (index: number, changed: Partial<Tracing["curves"][number]>): void =>
    change({ curves: tracing.curves.with(index, { ...tracing.curves[index]!, ...changed }) });
  const moveMark = (index: number, at?: Pair): void =>
    change({ marks: Object.assign([...tracing.marks], { [index]: at }) });
  const add = (at: Pair): void => {
    const unset = MARK_NAMES.findIndex((_, index) => !tracing.marks[index]);
    const curve = Math.min(active, shown.curves.length - 1);
    if (unset >= 0) moveMark(unset, at);
    else changeCurve(curve, { pixels: [...tracing.curves[curve]!.pixels, at] });
  };
  const move = (id: string, at?: Pair): void => {
    const [curve = NaN, index = 0] = id.split(" ").map(Number);
    if (Number.isNaN(curve)) moveMark(index, at);
    else changeCurve(curve, { pixels: tracing.curves[curve]!.pixels.toSpliced(index, 1, ...(at ? [at] : [])) });
  };

  let status: string;
  let finish: (() => void) | undefined;
  try {
    const read = curvesOf(shown, dimensions);
    const points = use ? [] : powerPointsOf(shown, read);
    const describe = ({ level, point: [volts, mA] }: (typeof points)[number]): string =>
      `${level}: ${formatQuantity(volts * mA, "power")} at ${formatQuantity(volts, "voltage")}`;
    status = use ? `${plural(read[0]!.length, "point")}.` : `Maximum power at ${points.map(describe).join("; ")}.`;
    finish = () => {
      const [input_values, values] = [0, 1].map((axis) => read[0]!.map((point) => point[axis]!));
      edit((design) =>
        use ? use.apply(design, { input_values, values }) : addPanel(design, points, choice > uses.length),
      );
      showDialog(undefined);
      fitCanvas();
    };
  } catch (cause) {
    if (!(cause instanceof InputError)) throw cause;
    status = cause.message;
  }

  const choose = (): void => void pickFiles("one").then(([picked]) => show(picked?.file));
  return (
    <Dialog
      title="From a datasheet's plot"
      note="Mark two ticks on each axis and give their values. Then click along the curve."
      size="full"
    >
      <div className="digitiser">
        {picture ? (
          <Picture {...{ picture, zoom }} marks={marksOf(shown)} onAdd={add} onMove={move} />
        ) : (
          <div className="picture empty">
            <button className="button" onClick={choose}>
              Choose a picture…
            </button>
            or paste a screenshot
          </div>
        )}
        <div className="explanations">
          <select aria-label="Use it as" value={choice} onChange={({ target: { value } }) => setChoice(Number(value))}>
            {[...uses.map(({ label }) => label), ...PANELS].map((label, index) => (
              <option key={index} value={index}>
                {label}
              </option>
            ))}
          </select>
          {[0, 1].map((axis) => (
            <section key={axis}>
              <header className="spread-row">
                <h3>
                  {"XY"[axis]} axis{bareUnit(dimensions[axis]!) && `, in ${bareUnit(dimensions[axis]!)} unless you say`}
                </h3>
                <Segmented
                  label={`${"XY"[axis]} axis`}
                  options={SCALES}
                  value={tracing.isLog[axis]!}
                  onChange={(isLog) => change({ isLog: tracing.isLog.with(axis, isLog) })}
                />
              </header>
              <div className="fields">
                {[2 * axis, 2 * axis + 1].map((mark) => (
                  <label key={mark}>
                    <span>Value at {MARK_NAMES[mark]}</span>
                    <input
                      value={tracing.values[mark]}
                      onChange={({ target: { value } }) => change({ values: tracing.values.with(mark, value) })}
                    />
                  </label>
                ))}
              </div>
            </section>
          ))}
          {!use &&
            tracing.curves.map(({ level, pixels }, index) => (
              <div key={index} className="spread-row curve-row">
                <input
                  type="radio"
                  name="curve"
                  aria-label={`Add points to curve ${index + 1}`}
                  style={{ accentColor: nthColour(index + 2) }}
                  checked={index === active}
                  onChange={() => setActive(index)}
                />
                <input
                  aria-label={`Light of curve ${index + 1}`}
                  placeholder="Light level"
                  value={level}
                  onChange={({ target: { value } }) => changeCurve(index, { level: value })}
                />
                <span className="muted">{plural(pixels.length, "point")}</span>
                <RemoveButton
                  label={`Remove curve ${index + 1}`}
                  disabled={tracing.curves.length === 1}
                  onClick={() => change({ curves: tracing.curves.toSpliced(index, 1) })}
                />
              </div>
            ))}
          {!use && (
            <LinkButton
              label="Add a light level"
              onClick={() => {
                change({ curves: [...tracing.curves, ...BLANK.curves] });
                setActive(tracing.curves.length);
              }}
            />
          )}
          {picture && (
            <div className="spread-row">
              <LinkButton icon={ImageIcon} label="Another picture…" onClick={choose} />
              <Segmented<number> label="Zoom" options={ZOOMS} value={zoom} onChange={setZoom} />
            </div>
          )}
          {picture && <p>Drag a mark to move it. Double-click one to remove it.</p>}
        </div>
      </div>
      <footer>
        <p role="status">{picture && status}</p>
        <button className="button primary" disabled={!finish} onClick={finish}>
          {use ? "Make the LUT" : "Make the source"}
        </button>
      </footer>
    </Dialog>
  );
}
