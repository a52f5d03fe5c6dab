/** The project's folder, with a final slash. */
export const ROOT = decodeURIComponent(new URL("../../", import.meta.url).pathname);

/** The files under a folder of the project, as paths from its root. */
export function filesUnder(folder) {
  return [...Deno.readDirSync(ROOT + folder)].flatMap(({ name, isDirectory }) =>
    isDirectory ? filesUnder(`${folder}/${name}`) : [`${folder}/${name}`]
  ).sort();
}
