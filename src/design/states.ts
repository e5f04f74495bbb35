import { error, quote, suggest, type Problem } from "./problems";
import type { LoadSpec } from "./schema/parts";

export interface State {
  name: string;
  currentMa: number;
  /** Set for a state that moves on by itself. */
  move?: { afterSeconds: number; next: string };
}

/** All states of a core or sensor, with a sensor's implied `off` and the default `next` filled in. */
export function statesOf(spec: LoadSpec): State[] {
  const isSensor = spec.kind === "sensor";
  const states = Object.entries(spec.states).map(([name, { current, delay, next = "idle" }]): State => {
    // A transaction always ends, even if its state has no delay.
    const afterSeconds = delay ?? (isSensor && (name === "read" || name === "write") ? 0 : undefined);
    return { name, currentMa: current, move: afterSeconds === undefined ? undefined : { afterSeconds, next } };
  });
  return isSensor && !Object.hasOwn(spec.states, "off") ? [{ name: "off", currentMa: 0 }, ...states] : states;
}

export function stateNames(spec: LoadSpec): string[] {
  return statesOf(spec).map((state) => state.name);
}

export function unknownState(part: string, spec: LoadSpec, state: string): string | undefined {
  const names = stateNames(spec);
  return names.includes(state) ? undefined : `"${part}" has no state ${quote(state)}.${suggest(state, names)}`;
}

function instantLoop(states: State[]): string[] | undefined {
  const instant = new Map(states.flatMap(({ name, move }) => (move?.afterSeconds === 0 ? [[name, move.next]] : [])));
  for (const start of instant.keys()) {
    const chain = new Set<string>();
    let name = start;
    for (; instant.has(name) && !chain.has(name); name = instant.get(name)!) chain.add(name);
    if (name === start) return [...chain, start];
  }
  return undefined;
}

export function* stateProblems(name: string, spec: LoadSpec): Generator<Problem> {
  const path = ["parts", name, "states"];
  const states = statesOf(spec);
  const names = new Set(states.map((state) => state.name));
  if (spec.kind === "core") {
    for (const needed of ["active", "sleep"]) {
      if (!names.has(needed)) yield error(path, `A core needs the state "${needed}". Add it with its current.`);
    }
  } else {
    const unknown = unknownState(name, spec, spec.initial_state);
    if (unknown) yield error(["parts", name, "initial_state"], unknown);
    if (spec.states.off?.current) {
      yield error([...path, "off", "current"], 'A sensor draws nothing in "off". Give this state another name.');
    }
  }
  for (const state of states) {
    if (!state.move || names.has(state.move.next)) continue;
    const message =
      spec.states[state.name]!.next === undefined
        ? `"${state.name}" moves on to "idle", which "${name}" does not have. Add that state, or set "next".`
        : unknownState(name, spec, state.move.next)!;
    yield error([...path, state.name, "next"], message);
  }
  const loop = instantLoop(states);
  if (loop)
    yield error(
      [...path, loop[0]!, "delay"],
      `No time passes in the loop ${loop.join(" → ")}. Give one of them a delay.`,
    );
}
