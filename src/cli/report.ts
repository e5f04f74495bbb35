import { formatQuantity, plural } from "../design/format";
import { describeValue } from "../simulation/checks";
import { energyRows, headline } from "../simulation/headline";
import type { Plan } from "../simulation/plan";
import type { PartSummary, Summary } from "../simulation/summary";
import { formatTable, printable } from "./terminal";

function remarkOn({ soc_end, voltage_end, powered_s, restarts, instructions, exit_code }: PartSummary): string {
  const remarks = [
    soc_end !== undefined && `ends at ${formatQuantity(soc_end, "percent")}`,
    powered_s !== undefined && `${formatQuantity(voltage_end!, "voltage")}, ${plural(restarts!, "restart")}`,
    instructions !== undefined && plural(instructions, "instruction"),
    exit_code !== undefined && `exit code ${exit_code}`,
  ];
  return remarks.filter(Boolean).join(", ");
}

function partsTable({ parts, end }: Summary): string {
  const rows = Object.entries(parts).flatMap(([name, part]) => {
    const figures = [
      formatQuantity(part.mean_mA, "current"),
      formatQuantity(part.peak_mA, "current"),
      formatQuantity(part.charge_mAh, "charge"),
      formatQuantity(part.energy_mJ, "energy"),
    ];
    const states = Object.entries(part.states ?? {}).filter(([, state]) => state.time_s > 0);
    return [
      [name, ...figures, remarkOn(part)],
      ...states.map(([state, { time_s, energy_mJ }]) => {
        const share = `${formatQuantity((100 * time_s) / end.time_s, "percent")} of the time`;
        return [`  ${state}`, "", "", "", formatQuantity(energy_mJ, "energy"), share];
      }),
    ];
  });
  return formatTable([["Part", "Mean", "Peak", "Charge", "Energy"], ...rows]);
}

export function formatReport(title: string, summary: Summary, plan: Plan): string {
  const { end, checks, warnings } = summary;
  const checkRows = checks.map(({ name, passed, value }, index) => [
    passed ? "pass" : "FAIL",
    name,
    describeValue(plan.checks[index]?.metric ?? "", value),
  ]);
  const sections = [
    summary.console.map((line) => `${line}\n`).join(""),
    `${title}\nEnded after ${formatQuantity(end.time_s, "time")} (${end.reason}). ${end.message}\n`,
    formatTable(
      headline(summary, plan.specs, plan.mainBus).map(({ label, value }) => [label, value]),
      2,
    ),
    partsTable(summary),
    formatTable(energyRows(summary).map(({ label, value }) => [label, value])),
    formatTable(checkRows, 3),
    warnings.map((warning) => `- ${warning}\n`).join(""),
  ];
  return printable(sections.filter(Boolean).join("\n"));
}
