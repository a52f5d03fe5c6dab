// The objects that a connection exports, and the standard interfaces that every one of them has.

import type { Incoming } from "./message.ts";
import { type Arguments, BusError, checkName, parseSignature, type Values, Variant } from "./values.ts";

/** A method of an exported object. Make it with {@linkcode method}. */
export interface Method {
  readonly takes: string;
  readonly returns: string;
  run(...args: unknown[]): unknown;
}

/** A property of an exported object. Make it with {@linkcode property}. */
export interface Property {
  readonly signature: string;
  get(): unknown;
  set?(value: unknown): void;
}

/** One interface of an exported object. */
export interface Interface {
  readonly methods?: Readonly<Record<string, Method>>;
  readonly properties?: Readonly<Record<string, Property>>;
  /** The signature of each signal, for introspection. */
  readonly signals?: Readonly<Record<string, string>>;
}

/** An exported object: its interfaces by name. */
export type Interfaces = Readonly<Record<string, Interface>>;

type Results<Returns extends string> = Returns extends "" ? unknown : Arguments<Returns> | Promise<Arguments<Returns>>;

/** A method. `run` gets arguments that match `takes`, and returns an array of results or throws a `BusError`. */
export function method<const Takes extends string, const Returns extends string, const Result extends Results<Returns>>(
  takes: Takes,
  returns: Returns,
  run: (...args: Values<Takes>) => Result,
): Method {
  return { takes, returns, run: run as Method["run"] };
}

/** A property, which is read-only without `set`. */
export function property<const Signature extends string, const Value extends Arguments<Signature>[0]>(
  signature: Signature,
  get: () => Value,
  set?: (value: Values<Signature>[0]) => void,
): Property {
  return { signature, get, set };
}

/** A peer chooses the name, which may be `"constructor"`. */
function own<Value>(record: Readonly<Record<string, Value>> | undefined, name: string): Value | undefined {
  return record && Object.hasOwn(record, name) ? record[name] : undefined;
}

function propertiesInterface(object: Interfaces): Interface {
  function propertiesOf(name: string): Readonly<Record<string, Property>> {
    const found = own(object, name);
    if (!found) throw new BusError("UnknownInterface", `The object has no interface ${name}`);
    return found.properties ?? {};
  }
  function find(interfaceName: string, name: string): Property {
    const found = own(propertiesOf(interfaceName), name);
    if (!found) throw new BusError("UnknownProperty", `${interfaceName} has no property ${name}`);
    return found;
  }
  const read = ({ signature, get }: Property) => new Variant(signature, get());
  return {
    methods: {
      Get: method("ss", "v", (interfaceName, name) => [read(find(interfaceName, name))]),
      GetAll: method("s", "a{sv}", (interfaceName) => {
        return [new Map(Object.entries(propertiesOf(interfaceName)).map(([name, found]) => [name, read(found)]))];
      }),
      Set: method("ssv", "", (interfaceName, name, given) => {
        const { signature, set } = find(interfaceName, name);
        if (!set) throw new BusError("PropertyReadOnly", `${name} cannot be set`);
        if (given.signature !== signature) throw new BusError("InvalidArgs", `${name} has the type ${signature}`);
        set(given.value);
      }),
    },
    signals: { PropertiesChanged: "sa{sv}as" },
  };
}

function interfaceXml(name: string, { methods = {}, properties = {}, signals = {} }: Interface): string[] {
  const args = (signature: string, direction: string) => {
    return parseSignature(signature).map((type) => `<arg type="${type.signature}" direction="${direction}"/>`).join("");
  };
  return [
    `<interface name="${name}">`,
    ...Object.entries(methods).map(([name, { takes, returns }]) => {
      return `<method name="${name}">${args(takes, "in")}${args(returns, "out")}</method>`;
    }),
    ...Object.entries(properties).map(([name, { signature, set }]) => {
      return `<property name="${name}" type="${signature}" access="${set ? "readwrite" : "read"}"/>`;
    }),
    ...Object.entries(signals).map(([name, signature]) => `<signal name="${name}">${args(signature, "out")}</signal>`),
    "</interface>",
  ];
}

/** The exported objects of one connection. */
export class ObjectTable {
  readonly #objects = new Map<string, Interfaces | ((name: string) => Interfaces | undefined)>();

  /** Adds an object, or a function that finds the objects directly below a path. Returns how to remove it. */
  add(path: string, object: Interfaces | ((name: string) => Interfaces | undefined)): () => void {
    if (this.#objects.has(checkName(path, "object path"))) throw new Error(`Cannot export ${path} twice`);
    this.#objects.set(path, object);
    return () => {
      if (this.#objects.get(path) === object) this.#objects.delete(path);
    };
  }

  /** The method that a call is for. Throws the `BusError` to answer with if there is none. */
  find(call: Incoming): Method {
    const object = this.#objectAt(call.path);
    const all = this.#withStandardInterfaces(call.path, object);
    // A call need not name its interface.
    const candidates = call.interface ? [own(all, call.interface)] : Object.values(all);
    const found = candidates.map((candidate) => own(candidate?.methods, call.member)).find(Boolean);
    if (!found && !object) throw new BusError("UnknownObject", `There is no object at ${call.path}`);
    if (!found) throw new BusError("UnknownMethod", `The object has no method ${call.interface}.${call.member}`);
    if (found.takes !== call.signature) throw new BusError("InvalidArgs", `${call.member} takes "${found.takes}"`);
    return found;
  }

  #objectAt(path: string): Interfaces | undefined {
    const exact = this.#objects.get(path);
    if (typeof exact === "object") return exact;
    const slash = path.lastIndexOf("/");
    const parent = this.#objects.get(path.slice(0, slash));
    return typeof parent === "function" ? parent(path.slice(slash + 1)) : undefined;
  }

  #withStandardInterfaces(path: string, object: Interfaces | undefined): Interfaces {
    const all: Record<string, Interface> = {
      ...object,
      "org.freedesktop.DBus.Peer": { methods: { Ping: method("", "", () => {}) } },
      "org.freedesktop.DBus.Introspectable": { methods: { Introspect: method("", "s", () => [this.#xml(path, all)]) } },
    };
    if (object) all["org.freedesktop.DBus.Properties"] = propertiesInterface(object);
    return all;
  }

  #xml(path: string, object: Interfaces): string {
    const prefix = path === "/" ? path : `${path}/`;
    const below = [...this.#objects.keys()].filter((other) => other !== path && other.startsWith(prefix));
    const children = new Set(below.map((other) => other.slice(prefix.length).split("/")[0]));
    return [
      "<node>",
      ...Object.entries(object).flatMap(([name, members]) => interfaceXml(name, members)),
      ...Array.from(children, (name) => `<node name="${name}"/>`),
      "</node>",
    ].join("\n");
  }
}
