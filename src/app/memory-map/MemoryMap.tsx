import type { ReactNode } from "react";
import { formatAddress, formatSetting } from "../../design/format";
import { byAddress, lastAddress } from "../../design/memoryMap";
import { PartName } from "../results/PartName";
import { useDesign } from "../store/design";

const ACCESS = { rw: "read, write", r: "read only", w: "write only" };

export function MemoryMap(): ReactNode {
  const segments = useDesign((state) => state.analysis.memoryMap);
  if (segments.length === 0)
    return <p className="empty">Wire a sensor to a functional bus and it gets its addresses here.</p>;
  return (
    <table className="table" aria-label="Memory map">
      <thead>
        <tr>
          {["Sensor", "Bus", "Base", "End", "Size", "Offset", "Access"].map((heading) => (
            <th key={heading}>{heading}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {byAddress(segments).map((segment) => (
          <tr key={segment.name}>
            <td>
              <PartName name={segment.name} />{" "}
              {segment.overlaps && <span className="error">overlaps {segment.overlaps}</span>}
            </td>
            <td>{segment.bus}</td>
            <td className="mono">{formatAddress(segment.base)}</td>
            <td className="mono">{formatAddress(lastAddress(segment))}</td>
            <td>{formatSetting(segment.size, "bytes")}</td>
            <td className="mono">
              {formatAddress(segment.offset, 4)}
              {segment.pinned && " (pinned)"}
            </td>
            <td>{ACCESS[segment.access]}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
