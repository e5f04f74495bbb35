import { DropdownMenu } from "radix-ui";
import { Fragment, type ReactNode } from "react";
import { openKept, useStorage } from "../files/storage";
import { COMMANDS, type MenuName } from "./commands";
import { describeShortcut } from "./shortcuts";

const RECENT_DESIGNS = 5;

function RecentDesigns(): ReactNode {
  const entries = useStorage((state) => state.entries);
  if (entries.length === 0) return null;
  return (
    <DropdownMenu.Group>
      <DropdownMenu.Separator className="menu-separator" />
      <DropdownMenu.Label className="menu-label">Recent</DropdownMenu.Label>
      {entries.slice(0, RECENT_DESIGNS).map(({ id, name }) => (
        <DropdownMenu.Item key={id} className="menu-item" onSelect={() => void openKept(id)}>
          {name}
        </DropdownMenu.Item>
      ))}
    </DropdownMenu.Group>
  );
}

/** One open menu, under the element that it is rendered in. */
export default function Dropdown({ menu, onClose }: { menu: MenuName; onClose(): void }): ReactNode {
  return (
    <DropdownMenu.Root open modal={false} onOpenChange={onClose}>
      <DropdownMenu.Trigger asChild>
        <span className="menu-anchor" aria-hidden />
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="menu"
          align="start"
          aria-label={menu}
          aria-labelledby={undefined}
          sideOffset={4}
          // The bar's own buttons decide what is open, and where the focus goes.
          onInteractOutside={(event) => (event.target as Element).closest(".menubar") && event.preventDefault()}
          onCloseAutoFocus={(event) => event.preventDefault()}
        >
          {COMMANDS.filter((command) => command.menu === menu).map((command, index) => (
            <Fragment key={command.label}>
              {command.startsGroup && index > 0 && <DropdownMenu.Separator className="menu-separator" />}
              <DropdownMenu.Item
                className="menu-item"
                disabled={command.isEnabled?.() === false}
                onSelect={command.run}
              >
                {command.label} {command.shortcut && <small>{describeShortcut(command.shortcut)}</small>}
              </DropdownMenu.Item>
            </Fragment>
          ))}
          {menu === "File" && <RecentDesigns />}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
