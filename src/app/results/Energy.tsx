import type { ReactNode } from "react";
import { formatQuantity } from "../../design/format";
import { energyRows } from "../../simulation/headline";
import { useRun } from "../store/run";
import { EnergyFlow } from "./EnergyFlow";
import { PartName } from "./PartName";

export default function Energy(): ReactNode {
  const result = useRun((state) => state.result);
  if (!result) return <p className="empty">Press Run to see where the energy goes.</p>;
  const { summary } = result;
  return (
    <div className="side-by-side">
      <EnergyFlow result={result} />
      <table className="table numbers" aria-label="Energy by part">
        <thead>
          <tr>
            {["Part", "Mean", "Peak", "Charge", "Energy", "Lost in it"].map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {Object.entries(summary.parts).map(([name, part]) => (
            <tr key={name}>
              <td>
                <PartName name={name} />
              </td>
              <td>{formatQuantity(part.mean_mA, "current")}</td>
              <td>{formatQuantity(part.peak_mA, "current")}</td>
              <td>{formatQuantity(part.charge_mAh, "charge")}</td>
              <td>{formatQuantity(part.energy_mJ, "energy")}</td>
              <td>{part.loss_mJ !== undefined && formatQuantity(part.loss_mJ, "energy")}</td>
            </tr>
          ))}
        </tbody>
      </table>
      <table className="table numbers">
        <thead>
          <tr>
            <th>Balance</th>
            <th>Energy</th>
          </tr>
        </thead>
        <tbody>
          {energyRows(summary).map(({ label, value }) => (
            <tr key={label}>
              <td>{label}</td>
              <td>{value}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
