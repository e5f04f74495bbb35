import { getPart, namesOf, type Design } from "./document";
import type { Path } from "./json";
import { LIMITS } from "./limits";
import { error, quote, suggest, warning, type Problem } from "./problems";
import type { PartSpec } from "./schema/parts";
import type { Step } from "./schema/workload";
import { specOf, type Specs } from "./specs";
import { unknownState } from "./states";

type Core = PartSpec<"core">;
type Access = Extract<Step, { offset: number }>;

export function accessOf(step: Access): { kind: "read" | "write"; sensor: string; size: number } {
  return "read" in step
    ? { kind: "read", sensor: step.read, size: step.size }
    : { kind: "write", sensor: step.write, size: step.data.length };
}

/** How long a step takes when the bus is free. */
export function stepSeconds(step: Step, core: Core, specs: Specs): number {
  if ("run" in step) return step.run;
  if ("cycles" in step) return step.cycles / core.frequency;
  if ("sleep" in step) return step.sleep;
  if ("set" in step) return 0;
  const { kind, sensor } = accessOf(step);
  return specOf(specs, sensor, "sensor")?.states[kind]?.delay ?? 0;
}

function* accessProblems(
  step: Access,
  path: Path,
  name: string,
  core: Core,
  sensor: PartSpec<"sensor">,
): Generator<Problem> {
  const { kind, sensor: target, size } = accessOf(step);
  if (sensor.bus === undefined) {
    yield error(
      ["parts", target, "bus"],
      `"${name}" ${kind}s "${target}", which is on no functional bus. Wire it to one.`,
    );
  } else if (core.bus === undefined) {
    yield error(
      ["parts", name, "bus"],
      `"${name}" ${kind}s "${target}" but is on no functional bus. Wire it to "${sensor.bus}".`,
    );
  } else if (core.bus !== sensor.bus) {
    yield error([...path, kind], `"${target}" is on "${sensor.bus}", which "${name}" cannot reach from "${core.bus}".`);
  }
  if (!sensor.states[kind]) {
    yield warning([...path, kind], `"${target}" has no state "${kind}", so this step takes no time or energy.`);
  }
  if (step.offset + size > (sensor.register_memory ?? Infinity)) {
    yield warning([...path, "offset"], `This ${kind} ends past the ${sensor.register_memory} bytes of "${target}".`);
  }
  if (!sensor.access.includes(kind[0]!)) {
    yield warning([...path, kind], `"${target}" has the access "${sensor.access}", so this ${kind} will fault.`);
  }
}

function* stepProblems(
  step: Step,
  path: Path,
  name: string,
  core: Core,
  design: Design,
  specs: Specs,
): Generator<Problem> {
  if ("run" in step) return;
  if ("cycles" in step) {
    if (step.cycles / core.frequency > LIMITS.longestSeconds)
      yield error([...path, "cycles"], "These cycles take over 1000 years.");
    return;
  }
  if ("sleep" in step) {
    const unknown = unknownState(name, core, step.state);
    if (unknown) yield error([...path, "state"], unknown);
    return;
  }
  const { kind, sensor: target } = "set" in step ? { kind: "set", sensor: step.set } : accessOf(step);
  const sensor = specOf(specs, target, "sensor");
  if (getPart(design, target)?.kind !== "sensor") {
    yield error([...path, kind], `There is no sensor ${quote(target)}.${suggest(target, namesOf(design, "sensor"))}`);
  } else if (sensor && "set" in step) {
    const unknown = unknownState(target, sensor, step.state);
    if (unknown) yield error([...path, "state"], unknown);
  } else if (sensor && "offset" in step) {
    yield* accessProblems(step, path, name, core, sensor);
  }
}

export function* workloadProblems(name: string, core: Core, design: Design, specs: Specs): Generator<Problem> {
  if (core.workload?.type !== "steps") return;
  const path = ["parts", name, "workload"];
  const { steps, period, repeat } = core.workload;
  for (const [index, step] of steps.entries())
    yield* stepProblems(step, [...path, "steps", index], name, core, design, specs);
  const lengthUnknown = steps.some((step) => "offset" in step && !specs.has(accessOf(step).sensor));
  const takesTime = lengthUnknown || steps.some((step) => stepSeconds(step, core, specs) >= LIMITS.shortestSeconds);
  if (!takesTime && period === undefined && repeat !== false && repeat !== 1) {
    yield error(
      path,
      'No time passes in this workload, so it would repeat without end. Give it a "period", or a step that takes time.',
    );
  }
}
