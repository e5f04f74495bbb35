import "@fontsource-variable/inter";
import "@xyflow/react/dist/style.css";
import "uplot/dist/uPlot.min.css";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/canvas.css";
import "./styles/inspector.css";
import "./styles/results.css";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { SOLAR_NODE } from "./examples";
import { openLatest } from "./files/storage";
import { App } from "./shell/App";
import { handleShortcut, openExample } from "./shell/commands";

window.addEventListener("keydown", handleShortcut);
if (!(await openLatest())) openExample(SOLAR_NODE);

createRoot(document.getElementById("root")!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
