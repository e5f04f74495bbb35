import type { KINDS, KindIn, PartSpec } from "../../../design/kinds";
import type { Conditions } from "../conditions";
import type { Harvester } from "../harvester";
import type { LinkLaw } from "../link";
import type { Meter } from "../meter";
import type { Store } from "../store";
import { Battery } from "./battery";
import { Capacitor } from "./capacitor";
import { charger } from "./charger";
import { converter } from "./converter";
import { diode } from "./diode";
import { LoadElement, type LoadSite } from "./load";
import { Panel } from "./panel";
import { resistor } from "./resistor";
import { Source } from "./source";
import { Supercap } from "./supercap";
import { loadSwitch } from "./switch";

/** What a kind has to give the circuit, by its role. Buses are the circuit's own. */
interface Makers<Spec> {
  load: new (name: string, spec: Spec, site: LoadSite) => LoadElement;
  store: new (name: string, spec: Spec, meter: Meter, conditions: Conditions) => Store;
  buffer: new (name: string, spec: Spec, meter: Meter, conditions: Conditions) => Capacitor;
  source: new (name: string, spec: Spec, meter: Meter) => Harvester;
  link: (spec: Spec) => LinkLaw;
}

type ElementRole = keyof Makers<never>;

const ELEMENTS: { [K in KindIn<ElementRole>]: Makers<PartSpec<K>>[(typeof KINDS)[K]["role"]] } = {
  core: LoadElement,
  sensor: LoadElement,
  battery: Battery,
  supercap: Supercap,
  capacitor: Capacitor,
  source: Source,
  panel: Panel,
  converter,
  charger,
  diode,
  switch: loadSwitch,
  resistor,
};

export function makerOf<R extends ElementRole>(_role: R, spec: PartSpec<KindIn<R>>): Makers<typeof spec>[R] {
  return ELEMENTS[(spec as PartSpec<KindIn<ElementRole>>).kind] as never;
}
