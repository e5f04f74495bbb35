import { useMemo, useState, type ReactNode } from "react";
import { plural } from "../../design/format";
import { getIn, objectAt, textAt } from "../../design/json";
import { LIMITS } from "../../design/limits";
import { packDesign } from "../../formats/shareLink";
import { downloadDesign } from "../files/save";
import { Dialog } from "../shell/Dialog";
import { currentDesign } from "../store/design";
import { attempt } from "../store/messages";

/** Browsers take more, but mail, chat and course systems cut longer links. */
const LONGEST_LINK = 30_000;

function Copyable({ label, text }: { label: string; text: string }): ReactNode {
  const [isCopied, setCopied] = useState(false);
  const copy = (): Promise<void> =>
    attempt("The browser did not allow copying. Select the text and use the keyboard.", async () => {
      await navigator.clipboard.writeText(text);
      setCopied(true);
    });
  return (
    <section>
      <h3>{label}</h3>
      <div className="spread-row">
        <input readOnly aria-label={label} value={text} onFocus={({ target }) => target.select()} />
        <button className="button" onClick={() => void copy()}>
          {isCopied ? "Copied" : "Copy"}
        </button>
      </div>
    </section>
  );
}

function packOpenDesign(): string | undefined {
  const design = currentDesign();
  const lengths = Object.values(objectAt(design, ["files"])).map(
    (file) => (textAt(file, ["text"]) ?? textAt(file, ["base64"]) ?? "").length,
  );
  const packed = lengths.reduce((a, b) => a + b, 0) < LIMITS.linkBytes / 4 ? packDesign(design) : undefined;
  return packed && packed.length <= LONGEST_LINK ? packed : undefined;
}

export default function ShareDialog(): ReactNode {
  const packed = useMemo(() => packOpenDesign(), []);
  const page = location.origin + location.pathname;
  const isLocal = /^(127\.|localhost$|\[::1\]$)/.test(location.hostname);
  return (
    <Dialog
      title="Share"
      note="The whole design is inside the link, and no server sees it. Whoever opens it gets a copy."
      size="wide"
    >
      {packed ? (
        <>
          <Copyable
            label={getIn(currentDesign(), ["lesson"]) ? "Link to the lesson" : "Link"}
            text={`${page}#design=${packed}`}
          />
          <Copyable
            label="View-only, for a course page"
            text={`<iframe src="${page}#view=${packed}" title="Milliwatt" width="100%" height="700"></iframe>`}
          />
        </>
      ) : (
        <p role="status">
          This design is too large for a link, which holds {plural(LONGEST_LINK, "character")}. Send it as a file.
        </p>
      )}
      <footer>
        <p className="muted">
          {packed &&
            isLocal &&
            "This address is your own computer's. Others need Milliwatt running at the same one, or the file."}
        </p>
        <button className={`button ${packed ? "" : "primary"}`} onClick={downloadDesign}>
          Save as a file
        </button>
      </footer>
    </Dialog>
  );
}
