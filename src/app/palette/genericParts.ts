import { VIEWS } from "../kinds";
import type { Template } from "./template";

export const GENERIC_PARTS: Template[] = Object.values(VIEWS).flatMap(({ templates }) => templates);
