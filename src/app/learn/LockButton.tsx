import { Lock, LockOpen } from "lucide-react";
import type { ReactNode } from "react";
import { listAt, type Path } from "../../design/json";
import { isLocked } from "../../design/lesson";
import { IconButton } from "../controls";
import { currentDesign, setField, useDesign } from "../store/design";

const LOCKS = ["lesson", "locked"];

/** Whether a student is kept from changing what lies at `path`. */
export function useIsLocked(path: Path): boolean {
  return useDesign(({ design, isTeaching }) => !isTeaching && isLocked(design, path));
}

/** For a teacher, locks or frees a part's key with all that lies below it. For a student, shows that it is locked. */
export function LockButton({ path, name }: { path: Path; name: string }): ReactNode {
  const isTeaching = useDesign((state) => state.isTeaching);
  const isSet = useDesign(({ design }) => isLocked(design, path));
  const isInherited = useDesign(({ design }) => path.length > 2 && isLocked(design, path.slice(0, -1)));
  if (path[0] !== "parts" || isInherited) return null;
  if (!isTeaching) return isSet && <Lock size={12} className="muted" aria-label="locked by the lesson" />;
  const toggle = (): void => {
    const own = path.join(".");
    const others = listAt(currentDesign(), LOCKS).filter((lock) => !`${String(lock)}.`.startsWith(`${own}.`));
    setField(LOCKS, isSet ? others : [...others, own]);
  };
  return (
    <IconButton
      className="icon-button lock"
      icon={isSet ? Lock : LockOpen}
      label={`Lock ${name}`}
      aria-pressed={isSet}
      onClick={toggle}
    />
  );
}
