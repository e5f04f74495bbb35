import { Cpu, Download, FileCode, FolderOpen } from "lucide-react";
import { lazy, type ReactNode } from "react";
import { getIn } from "../../design/json";
import { namesOf } from "../../design/document";
import { LinkButton } from "../controls";
import { Guard } from "../shell/Guard";
import { useDesign } from "../store/design";
import { programsOf } from "../store/riskyScripts";
import { showScript, showTab, useView } from "../store/view";
import { downloadKit } from "./kit";
import { withPrograms } from "./withPrograms";

const ScriptEditor = lazy(() => import("../editors/ScriptEditor"));

function NoScript({ core }: { core: string | undefined }): ReactNode {
  const elf = useDesign(
    ({ design }) => programsOf(design).find(({ part, isScript }) => part === core && !isScript)?.file,
  );
  if (core === undefined) return <p className="empty">Add a core, and its firmware can be written here.</p>;
  return (
    <div className="empty choices-row">
      <p>
        {elf
          ? `${core} runs the compiled program ${elf}.`
          : "Firmware is a list of steps, a script in TypeScript that can react to the battery, or compiled C."}
      </p>
      {elf && <LinkButton icon={Cpu} label="Functions and registers" onClick={() => showTab("code")} />}
      <LinkButton
        icon={FileCode}
        label={elf ? "Replace it with a script" : `Write a script for ${core}`}
        onClick={() => withPrograms((each) => each.startScript(core))}
      />
      <LinkButton
        icon={FolderOpen}
        label={`Choose an ELF for ${core}…`}
        onClick={() => withPrograms((each) => each.chooseProgram(core))}
      />
      <LinkButton icon={Download} label="Firmware kit for RISC-V" onClick={downloadKit} />
    </div>
  );
}

export default function FirmwareStage(): ReactNode {
  const design = useDesign((state) => state.design);
  const wanted = useView((state) => state.script?.file);
  const scripts = programsOf(design).filter(({ file, isScript }) => isScript && getIn(design, ["files", file]));
  const shown =
    scripts.find(({ file }) => file === wanted) ??
    scripts.find(({ part }) => design.parts[part]!.kind === "core") ??
    scripts[0];
  return (
    <div className="editor">
      <header>
        {shown && (
          <select
            aria-label="Script"
            value={shown.part}
            onChange={({ target }) => showScript(scripts[target.selectedIndex]!)}
          >
            {scripts.map(({ part, file }) => (
              <option key={part} value={part}>
                {file} on {part}
              </option>
            ))}
          </select>
        )}
      </header>
      {shown ? (
        <Guard key={shown.file}>
          <ScriptEditor file={shown.file} part={shown.part} />
        </Guard>
      ) : (
        <NoScript core={namesOf(design, "core")[0]} />
      )}
    </div>
  );
}
