/** Takes the members that are marked `@internal` out of declaration files. */
import { globSync } from "node:fs";
import { type ESTree, parseSync, Visitor } from "rolldown/utils";

interface Declarations {
  path: string;
  text: string;
  classes: ESTree.Class[];
  /** The members of its interfaces. */
  fields: ESTree.Span[];
  /** Where each `@internal` comment starts, by where the thing that it marks starts. */
  marks: Map<number, number>;
}

interface Edit extends ESTree.Span {
  text: string;
}

function read(path: string): Declarations {
  const text = Deno.readTextFileSync(path);
  const { program, comments } = parseSync(path, text);
  const file: Declarations = { path, text, classes: [], fields: [], marks: new Map() };
  new Visitor({
    ClassDeclaration: (node) => file.classes.push(node),
    TSInterfaceBody: (node) => file.fields.push(...node.body),
  }).visit(program);
  for (const { value, start, end } of comments) {
    if (/@internal\b/.test(value)) file.marks.set(end + text.slice(end).search(/\S/), start);
  }
  return file;
}

/** A member's name, unless its key is a symbol. */
function nameOf(member: ESTree.ClassElement): string | undefined {
  return "key" in member && !member.computed && member.key.type === "Identifier" ? member.key.name : undefined;
}

function baseNameOf({ superClass }: ESTree.Class): string | undefined {
  return superClass?.type === "Identifier" ? superClass.name : undefined;
}

function inherits(node: ESTree.Class, name: string, all: ESTree.Class[]): boolean {
  return all
    .filter((base) => base.id?.name === baseNameOf(node))
    .some((base) => base.body.body.some((member) => nameOf(member) === name) || inherits(base, name, all));
}

/**
 * What stands in for an internal member. Its name stays, as private, so that a program's subclass cannot replace the
 * member by accident. A constructor stays closed, since without one the class would seem to take no arguments.
 */
function standIn(member: ESTree.ClassElement, node: ESTree.Class, all: ESTree.Class[]): string {
  const name = nameOf(member);
  if (name === undefined) return "";
  if (name === "constructor") return "protected constructor();";
  if (inherits(node, name, all)) return "";
  const isFirst = node.body.body.find((other) => nameOf(other) === name) === member;
  return isFirst ? `private ${"static" in member && member.static ? "static " : ""}${name};` : "";
}

function editsOf({ classes, fields, marks }: Declarations, all: ESTree.Class[]): Edit[] {
  const edits: Edit[] = [];
  for (const field of fields) {
    const start = marks.get(field.start);
    if (start !== undefined) edits.push({ start, end: field.end, text: "" });
  }
  for (const node of classes) {
    for (const member of node.body.body) {
      const start = marks.get(member.start);
      if (start !== undefined) edits.push({ start, end: member.end, text: standIn(member, node, all) });
    }
  }
  return edits;
}

/** Rewrites every `.d.ts` file under `folder`. */
export function hideInternalMembers(folder: string): void {
  const files = globSync("**/*.d.ts", { cwd: folder }).map((path) => read(`${folder}/${path}`));
  const all = files.flatMap((file) => file.classes);
  for (const file of files) {
    let { text } = file;
    for (const edit of editsOf(file, all).sort((a, b) => b.start - a.start)) {
      text = text.slice(0, edit.start) + edit.text + text.slice(edit.end);
    }
    Deno.writeTextFileSync(file.path, text);
  }
}
