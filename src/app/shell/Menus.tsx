import { Menubar } from "radix-ui";
import { Fragment, type ReactNode } from "react";
import { openKept, useStorage } from "../files/storage";
import { COMMANDS, type MenuName } from "./commands";
import { describeShortcut } from "./shortcuts";

const MENUS: MenuName[] = ["File", "Edit", "View", "Run", "Examples", "Export"];
const RECENT_DESIGNS = 5;

function RecentDesigns(): ReactNode {
  const entries = useStorage((state) => state.entries);
  if (entries.length === 0) return null;
  return (
    <Menubar.Group>
      <Menubar.Separator className="menu-separator" />
      <Menubar.Label className="menu-label">Recent</Menubar.Label>
      {entries.slice(0, RECENT_DESIGNS).map(({ id, name }) => (
        <Menubar.Item key={id} className="menu-item" onSelect={() => void openKept(id)}>
          {name}
        </Menubar.Item>
      ))}
    </Menubar.Group>
  );
}

function Items({ menu }: { menu: MenuName }): ReactNode {
  return COMMANDS.filter((command) => command.menu === menu).map((command, index) => (
    <Fragment key={command.label}>
      {command.startsGroup && index > 0 && <Menubar.Separator className="menu-separator" />}
      <Menubar.Item className="menu-item" disabled={command.isEnabled?.() === false} onSelect={command.run}>
        {command.label} {command.shortcut && <small>{describeShortcut(command.shortcut)}</small>}
      </Menubar.Item>
    </Fragment>
  ));
}

export function Menus(): ReactNode {
  return (
    <Menubar.Root className="menubar">
      {MENUS.map((menu) => (
        <Menubar.Menu key={menu}>
          <Menubar.Trigger>{menu}</Menubar.Trigger>
          <Menubar.Portal>
            <Menubar.Content className="menu" sideOffset={4}>
              <Items menu={menu} />
              {menu === "File" && <RecentDesigns />}
            </Menubar.Content>
          </Menubar.Portal>
        </Menubar.Menu>
      ))}
    </Menubar.Root>
  );
}
