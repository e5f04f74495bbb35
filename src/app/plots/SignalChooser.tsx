import type { ReactNode } from "react";
import { allSignals } from "../../simulation/probes";
import { PartName } from "../results/PartName";
import { Dialog } from "../shell/Dialog";
import { useRun } from "../store/run";
import { shownSignals } from "./signals";
import { chooseSignal, usePlots } from "./store";

const MEASURES = { current: "Current", voltage: "Voltage", power: "Power", state: "State", soc: "Charge" };

export default function SignalChooser(): ReactNode {
  const specs = useRun((state) => state.result?.specs) ?? new Map();
  const shown = new Set(
    shownSignals(
      specs,
      usePlots((state) => state.choices),
    ),
  );
  const all = new Set(allSignals(specs));
  return (
    <Dialog title="Signals" note="Choose what the plots show, measure and export.">
      <div className="choices">
        <table className="table centred">
          <thead>
            <tr>
              {["Part", ...Object.values(MEASURES)].map((heading) => (
                <th key={heading}>{heading}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {[...specs.keys()]
              .filter((part) => all.has(`${part}.current`))
              .map((part) => (
                <tr key={part}>
                  <td>
                    <PartName name={part} />
                  </td>
                  {Object.keys(MEASURES)
                    .map((measure) => `${part}.${measure}`)
                    .map((signal) => (
                      <td key={signal}>
                        {all.has(signal) && (
                          <input
                            type="checkbox"
                            aria-label={signal}
                            checked={shown.has(signal)}
                            onChange={({ target }) => chooseSignal(signal, target.checked)}
                          />
                        )}
                      </td>
                    ))}
                </tr>
              ))}
          </tbody>
        </table>
      </div>
    </Dialog>
  );
}
