import { elfWorkload } from "../design/schema/elfWorkload";
import { Board } from "../firmware/riscv/board/board";
import { checkFit, readElf, type Program } from "../firmware/riscv/elf/program";

export const INTERPRETED = Infinity;
export const TRANSLATED = 0;

/** Ends a bare program with the exit code 0. */
export const EXIT = "li t5, 0x100000; li t6, 0x5555; sw t6, (t5)";

/** A 50 MHz board with nothing outside it. */
export function bareBoard(elf: Uint8Array | Program, hotAfter?: number, keys = {}): Board {
  const workload = elfWorkload.parse({ type: "elf", file: "app.elf", ...keys });
  const program = elf instanceof Uint8Array ? readElf(elf, workload.file) : elf;
  checkFit(program, workload);
  return new Board(program, workload, 50e6, { access: () => "absent", isInterrupting: false }, hotAfter);
}

/** Runs up to a cycle, or to the exit or fault, which it gives. `onSlice` is called after each slice. */
export function runBoard(board: Board, until = 1e9, onSlice = () => {}) {
  while (board.hart.cycles < until) {
    const stop = board.run(until);
    onSlice();
    if (stop.reason === "exit" || stop.reason === "fault") return stop;
    if (stop.reason === "sleep") board.clock.anchor(board.hart.cycles, board.wakeTime!);
  }
}

export function outcomeOf(board: Board) {
  const stop = runBoard(board);
  board.console.flush();
  return { lines: board.console.lines, exitCode: stop?.code ?? stop?.message };
}
