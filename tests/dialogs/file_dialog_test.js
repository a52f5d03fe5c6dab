import assert from "node:assert/strict";
import { folderDialog, openFileDialog, saveFileDialog } from "../../mod.ts";
import { TestApp } from "../../src/testing/mod.ts";
import { runOn } from "../support/programs.js";
import { scratchFolder } from "../support/scratch.js";
import { complaint, frontDialog, openOwner, outcome } from "./support.js";

/** A temporary folder of empty files, and of folders where a name ends in a slash. */
function tree(names) {
  const folder = scratchFolder();
  const { path } = folder;
  for (const name of names) {
    if (name.endsWith("/")) Deno.mkdirSync(`${path}/${name}`);
    else Deno.writeFileSync(`${path}/${name}`, new Uint8Array());
  }
  return folder;
}

function column(ui, index = 0) {
  const [table] = ui.findAll("grid", "Files");
  return Array.from({ length: table?.count ?? 0 }, (_, row) => table.cellText(row, index));
}

async function lists(ui, names) {
  await ui.waitFor(() => column(ui).join() === names.join()).catch(() => {});
  assert.deepEqual(column(ui), names);
}

function clickRow(ui, name, options) {
  const table = ui.find("grid", "Files");
  const { x, y } = table.rowBounds(column(ui).indexOf(name));
  return ui.click(table, { at: { x: x + 40, y: y + 8 }, ...options });
}

for (const windowManager of [false, true]) {
  Deno.test(`file dialogs, ${windowManager ? "under openbox" : "with no window manager"}`, async (t) => {
    await using ui = await TestApp.start({ windowManager });
    using root = tree(["zoo/", "zoo/lion.txt", "Art/", "b10.txt", "b2.txt", "photo.PNG", ".secret"]);
    const folder = root.path;
    const all = ["Art", "zoo", "b2.txt", "b10.txt", "photo.PNG"];
    const { window, input } = await openOwner(ui);
    const step = (name, body) =>
      t.step(name, async () => {
        try {
          await body();
          assert.equal(input.text, "");
        } finally {
          for (const other of ui.app.windows.slice(1)) other.dispose();
          await ui.waitFor(() => window.focused);
        }
      });

    await step("Ctrl+O, a path and Enter with no delay", async () => {
      let answer;
      using _ = window.on("char", ({ hotkey }) => void (hotkey === "Ctrl+O" && (answer = openFileDialog(window))));
      for (const text of [`${folder}/b2.txt\n`, `${folder}/zoo\n../b2.txt\n`, `${folder}/z\t../b2\t\n`]) {
        ui.robot.press("Ctrl+O");
        ui.robot.type(text);
        await ui.idle();
        assert.equal(await outcome(ui, answer), `${folder}/b2.txt`);
      }
    });

    await step("order, filters, hidden files and going about", async () => {
      const filters = [{ name: "All", extensions: ["*"] }, { name: "Images", extensions: ["png"] }];
      const answer = openFileDialog(window, { folder, filters });
      await frontDialog(ui);
      await lists(ui, all);
      await ui.press("Ctrl+H");
      await lists(ui, all.toSpliced(2, 0, ".secret"));
      await ui.click(ui.find("checkbox", "Show hidden files"));
      await ui.click(ui.find("columnheader", "Name"));
      await lists(ui, ["zoo", "Art", "photo.PNG", "b10.txt", "b2.txt"]);
      await clickRow(ui, "zoo", { count: 2 });
      await lists(ui, ["lion.txt"]);
      await ui.press("Alt+Up", "Ctrl+L", "Tab", "Down");
      await lists(ui, ["zoo", "Art", "photo.PNG"]);
      await ui.press("Ctrl+L");
      await ui.type("missing\n");
      await complaint(ui, /does not exist/);
      await ui.press("Ctrl+A");
      await ui.type("PH");
      await ui.press("Down", "Enter");
      assert.equal(await outcome(ui, answer), `${folder}/photo.PNG`);
    });

    await step("several files", async () => {
      const answer = openFileDialog(window, { folder, multiple: true });
      await frontDialog(ui);
      await lists(ui, all);
      await clickRow(ui, "b2.txt");
      await clickRow(ui, "photo.PNG", { modifiers: ["Ctrl"] });
      await ui.click(ui.find("button", "Open"));
      assert.deepEqual(await outcome(ui, answer), [`${folder}/b2.txt`, `${folder}/photo.PNG`]);
    });

    await step("sorting keeps the selection", async () => {
      openFileDialog(window, { folder, multiple: true });
      await frontDialog(ui);
      await lists(ui, all);
      await clickRow(ui, "b2.txt");
      await clickRow(ui, "photo.PNG", { modifiers: ["Ctrl"] });
      for (const title of ["Name", "Size"]) {
        await ui.click(ui.find("columnheader", title));
        assert.deepEqual(ui.find("grid").selectedItems.map(({ name }) => name).sort(), ["b2.txt", "photo.PNG"]);
      }
    });

    await step("a second click on Save does not ask a second time", async () => {
      const answer = saveFileDialog(window, { folder, name: "b2.txt" });
      await frontDialog(ui);
      const save = ui.find("button", "Save");
      save.activate();
      await frontDialog(ui, 3);
      // As a click does that comes before the question has appeared.
      save.activate();
      await ui.idle();
      assert.equal(ui.app.windows.length, 3);
      await ui.press("Alt+R");
      assert.equal(await outcome(ui, answer), `${folder}/b2.txt`);
    });

    await step("a bad option rejects, and leaves no reading of the folder to fail later", async () => {
      await assert.rejects(openFileDialog(window, { folder, acceptLabel: 5 }), TypeError);
      openFileDialog(window, { folder });
      await lists(ui, all);
    });

    await step("saving asks before it replaces, and needs the folder to exist", async () => {
      const answer = saveFileDialog(window, { folder, name: "b2.txt" });
      await frontDialog(ui);
      await ui.type("nowhere/a.txt\n");
      await complaint(ui, /no such folder/);
      await ui.press("Ctrl+A");
      await ui.type("b10.txt\n");
      await frontDialog(ui, 3);
      ui.find("label", "Replace “b10.txt”?");
      await ui.press("Escape");
      await frontDialog(ui);
      ui.robot.press("Enter", "Alt+R");
      assert.equal(await outcome(ui, answer), `${folder}/b10.txt`);
    });

    await step("a new folder, with the name kept", async () => {
      const answer = saveFileDialog(window, { folder: `${folder}/Art`, name: "a.txt" });
      await frontDialog(ui);
      await ui.press("Alt+F");
      await ui.type("..\n");
      await complaint(ui, /name is taken/);
      await ui.press("Ctrl+A");
      await ui.type("My Work\n\n");
      assert.equal(await outcome(ui, answer), `${folder}/Art/My Work/a.txt`);
      assert.deepEqual([...Deno.readDirSync(`${folder}/Art/My Work`)], []);
    });

    await step("choosing a folder", async () => {
      const answer = folderDialog(window, { folder });
      await frontDialog(ui);
      await lists(ui, ["Art", "zoo"]);
      await ui.type("b2.txt\n");
      await complaint(ui, /not a folder/);
      await ui.press("Ctrl+A", "Backspace");
      await clickRow(ui, "zoo", { count: 2 });
      await ui.click(ui.find("button", "Select"));
      assert.equal(await outcome(ui, answer), `${folder}/zoo`);
    });
  });
}

Deno.test("a file dialog copes with odd names and broken links", async () => {
  await using ui = await TestApp.start();
  const odd = [" two  spaces ", "-rf", "a_b__c", "line\nbreak", "~"];
  using root = tree(odd);
  await runOn(
    ui.display,
    "sh",
    "-c",
    'cd "$0"; : > "$(printf "bad\\377")"; ln -s gone dead; ln -s loop loop; ln -s . up',
    root.path,
  );
  const { window } = await openOwner(ui);
  const open = async () => {
    const answer = openFileDialog(window, { folder: root.path });
    await lists(ui, ["up", " two  spaces ", "-rf", "a_b__c", "bad\ufffd", "dead", "line↵break", "loop", "~"]);
    return { answer };
  };
  for (const name of odd) {
    const { answer } = await open();
    await clickRow(ui, name.replace("\n", "↵"), { count: 2 });
    assert.equal(await outcome(ui, answer), `${root.path}/${name}`);
  }
  await open();
  await ui.waitFor(() => column(ui, 1).slice(4, 8).join() === "Unreadable,Broken link,0 bytes,Broken link");
  for (const [name, text] of [["bad\ufffd", /not valid UTF-8/], ["dead", /does not exist/], ["loop", /circle/]]) {
    await clickRow(ui, name, { count: 2 });
    await complaint(ui, text);
  }
});

Deno.test("a file dialog lists 50,000 entries, and looks closely only at those in view", async () => {
  await using ui = await TestApp.start();
  using root = tree(["seed0", "seed1"]);
  // Hard links are much quicker to make than files.
  for (let i = 0; i < 49_998; i++) Deno.linkSync(`${root.path}/seed${i % 2}`, `${root.path}/file${i}`);
  const { window } = await openOwner(ui);
  const answer = openFileDialog(window, { folder: root.path });
  const table = await ui.waitFor(() => ui.findAll("grid").find(({ count }) => count === 50_000));
  await ui.waitFor(() => table.itemAt(0).details);
  assert.equal(table.itemAt(100).details, undefined);
  await ui.type("file4999");
  assert.equal(table.count, 9);
  await ui.press("Down", "End", "Enter");
  assert.equal(await outcome(ui, answer), `${root.path}/file49997`);
});

Deno.test("a file dialog with few rights", async (t) => {
  await using ui = await TestApp.start();
  using root = tree(["locked/", "home/"]);
  const program = new URL("./save_program.js", import.meta.url).pathname;
  const save = async (prefix, flags, folder, act) => {
    const [command, ...args] = [...prefix, Deno.execPath(), "run", "--no-prompt", ...flags, program, folder];
    const env = { DISPLAY: ui.display.name, HOME: `${root.path}/home`, NO_COLOR: "1" };
    await using child = new Deno.Command(command, { args, env, stdout: "piped" }).spawn();
    let output = "";
    const reading = child.stdout.pipeThrough(new TextDecoderStream()).pipeTo(
      new WritableStream({ write: (text) => output += text }),
    );
    await ui.waitFor(() => output !== "", { timeout: 60_000 });
    act();
    await outcome(ui, reading);
    await child.status;
    return output.trim().split("\n");
  };

  await t.step("an unreadable folder says so, and ~ leads home", async () => {
    Deno.chmodSync(`${root.path}/locked`, 0);
    // Root can read anything until it gives that power up.
    const prefix = Deno.uid() === 0 ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : [];
    const lines = await save(
      prefix,
      ["--allow-ffi", "--allow-read"],
      `${root.path}/locked`,
      () => ui.robot.type("~/a\n"),
    )
      .finally(() => Deno.chmodSync(`${root.path}/locked`, 0o700));
    assert.deepEqual(lines, ["Cannot show this folder: permission denied.", `${root.path}/home/a`]);
  });

  await t.step("without --allow-read it says so, and warns that it cannot see what it would replace", async () => {
    const lines = await save([], ["--allow-ffi"], root.path, () => {
      ui.robot.type("a\n");
      ui.robot.press("Alt+R");
    });
    assert.match(lines[0], /--allow-read/);
    assert.equal(lines[1], `${root.path}/a`);
  });
});

Deno.test("a file dialog gives sizes in decimal units", async () => {
  await using ui = await TestApp.start();
  using root = tree(["a", "b", "c", "d", "e"]);
  for (const [name, size] of [["a", 1], ["b", 999], ["c", 1500], ["d", 999_960], ["e", 2_500_000_000]]) {
    Deno.truncateSync(`${root.path}/${name}`, size);
  }
  openFileDialog(ui.app, { folder: root.path });
  await ui.waitFor(() => column(ui, 1).filter(Boolean).length === 5);
  assert.deepEqual(column(ui, 1), ["1 byte", "999 bytes", "1.5 kB", "1.0 MB", "2.5 GB"]);
});
