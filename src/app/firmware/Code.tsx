import type { ReactNode } from "react";
import { Cpu } from "./Cpu";
import { Segments } from "./Segments";
import { useFirmware } from "./useFirmware";

export default function Code(): ReactNode {
  const { segments = [], cpus = [] } = useFirmware() ?? {};
  if (segments.length + cpus.length === 0)
    return (
      <p className="empty">Run a core with a script or a RISC-V program to see where in its code the energy goes.</p>
    );
  return (
    <>
      {segments.length > 0 && <Segments segments={segments} />}
      {cpus.map((cpu) => (
        <Cpu key={cpu.core} {...cpu} />
      ))}
    </>
  );
}
