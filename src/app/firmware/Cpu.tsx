import type { ReactNode } from "react";
import { formatAddress, formatQuantity } from "../../design/format";
import type { FirmwareReport } from "../../worker/firmware";
import { useRun } from "../store/run";
import { describeShare, totalEnergy } from "./costs";

const digits = (value: number): string => formatAddress(value).slice(2);

/** A RISC-V core's costs by function, and its state while it stands still. */
export function Cpu({ core, functions, view }: FirmwareReport["cpus"][number]): ReactNode {
  const isRunning = useRun((state) => state.status === "running");
  const totalMj = totalEnergy(functions);
  return (
    <div className="code-view">
      <div tabIndex={0} role="group" aria-label={`Functions of ${core}`}>
        <table className="table numbers" aria-label="Energy by function">
          <thead>
            <tr>
              {[`Function of ${core}`, "Instructions", "Time", "Energy", "Share"].map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {functions
              .toSorted((a, b) => b.energyMj - a.energyMj)
              .map(({ name, instructions, seconds, energyMj }, index) => (
                <tr key={index}>
                  <td className="mono clipped">{name}</td>
                  <td>{instructions.toLocaleString("en-US")}</td>
                  <td>{formatQuantity(seconds, "time")}</td>
                  <td>{formatQuantity(energyMj, "energy")}</td>
                  <td>{describeShare(energyMj, totalMj)}</td>
                </tr>
              ))}
          </tbody>
        </table>
      </div>
      {isRunning ? (
        <p className="empty">Pause to see the registers and the code at the pc.</p>
      ) : (
        <section className="cpu mono" tabIndex={0} aria-label={`State of ${core}`}>
          <h3>
            pc {formatAddress(view.pc)} {view.function && `in ${view.function}`}
          </h3>
          <ol aria-label="Disassembly">
            {view.code.map(({ address, encoding, text }) => (
              <li key={address} aria-current={address === view.pc}>
                {digits(address)} <span className="muted">{encoding.padEnd(9)}</span> {text}
              </li>
            ))}
          </ol>
          <dl>
            {view.registers.map(({ name, value }) => (
              <div key={name}>
                <dt className="muted">{name}</dt>
                <dd>{digits(value)}</dd>
              </div>
            ))}
          </dl>
        </section>
      )}
    </div>
  );
}
