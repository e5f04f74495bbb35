import { InputError, quote } from "../../design/problems";
import type { Folder } from "../folder";
import { pathBeside, portableName } from "../paths";
import { Scope } from "./scope";
import { formatVlnv, parseIpxact, referredVlnv, vlnvOf } from "./standard";
import type { XmlElement } from "./xmlReader";

export interface Instance {
  name: string;
  element: XmlElement;
  component: XmlElement;
  /** The component's parameters, as this instance sets them. */
  scope: Scope;
}

/** The IP-XACT documents of a folder, each parsed once and only when needed. */
export class Library {
  private readonly documents = new Map<string, XmlElement | InputError | undefined>();
  private byVlnv?: Map<string, XmlElement[]>;

  constructor(readonly folder: Folder) {}

  /** The document, or why the file is none; nothing if there is no such file. */
  at(path: string, known?: Uint8Array): XmlElement | InputError | undefined {
    if (this.documents.has(path)) return this.documents.get(path);
    try {
      const bytes = known ?? this.folder.read(path);
      this.documents.set(path, bytes && parseIpxact(bytes, path));
    } catch (cause) {
      if (!(cause instanceof InputError)) throw cause;
      this.documents.set(path, cause);
    }
    return this.documents.get(path);
  }

  instanceOf(element: XmlElement): Instance {
    const name = element.required("instanceName").text;
    const reference = element.required("componentRef");
    const component = this.componentOf(name, reference);
    const values = [reference, element].flatMap((owner) =>
      owner.all("configurableElementValues", "configurableElementValue"),
    );
    const overrides = new Map(values.map((value) => [value.attribute("referenceId") ?? "", value]));
    return { name, element, component, scope: new Scope(component, overrides) };
  }

  /** Looks in the files that the two layouts would use, and then in every other. */
  private componentOf(instance: string, reference: XmlElement): XmlElement {
    const vlnv = referredVlnv(reference);
    const wanted = formatVlnv(vlnv);
    const stems = [`${vlnv.library}_${vlnv.name}`, instance].filter((stem) => !/[\\/:\p{C}]/u.test(stem));
    const usual = stems.map((stem) => this.at(pathBeside(reference.place.file, `${stem}_component.xml`)));
    const found =
      usual.find((each): each is XmlElement => isComponent(each) && formatVlnv(vlnvOf(each)) === wanted) ??
      this.search(wanted, reference);
    if (found) return found;
    const misfit = usual.find((each) => each !== undefined);
    if (misfit instanceof InputError) throw misfit;
    const advice = misfit
      ? `${misfit.place.file} holds ${formatVlnv(vlnvOf(misfit))} instead.`
      : `Put its file, such as ${portableName(`${stems[0] ?? "NAME"}_component.xml`)}, beside the design.`;
    return reference.refuse(`The component ${wanted} of the instance ${quote(instance)} is missing. ${advice}`);
  }

  private search(wanted: string, reference: XmlElement): XmlElement | undefined {
    if (!this.byVlnv) {
      this.byVlnv = new Map();
      for (const path of this.folder.paths.filter((each) => /\.xml$/i.test(each))) {
        const root = this.at(path);
        if (!isComponent(root)) continue;
        const key = formatVlnv(vlnvOf(root));
        this.byVlnv.set(key, [...(this.byVlnv.get(key) ?? []), root]);
      }
    }
    const all = this.byVlnv.get(wanted) ?? [];
    const near = all.filter(({ place }) => pathBeside(place.file, "") === pathBeside(reference.place.file, ""));
    const [first, second] = near.length > 0 ? near : all;
    if (second) reference.refuse(`Both ${first!.place.file} and ${second.place.file} hold ${wanted}. Remove one.`);
    return first;
  }
}

function isComponent(root: XmlElement | InputError | undefined): root is XmlElement {
  return root !== undefined && !(root instanceof InputError) && root.name === "component";
}
