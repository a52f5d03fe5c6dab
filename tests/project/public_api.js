// Prints the public API from `deno doc --json`, one line for each export and member. Run it to store the snapshot.
import { mustRun } from "../support/programs.js";
import { ROOT } from "../support/project.js";

export const SNAPSHOT = `${ROOT}tests/project/public_api.txt`;

const list = (items, print, separator = ", ") => (items ?? []).map(print).join(separator);
const angled = (items, print) => items?.length ? `<${list(items, print)}>` : "";
const typed = (tsType) => tsType ? `: ${type(tsType)}` : "";
const flag = (isSet, word) => isSet ? `${word} ` : "";

function generic({ name, constraint, default: fallback }) {
  return name + (constraint ? ` extends ${type(constraint)}` : "") + (fallback ? ` = ${type(fallback)}` : "");
}

/** A parameter's name is no part of the promise, so it is left out. */
function parameter({ kind, left, optional, tsType }) {
  if (kind === "assign") return parameter({ ...left, optional: true });
  return (kind === "rest" ? "..." : "") + (tsType ? type(tsType) : "unknown") + (optional ? "?" : "");
}

function signature({ typeParams, params, returnType, tsType }) {
  return `${angled(typeParams, generic)}(${list(params, parameter)})${typed(returnType ?? tsType)}`;
}

function type({ kind, value, repr }) {
  switch (kind) {
    case "keyword":
    case "typeQuery":
      return flag(kind === "typeQuery", "typeof") + value;
    case "literal":
      return value.kind === "string" ? JSON.stringify(value.string) : repr;
    case "typeRef":
      return value.typeName + angled(value.typeParams, type);
    case "union":
    case "intersection":
      return list(value, type, kind === "union" ? " | " : " & ");
    case "array":
      return `${type(value)}[]`;
    case "tuple":
      return `[${list(value, type)}]`;
    case "parenthesized":
      return `(${type(value)})`;
    case "typeOperator":
      return `${value.operator} ${type(value.tsType)}`;
    case "indexedAccess":
      return `${type(value.objType)}[${type(value.indexType)}]`;
    case "fnOrConstructor":
      return signature(value);
    case "typeLiteral":
      return `{ ${members(value).join("; ")} }`;
    case "conditional":
      return `${type(value.checkType)} extends ${type(value.extendsType)} ? ${type(value.trueType)} : ${
        type(value.falseType)
      }`;
    case "mapped":
      return `{ [${generic(value.typeParam)}]${value.optional ? "?" : ""}${typed(value.tsType)} }`;
    case "infer":
      return `infer ${value.typeParam.name}`;
    case "this":
      return kind;
    default:
      throw new Error(`The snapshot cannot print a type of the kind ${kind} yet`);
  }
}

function isPublic({ name, accessibility, isOverride, jsDoc }) {
  const isInternal = jsDoc?.tags?.some(({ kind }) => kind === "internal");
  // How a control overrides its base's protected methods is its own affair.
  return !isInternal && accessibility !== "private" && !(isOverride && accessibility === "protected") &&
    !/^\[[A-Z_]+\]$|^addressOf/.test(name);
}

/** Marks the signature behind a member's overloads, which no program can call. */
const IMPLEMENTATION = " (implementation)";

function implementsOverloads(member, all) {
  const hasBody = (each) => (each.functionDef ?? each).hasBody;
  return hasBody(member) &&
    all.some((other) => other.name === member.name && other.kind === member.kind && !hasBody(other));
}

function members({ constructors = [], properties = [], methods = [] }) {
  const head = (member) =>
    flag(member.accessibility === "protected", "protected") + flag(member.isStatic, "static") +
    flag(member.readonly, "readonly") +
    flag(member.kind === "getter", "get") + flag(member.kind === "setter", "set") + member.name +
    (member.optional ? "?" : "");
  return [
    ...properties.filter(isPublic).map((member) => head(member) + typed(member.tsType)),
    ...[...constructors, ...methods].filter(isPublic).map((member, _, all) =>
      head(member) + signature(member.functionDef ?? member) + (implementsOverloads(member, all) ? IMPLEMENTATION : "")
    ),
  ];
}

function linesOf(name, { kind, def = {} }) {
  if (kind === "function") return [`function ${name}${signature(def)}`];
  if (kind === "variable" && def.tsType?.kind === "typeLiteral") {
    return members(def.tsType.value).map((member) => `${name}: ${member}`);
  }
  if (kind === "variable") return [`const ${name}${typed(def.tsType)}`];
  const head = name + angled(def.typeParams, generic);
  if (kind === "typeAlias" && def.tsType.kind === "union") {
    return def.tsType.value.map((each) => `type ${head} includes ${type(each)}`);
  }
  if (kind === "typeAlias") return [`type ${head} = ${type(def.tsType)}`];
  const base = typeof def.extends === "string"
    ? def.extends + angled(def.superTypeParams, type)
    : list(def.extends, type);
  return [`${kind} ${head}${base && ` extends ${base}`}`, ...members(def).map((member) => `${name}: ${member}`)];
}

/** The API as it is now, each line led by its entry point. */
export async function currentApi() {
  const lines = [];
  for (const [entry, path] of Object.entries(JSON.parse(await Deno.readTextFile(`${ROOT}deno.json`)).exports)) {
    const { nodes } = JSON.parse(await mustRun(Deno.execPath(), ["doc", "--json", path]));
    const values = Object.keys(await import(new URL(`../../${path}`, import.meta.url))).map((name) => `value ${name}`);
    const declared = Object.values(nodes)[0].symbols.flatMap(({ name, declarations }) =>
      declarations.filter(({ declarationKind }) => declarationKind === "export").flatMap((each) => linesOf(name, each))
    );
    lines.push(...[...values, ...declared].map((line) => `${entry} ${line}`));
  }
  // An implementation is no promise, but the first release listed a few, and no line may go.
  const stored = new Set((await Deno.readTextFile(SNAPSHOT)).split("\n"));
  const unmarked = (line) => line.replace(IMPLEMENTATION, "");
  return [...new Set(lines.filter((line) => line === unmarked(line) || stored.has(unmarked(line))).map(unmarked))]
    .sort();
}

if (import.meta.main) await Deno.writeTextFile(SNAPSHOT, `${(await currentApi()).join("\n")}\n`);
