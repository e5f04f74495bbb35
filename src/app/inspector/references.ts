import { kindOf, namesOf, type Design } from "../../design/document";
import { objectAt, textAt, type Path } from "../../design/json";
import { refuseWire } from "../../design/wiring";

function statesOf(design: Design, part: string): string[] {
  const names = Object.keys(objectAt(design, ["parts", part, "states"]));
  return kindOf(design, part) === "sensor" && !names.includes("off") ? [...names, "off"] : names;
}

/** For a key that names a part or a state: the names that it may take. */
export function namesFor(design: Design, path: Path): string[] | undefined {
  const [section, part, group] = path.map(String);
  const key = path.at(-1);
  if (section !== "parts" || part === undefined) return undefined;
  if (path.length === 3 && (key === "power" || key === "bus")) {
    return namesOf(design, "power_bus", "converter", "functional_bus").filter(
      (target) => !refuseWire(design, part, key, target),
    );
  }
  if (key === "initial_state" || (group === "states" && key === "next")) return statesOf(design, part);
  if (group !== "workload") return undefined;
  if (key === "read" || key === "write" || key === "set") return namesOf(design, "sensor");
  return key === "state" ? statesOf(design, textAt(design, [...path.slice(0, -1), "set"]) ?? part) : undefined;
}
