const TYPES = { ts: "application/typescript", js: "text/javascript" };

/** Serves a folder's files on this machine. The server has its `host`, and the paths that were asked for as `requests`. */
export function serveFolder(folder) {
  const requests = [];
  const server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async ({ url }) => {
    const { pathname } = new URL(url);
    requests.push(pathname);
    const headers = { "content-type": TYPES[pathname.split(".").at(-1)] ?? "application/octet-stream" };
    return await Deno.readFile(folder + pathname).then(
      (bytes) => new Response(bytes, { headers }),
      () => new Response(null, { status: 404 }),
    );
  });
  return Object.assign(server, { requests, host: `127.0.0.1:${server.addr.port}` });
}
