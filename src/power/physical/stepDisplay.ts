import type { StepObserver } from "../observer";
import { ESDIRK, type Method } from "./methods";
import type { Solver } from "./solver";

const { times, earlier, diagonal } = ESDIRK;
const LAST = times.length - 1;
const MIDDLE = times.indexOf(1 / 2);
const VISIBLE_SHARE = 1e-4;
const IN_ORDER = [...times.keys()].sort((a, b) => times[a]! - times[b]!);

/** What is left in each stage of a deviation at the start, if it dies away at once. The stages swing; the circuit does not. */
const ECHOES = earlier.reduce<number[]>((echoes, row, stage) => {
  const sum = row.reduce((total, weight, other) => total + weight * echoes[other]!, 0);
  return [...echoes, stage === 0 ? 1 : -sum / diagonal];
}, []);

/** Weights of the stages that give the size of such a deviation, and zero for a parabola. */
const ECHO_WEIGHTS = ((): number[] => {
  const used = [0, 2, 3, LAST];
  const weights = [...times].map((time, stage) =>
    used.includes(stage)
      ? used.reduce((weight, other) => (other === stage ? weight : weight / (time - times[other]!)), 1)
      : 0,
  );
  const ofEcho = weights.reduce((sum, weight, stage) => sum + weight * ECHOES[stage]!, 0);
  return weights.map((weight) => weight / ofEcho);
})();

/** The weight of each stage in the mean of straight pieces between them. */
const PIECE_WEIGHTS = times.map((_, stage) => {
  const at = IN_ORDER.indexOf(stage);
  return (times[IN_ORDER[Math.min(at + 1, LAST)]!]! - times[IN_ORDER[Math.max(at - 1, 0)]!]!) / 2;
});
const INNER_WEIGHT = 1 - PIECE_WEIGHTS[0]! - PIECE_WEIGHTS[LAST]!;

function weighted(values: Float64Array, weights: ArrayLike<number>): number {
  let sum = 0;
  for (let stage = 0; stage <= LAST; stage++) sum += weights[stage]! * values[stage]!;
  return sum;
}

/** Takes that swing out of a step's values, and gives the straight pieces the mean that was booked. */
function smooth(values: Float64Array): void {
  const [from, to] = [values[0]!, values[LAST]!];
  const [mean, echo] = [weighted(values, ESDIRK.weights), weighted(values, ECHO_WEIGHTS)];
  const isOverAtOnce = Math.abs(echo) > Math.abs(from - to) / 4;
  const [lowest, highest] = [Math.min(from, to), Math.max(from, to)];
  for (let stage = isOverAtOnce ? 0 : 1; stage < LAST; stage++)
    values[stage] = Math.max(lowest, Math.min(highest, values[stage]! - echo * ECHOES[stage]!));
  const shift = (mean - weighted(values, PIECE_WEIGHTS)) / INNER_WEIGHT;
  for (let stage = 1; stage < LAST; stage++) values[stage]! += shift;
}

/** Whether a straight line from end to end would be visibly off in the middle. */
function isBent(values: Float64Array): boolean {
  const chord = (values[0]! + values[LAST]!) / 2;
  return Math.abs(values[MIDDLE]! - chord) > VISIBLE_SHARE * Math.abs(chord);
}

function show({ liveMeters, liveRails, states }: Solver, stage: number, time: number): void {
  for (let index = 0; index < liveMeters.length; index++) {
    const meter = liveMeters[index]!;
    meter.fixedMa = meter.stageMa[stage]!;
    meter.fixedVolts = meter.stageVolts[stage]!;
  }
  for (let index = 0; index < liveRails.length; index++)
    liveRails[index]!.clock.volts = liveRails[index]!.meter.fixedVolts;
  for (let index = 0; index < states.length; index++) {
    const state = states[index]!;
    state.tracedOffset = (1 - time) * (state.beforeStep - state.value);
  }
}

/** Shows a step that has been booked to an observer, as straight pieces between its stages. */
export function displayStep(
  observer: StepObserver,
  solver: Solver,
  method: Method,
  startSeconds: number,
  seconds: number,
): void {
  const { liveMeters } = solver;
  if (method !== ESDIRK || !liveMeters.some(({ stageMa, stageVolts }) => isBent(stageMa) || isBent(stageVolts))) {
    show(solver, 0, 0);
    observer.stepStarts(startSeconds);
    show(solver, method.times.length - 1, 1);
    return observer.stepEnds(seconds);
  }
  for (const { stageMa, stageVolts } of liveMeters) {
    smooth(stageMa);
    smooth(stageVolts);
  }
  show(solver, 0, 0);
  let shown = 0;
  for (let piece = 1; piece <= LAST; piece++) {
    const time = piece === LAST ? 1 : times[IN_ORDER[piece]!]!;
    observer.stepStarts(startSeconds + shown * seconds);
    show(solver, IN_ORDER[piece]!, time);
    observer.stepEnds((time - shown) * seconds);
    shown = time;
  }
}
